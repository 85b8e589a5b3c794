import type { Value } from "../../../../sql/types/value.js";
import { readerOf } from "../../../columns/reader.js";
import { BATCH_ROWS, type Vector } from "../../../columns/vector.js";
import type { ReadRequest } from "../../format.js";
import type { Shape } from "../schema/projection.js";
import type { Entries } from "./column-reader.js";
import { comparedAs, rangeTestOf } from "./conditions.js";

/** A dictionary is tested only if its row group has this many rows for each entry. */
const MIN_ROWS_PER_ENTRY = 8;
/** Above this share of rows kept, picking them costs more than it saves. */
const MAX_KEPT_SHARE = 0.4;
const MAX_VERDICTS = 1 << 16;

interface Condition {
  readonly source: number;
  readonly tests: ReturnType<typeof rangeTestOf>[];
  /** Each row group has its own dictionary, but mostly of the same values. */
  readonly verdicts: Map<Value, number>;
  dictionary?: Vector;
  /** 1 for each entry of `dictionary` that passes. */
  passes: Uint8Array;
  passing: number;
}

/**
 * Drops rows by their dictionary codes, before any value is looked up. Each filter is tested once for each entry.
 * It steps aside wherever that would not pay, since the engine tests the rows anyway.
 */
export class RowFilter {
  private readonly conditions: Condition[];
  private readonly selection: Int32Array;
  private groupRows = 0;
  private pays = true;

  constructor({ fields, filters }: ReadRequest, shapes: readonly Shape[]) {
    const bySource = new Map<number, Condition>();
    for (const filter of filters) {
      const shape: Shape | undefined = shapes[fields.indexOf(filter.field)];
      if (shape?.kind !== "leaf" || filter.test === "isNull" || filter.test === "isNotNull") continue;
      const { source, type } = shape;
      const condition = bySource.get(source) ?? newCondition(source);
      condition.tests.push(rangeTestOf(filter, type));
      bySource.set(source, condition);
    }
    this.conditions = [...bySource.values()];
    this.selection = new Int32Array(bySource.size === 0 ? 0 : BATCH_ROWS);
  }

  startGroup(rows: number): void {
    this.groupRows = rows;
    this.pays = true;
  }

  /** The rows to keep, valid until the next call, or `null` for all of them. */
  select(leaves: readonly Entries[], rows: number): Int32Array | null {
    if (!this.pays) return null;
    const usable = this.conditions.filter((condition) => this.prepare(condition, leaves[condition.source]));
    usable.sort((a, b) => a.passing / a.passes.length - b.passing / b.passes.length);
    let kept = rows;
    for (const { source, passes, passing } of usable) {
      const { codes } = leaves[source];
      if (passing === 0) kept = 0;
      else if (codes === null || passing === passes.length) continue;
      else if (kept === rows) kept = selectAll(codes, passes, this.selection);
      else kept = selectAmong(codes, passes, this.selection, kept);
    }
    if (kept <= rows * MAX_KEPT_SHARE) return this.selection.subarray(0, kept);
    this.pays = usable.length === 0;
    return null;
  }

  private prepare(condition: Condition, { values, codes, definitions }: Entries): boolean {
    if (codes === null || definitions !== null || values.length * MIN_ROWS_PER_ENTRY > this.groupRows) return false;
    if (condition.dictionary === values) return true;
    const passes = testEntries(values, condition);
    const passing = passes.reduce((sum, verdict) => sum + verdict, 0);
    Object.assign(condition, { dictionary: values, passes, passing });
    return true;
  }
}

function testEntries(dictionary: Vector, { tests, verdicts }: Condition): Uint8Array {
  const read = readerOf({ ...dictionary, type: comparedAs(dictionary.type) });
  const passes = new Uint8Array(dictionary.length);
  for (let code = 0; code < passes.length; code++) {
    const value = read(code);
    let verdict = verdicts.get(value);
    if (verdict === undefined) {
      verdict = Number(tests.every((test) => test(value, value)));
      if (typeof value === "number" && verdicts.size < MAX_VERDICTS) verdicts.set(value, verdict);
    }
    passes[code] = verdict;
  }
  return passes;
}

function newCondition(source: number): Condition {
  return { source, tests: [], verdicts: new Map(), passes: new Uint8Array(0), passing: 0 };
}

function selectAll(codes: Int32Array, passes: Uint8Array, selection: Int32Array): number {
  let kept = 0;
  for (let row = 0; row < codes.length; row++) {
    selection[kept] = row;
    kept += passes[codes[row]];
  }
  return kept;
}

function selectAmong(codes: Int32Array, passes: Uint8Array, selection: Int32Array, count: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = selection[i];
    selection[kept] = row;
    kept += passes[codes[row]];
  }
  return kept;
}
