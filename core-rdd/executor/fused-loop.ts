// Compiles neighbouring element steps into one loop. Each callback gets a call site of its own, so V8 can inline it.
import { invalidArgument, notAPair } from "../arguments.js";
import { CHUNK_LENGTH, type ElementStep } from "../lineage/step.js";

export type FusedLoop = (chunk: readonly unknown[]) => Iterable<unknown[]>;

/** A longer function would not be optimised, and its loops would nest too deep. */
export const MAX_FUSED_STEPS = 32;

let compiled = 0;

export function fuse(steps: readonly ElementStep[]): FusedLoop {
  const body = steps.map(({ kind }, index) => codeOf(kind, index)).join("\n");
  const loops = steps.filter(({ kind }) => kind === "flatMap" || kind === "flatMapValues").length;
  // One element may give any number, so only a loop that expands has to hand over a full chunk on its way.
  const handOver = loops > 0 ? `if (out.length >= ${CHUNK_LENGTH}) { yield out; out = []; }` : "";
  // The number keeps V8 from sharing type feedback with an equal loop over other callbacks.
  const source = `"use strict"; // ${++compiled}
    const [${steps.map((_, index) => `f${index}`).join(", ")}] = callbacks;
    return function${loops > 0 ? "*" : ""} fusedSteps(chunk) {
      let out = [];
      for (let i = 0; i < chunk.length; i++) {
        let v = chunk[i];
        ${body}
        out.push(v);
        ${handOver}
        ${"}".repeat(loops)}
      }
      ${loops > 0 ? "yield out;" : "return [out];"}
    };`;
  // oxlint-disable-next-line typescript/no-implied-eval -- The source holds none of the user's text.
  const make = new Function("callbacks", "notAPair", "results", source) as (...args: unknown[]) => FusedLoop;
  return make(
    steps.map(({ f }) => f),
    notAPair,
    RESULT_CHECKS,
  );
}

function codeOf(kind: ElementStep["kind"], n: number): string {
  const pair = "if (!Array.isArray(v)) throw notAPair(v);";
  switch (kind) {
    case "map":
      return `v = f${n}(v);`;
    case "filter":
      return `{ const keep = f${n}(v); if (!keep) continue; if (keep !== true) results.notPromise(keep); }`;
    case "keyBy":
      return `v = [f${n}(v), v];`;
    case "asKey":
      return "v = [v, null];";
    case "keys":
      return `${pair} v = v[0];`;
    case "values":
      return `${pair} v = v[1];`;
    case "mapValues":
      return `${pair} v = [v[0], f${n}(v[1])];`;
    case "flatMap":
      return `for (const item${n} of results.iterable(f${n}(v))) { v = item${n};`;
    case "flatMapValues":
      return `${pair} const key${n} = v[0]; for (const item${n} of results.iterable(f${n}(v[1]))) { v = [key${n}, item${n}];`;
  }
}

const RESULT_CHECKS = {
  iterable(value: unknown): unknown {
    if (Array.isArray(value) || Symbol.iterator in Object(value)) return value;
    throw invalidArgument("flatMap", "its function to return an array or another iterable", value);
  },
  /** A promise is truthy, so an async predicate would keep everything. */
  notPromise(value: unknown): void {
    if (value instanceof Promise) throw invalidArgument("filter", "a synchronous function (see mapAsync)", value);
  },
};
