import type { Batch } from "./rule.js";

export const BATCHES: readonly Batch[] = [];
