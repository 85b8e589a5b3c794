import { BATCH_ROWS, type Vector } from "../../../columns/vector.js";
import type { ReadRequest } from "../../format.js";
import type { Shape } from "../schema/projection.js";
import type { Entries } from "./column-reader.js";
import { type EntryTest, entryTestOf } from "./entry-tests.js";

/** A costly test is run on a dictionary only if its row group has this many rows for each entry. */
const MIN_ROWS_PER_ENTRY = 8;
/** Above this share of rows kept, picking them costs more than it saves. */
const MAX_KEPT_SHARE = 0.4;

/** The filters on one column, and their verdict on each of `tested`: its dictionary, or its values in this batch. */
interface Condition {
  readonly source: number;
  readonly tests: EntryTest[];
  tested: Vector | undefined;
  room: Uint8Array;
  verdicts: Uint8Array;
  passing: number;
}

/**
 * Drops rows before their values are looked up in any dictionary. A filter on a dictionary column is tested once for
 * each entry. It steps aside wherever that would not pay, since the engine tests the rows anyway.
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
      const condition = bySource.get(shape.source) ?? newCondition(shape.source);
      condition.tests.push(entryTestOf(filter, shape.type));
      bySource.set(shape.source, condition);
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
    usable.sort((a, b) => a.passing / a.verdicts.length - b.passing / b.verdicts.length);
    let kept = rows;
    for (const { source, verdicts, passing } of usable) {
      const codes = leaves[source].codes ?? EVERY_ROW.subarray(0, rows);
      if (passing === 0) kept = 0;
      else if (passing === verdicts.length) continue;
      else if (kept === rows) kept = selectAll(codes, verdicts, this.selection);
      else kept = selectAmong(codes, verdicts, this.selection, kept);
    }
    if (kept <= rows * MAX_KEPT_SHARE) return this.selection.subarray(0, kept);
    this.pays = usable.length === 0;
    return null;
  }

  private prepare(condition: Condition, { values, codes, definitions }: Entries): boolean {
    if (definitions !== null) return false;
    if (condition.tested === values) return true;
    const isSmallDictionary = codes !== null && values.length * MIN_ROWS_PER_ENTRY <= this.groupRows;
    const tests = condition.tests.filter((test) => test.isCheap || isSmallDictionary);
    if (tests.length === 0) return false;
    if (condition.room.length < values.length) condition.room = new Uint8Array(values.length * 2);
    condition.verdicts = condition.room.subarray(0, values.length).fill(1);
    for (const test of tests) test.apply(values, condition.verdicts);
    condition.passing = countPassing(condition.verdicts);
    condition.tested = values;
    return true;
  }
}

/** The codes of a column that has no dictionary. */
const EVERY_ROW = new Int32Array(BATCH_ROWS).map((_, row) => row);

function newCondition(source: number): Condition {
  return { source, tests: [], tested: undefined, room: new Uint8Array(0), verdicts: new Uint8Array(0), passing: 0 };
}

function countPassing(verdicts: Uint8Array): number {
  let passing = 0;
  for (let i = 0; i < verdicts.length; i++) passing += verdicts[i];
  return passing;
}

function selectAll(codes: Int32Array, verdicts: Uint8Array, selection: Int32Array): number {
  let kept = 0;
  for (let row = 0; row < codes.length; row++) {
    selection[kept] = row;
    kept += verdicts[codes[row]];
  }
  return kept;
}

function selectAmong(codes: Int32Array, verdicts: Uint8Array, selection: Int32Array, count: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = selection[i];
    selection[kept] = row;
    kept += verdicts[codes[row]];
  }
  return kept;
}
