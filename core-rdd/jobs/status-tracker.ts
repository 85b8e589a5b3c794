import type { SchedulerEvent } from "../scheduler/events.js";
import { DESCRIPTION_PROPERTY, GROUP_PROPERTY, type JobProperties, tagsOf } from "./job-groups.js";

export interface JobInfo {
  readonly jobId: number;
  /** The stages that have started so far. */
  readonly stageIds: readonly number[];
  readonly status: "RUNNING" | "SUCCEEDED" | "FAILED";
  readonly description: string | null;
}

export interface StageInfo {
  readonly stageId: number;
  readonly name: string;
  readonly numTasks: number;
  readonly numCompletedTasks: number;
  /** Attempts that failed, whether or not a later one succeeded. */
  readonly numFailedTasks: number;
}

interface JobRecord {
  readonly properties: JobProperties;
  readonly stageIds: number[];
  status: JobInfo["status"];
}

type StageRecord = { -readonly [Name in keyof StageInfo]: StageInfo[Name] };

const RETAINED_JOBS = 1000;

/** The progress of running jobs, and the outcome of the last thousand. */
export class StatusTracker {
  readonly #jobs = new Map<number, JobRecord>();
  readonly #finished: number[] = [];
  readonly #stages = new Map<number, StageRecord>();
  readonly #activeStages = new Set<number>();

  getActiveJobsIds(): number[] {
    return this.#jobIds((job) => job.status === "RUNNING");
  }

  getActiveStageIds(): number[] {
    return [...this.#activeStages];
  }

  /** Without a group, the jobs that are in none. */
  getJobIdsForGroup(jobGroup?: string | null): number[] {
    return this.#jobIds((job) => job.properties.get(GROUP_PROPERTY) === (jobGroup ?? undefined));
  }

  getJobIdsForTag(tag: string): number[] {
    return this.#jobIds((job) => tagsOf(job.properties).includes(tag));
  }

  getJobInfo(jobId: number): JobInfo | null {
    const job = this.#jobs.get(jobId);
    if (!job) return null;
    return {
      jobId,
      stageIds: [...job.stageIds],
      status: job.status,
      description: job.properties.get(DESCRIPTION_PROPERTY) ?? null,
    };
  }

  getStageInfo(stageId: number): StageInfo | null {
    const stage = this.#stages.get(stageId);
    return stage ? { ...stage } : null;
  }

  /** @internal `properties` are those of the code that caused the event. */
  record(event: SchedulerEvent, properties: () => JobProperties): void {
    if (event.kind === "jobStart")
      this.#jobs.set(event.job, { properties: properties(), stageIds: [], status: "RUNNING" });
    else if (event.kind === "jobEnd") this.#finish(event.job, event.error === undefined ? "SUCCEEDED" : "FAILED");
    else if (event.kind === "stageStart") {
      const { stage: stageId, label: name, tasks: numTasks } = event;
      this.#jobs.get(event.job)?.stageIds.push(stageId);
      this.#stages.set(stageId, { stageId, name, numTasks, numCompletedTasks: 0, numFailedTasks: 0 });
      this.#activeStages.add(stageId);
    } else if (event.kind === "stageEnd") this.#activeStages.delete(event.stage);
    else if (event.kind === "taskEnd") {
      const stage = this.#stages.get(event.stage);
      if (stage) stage[event.error === undefined ? "numCompletedTasks" : "numFailedTasks"]++;
    }
  }

  #finish(jobId: number, status: JobInfo["status"]): void {
    (this.#jobs.get(jobId) as JobRecord).status = status;
    if (this.#finished.push(jobId) <= RETAINED_JOBS) return;
    const oldest = this.#finished.shift() as number;
    for (const stageId of this.#jobs.get(oldest)?.stageIds ?? []) this.#stages.delete(stageId);
    this.#jobs.delete(oldest);
  }

  #jobIds(matches: (job: JobRecord) => boolean): number[] {
    return [...this.#jobs].filter(([, job]) => matches(job)).map(([jobId]) => jobId);
  }
}
