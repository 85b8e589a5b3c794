import { internalError } from "../../errors.js";
import { recordAdditionsIn } from "../accumulator.js";
import type { ClosureParcel } from "../closures/recipe.js";
import { unpack } from "../closures/unpack.js";
import { type Chunks, chunksOf, gather, type Step } from "../lineage/step.js";
import { packData, takeClassesPacked } from "../serialization/data.js";
import { cancelled, describeFailure } from "./failure.js";
import { compilePipeline, type Operator } from "./pipeline.js";
import { CANCEL_SLOTS, type Instruction, type Program, type Reply, type Request, type TaskOrder } from "./protocol.js";

type CachedPartitions = Map<number, (readonly unknown[])[]>;

interface RunningTask {
  readonly attempt: number;
  readonly pipelines: readonly Operator[][];
  readonly stored: [number, number][];
  readonly checkCancelled: () => void;
  operatorCount: number;
}

/** Each operator pulls from the one before on the same stack, so a long chain starts a new stack this often. */
const OPERATORS_PER_STACK = 200;

/** What an executor holds and does, on a worker thread or on the driver's. It runs one request at a time. */
export class Runtime {
  readonly #cancelFlags: Int32Array;
  readonly #stages = new Map<number, Promise<Operator[][]>>();
  readonly #broadcasts = new Map<number, { readonly value: unknown }>();
  readonly #caches = new Map<number, CachedPartitions>();
  #previous: Promise<unknown> = Promise.resolve();

  constructor(cancelFlags: Int32Array) {
    this.#cancelFlags = cancelFlags;
  }

  handle(request: Request): Promise<Reply> {
    const reply = this.#previous.then(() => this.#answer(request));
    this.#previous = reply.then(() => {});
    return reply;
  }

  async #answer(request: Request): Promise<Reply> {
    const start = performance.now();
    const stored: [number, number][] = [];
    const totals = new Map<number, unknown>();
    let outcome: Pick<Reply, "elements" | "failure" | "totals">;
    try {
      for (const id of request.forget)
        for (const table of [this.#stages, this.#broadcasts, this.#caches]) table.delete(id);
      const { task, program } = request;
      const arrived = this.#receive(request);
      // A stage that could not be set up fails each of its tasks in the same way.
      if (task && program)
        this.#stages.set(
          task.stage,
          arrived.then(() => this.#compile(program)),
        );
      else await arrived;
      const elements = task ? await this.#run(task, totals, stored) : [];
      outcome = { elements, totals: totals.size > 0 ? packData(totals, "An accumulator") : undefined };
    } catch (error) {
      outcome = { elements: [], failure: describeFailure(error) };
    }
    return { ...outcome, classes: takeClassesPacked(), stored, milliseconds: performance.now() - start, bytes: 0 };
  }

  async #receive({ broadcasts = [], classes }: Request): Promise<void> {
    for (const [id, parcel] of broadcasts) this.#broadcasts.set(id, { value: (await this.#unpack(parcel))[0] });
    if (classes) await this.#unpack(classes);
  }

  #unpack(parcel: ClosureParcel): Promise<unknown[]> {
    return unpack(parcel, (id) => this.#broadcasts.get(id));
  }

  async #compile(program: Program): Promise<Operator[][]> {
    const steps = "steps" in program ? program.steps : ((await this.#unpack(program.parcel)) as Step[]);
    const pipelines: Operator[][] = [];
    let start = 0;
    for (const length of program.lengths) {
      pipelines.push(await compilePipeline(steps.slice(start, start + length)));
      start += length;
    }
    return pipelines;
  }

  async #run(order: TaskOrder, totals: Map<number, unknown>, stored: [number, number][]): Promise<unknown[]> {
    const { serial, instructions, attempt } = order;
    const pipelines = await this.#stages.get(order.stage);
    if (!pipelines) throw internalError(`Stage ${order.stage} has not reached this executor`);
    const checkCancelled = (): void => {
      if (Atomics.load(this.#cancelFlags, serial % CANCEL_SLOTS) === serial) throw cancelled("while this task ran");
    };
    checkCancelled();
    const task: RunningTask = { attempt, pipelines, stored, checkCancelled, operatorCount: 0 };
    const streams: Chunks[] = [];
    recordAdditionsIn(totals);
    try {
      for (let i = instructions.length - 1; i >= 0; i--) streams[i] = this.#open(instructions[i], streams, task);
      return await gather(streams[0]);
    } finally {
      recordAdditionsIn(undefined);
    }
  }

  #open(instruction: Instruction, streams: readonly Chunks[], task: RunningTask): Chunks {
    const inputs = "inputs" in instruction ? instruction.inputs.map((index) => streams[index]) : [];
    switch (instruction.kind) {
      case "elements":
        return emit(() => chunksOf(instruction.elements), task);
      case "parcel":
        return emit(async () => chunksOf(await this.#unpack(instruction.parcel)), task);
      case "blocks":
        return emit(() => instruction.blocks.map((block) => [block]), task);
      case "concat":
        return concatenate(inputs);
      case "cache":
        return emit(() => this.#cached(instruction.cache, instruction.partition, inputs[0], task), task);
      case "pipeline": {
        const context = {
          partition: instruction.partition,
          attempt: task.attempt,
          checkCancelled: task.checkCancelled,
        };
        let current = inputs;
        for (const operator of task.pipelines[instruction.pipeline]) {
          const output = operator(current, context);
          current = [++task.operatorCount % OPERATORS_PER_STACK === 0 ? onNewStack(output) : output];
        }
        return current[0];
      }
    }
  }

  async #cached(
    cache: number,
    partition: number,
    input: Chunks | undefined,
    task: RunningTask,
  ): Promise<(readonly unknown[])[]> {
    const partitions: CachedPartitions = this.#caches.get(cache) ?? new Map();
    this.#caches.set(cache, partitions);
    let chunks = partitions.get(partition);
    if (chunks) return chunks;
    if (!input) throw internalError(`Partition ${partition} of cache ${cache} is not on this executor`);
    chunks = [];
    for await (const chunk of onNewStack(input)) chunks.push(chunk);
    partitions.set(partition, chunks);
    task.stored.push([cache, partition]);
    return chunks;
  }
}

type ChunkList = Iterable<readonly unknown[]>;

async function* emit(read: () => ChunkList | Promise<ChunkList>, task: RunningTask): Chunks {
  for (const chunk of await read()) {
    task.checkCancelled();
    yield chunk;
  }
}

async function* concatenate(inputs: readonly Chunks[]): Chunks {
  for (const input of inputs) yield* onNewStack(input);
}

async function* onNewStack(input: Chunks): Chunks {
  await Promise.resolve();
  for await (const chunk of input) {
    yield chunk;
    await Promise.resolve();
  }
}
