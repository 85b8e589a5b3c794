interface StageEvent {
  readonly job: number;
  readonly stage: number;
  readonly label: string;
}

/** What the scheduler reports. Durations are in milliseconds. */
export type SchedulerEvent =
  | { readonly kind: "jobStart"; readonly job: number }
  | { readonly kind: "jobEnd"; readonly job: number; readonly milliseconds: number; readonly error?: unknown }
  | (StageEvent & { readonly kind: "stageStart"; readonly tasks: number })
  | (StageEvent & { readonly kind: "stageEnd"; readonly milliseconds: number; readonly succeeded: boolean })
  | (StageEvent & {
      readonly kind: "taskEnd";
      readonly partition: number;
      readonly attempt: number;
      readonly executor: string;
      readonly milliseconds: number;
      readonly rows: number;
      readonly bytes: number;
      readonly shuffleBytesRead: number;
      readonly spilledBytes: number;
      readonly error?: unknown;
    });

export type SchedulerListener = (event: SchedulerEvent) => void;
