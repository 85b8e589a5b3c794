import { takeCopy } from "../../../io/columns/concat.js";
import { layoutOf } from "../../../io/columns/layout.js";
import type { Batch, NumberVector } from "../../../io/columns/vector.js";
import { newColumn } from "../../../sql/plan/build.js";
import type { ColumnRef, SortKey } from "../../../sql/plan/expr.js";
import type { GroupLimit } from "../../../sql/plan/plan.js";
import { type DataType, DOUBLE, INT, isFloating } from "../../../sql/types/data-type.js";
import { GroupStates } from "../../kernels/aggregate/group-states.js";
import { GroupTable } from "../../kernels/aggregate/group-table.js";
import { BestScores } from "../../kernels/window/best-scores.js";
import type { Code } from "../code.js";
import { bytesOf, computed, isExact, type Operand, rangeArguments, valueOf } from "../operand.js";
import type { Row, TaskScope } from "../row.js";
import { emitGroupLookup } from "./group-lookup.js";
import { OutputSink } from "./output.js";
import type { Sink } from "./sink.js";

/** Gives, in their order, at least the rows that are among the first few of their group by the first sort key. */
export interface GroupLimitSpec extends GroupLimit {
  readonly kind: "groupLimit";
  readonly columns: readonly ColumnRef[];
  readonly keys: readonly ColumnRef[];
  readonly order: SortKey;
}

const MOST_GROUPS = 2 ** 20;
const GUESSED_BYTES_PER_VALUE = 32;
const LEAST_ROWS_TO_SIFT = 2 ** 17;
/** As many bytes as a double holds exactly. */
const SCORED_BYTES = 6;

/** Whether values of this type map to doubles in their order. Values that differ may map to the same one. */
export function hasScore(type: DataType): boolean {
  return ["number", "bytes"].includes(layoutOf(type)) || isExact(type);
}

/** Drops most rows inside the loop. The others wait, since later rows may yet push them out. */
export class GroupLimitSink implements Sink {
  private readonly group = newColumn("group", { type: INT, nullable: false });
  private readonly score = newColumn("score", { type: DOUBLE, nullable: false });
  private readonly output: OutputSink;
  private readonly table: GroupTable;
  private readonly best: BestScores;
  private readonly mostRows: number;
  private held: Batch[] = [];
  private heldRows = 0;
  private siftAt = LEAST_ROWS_TO_SIFT;

  constructor(
    private readonly spec: GroupLimitSpec,
    task: TaskScope,
    private readonly shareBytes: number,
    isLent: boolean,
  ) {
    const { columns, keys, count, isDense } = spec;
    this.output = new OutputSink({ kind: "output", columns: [this.group, this.score, ...columns] }, isLent);
    const noStates = new GroupStates([], task.evaluation.settings, task.partition);
    this.table = new GroupTable(
      keys.map(({ type }) => type),
      noStates,
    );
    this.best = new BestScores(count, isDense, Math.min(Math.ceil(shareBytes / (count * 8)), MOST_GROUPS));
    this.mostRows = shareBytes / (columns.length * GUESSED_BYTES_PER_VALUE);
  }

  emit(row: Row): void {
    const { code } = row;
    const { keys, order } = this.spec;
    const operands = keys.map((key) => row.emit(key));
    const group = keys.length === 0 ? "0" : emitGroupLookup(code, this.table, operands, "");
    const score = emitScore(code, row.emit(order.value), order);
    code.line(`if (!${code.constant(this.best)}.admits(${group}, ${score})) continue;`);
    row.bind(this.group, computed(INT, group));
    row.bind(this.score, computed(DOUBLE, score));
    this.output.emit(row);
  }

  shouldPause(row: Row): string {
    return this.output.shouldPause(row);
  }

  drain(): Batch[] {
    for (const batch of this.output.drain()) this.hold(batch);
    if (this.table.size > this.best.mostGroups || this.table.bytes > this.shareBytes) return this.finish();
    if (this.heldRows < Math.min(this.siftAt, this.mostRows)) return [];
    this.sift();
    this.siftAt = Math.max(this.heldRows * 3, LEAST_ROWS_TO_SIFT);
    return this.heldRows > this.mostRows / 2 ? this.release() : [];
  }

  finish(): Batch[] {
    this.sift();
    // Taking the keys is what empties the interners.
    this.table.keyVectors();
    this.table.clear();
    this.best.clear();
    return this.release();
  }

  /** Keeps a copy, because a batch may pin whole pages of its source. */
  private hold(batch: Batch, isOwned = false): void {
    const [groups, scores] = batch.columns as NumberVector[];
    const rows = this.best.survivors(groups.values, scores.values, batch.length);
    if (rows.length === 0) return;
    const isWhole = isOwned && rows.length === batch.length;
    this.held.push(isWhole ? batch : { length: rows.length, columns: batch.columns.map((one) => takeCopy(one, rows)) });
    this.heldRows += rows.length;
  }

  private sift(): void {
    this.heldRows = 0;
    for (const batch of this.held.splice(0)) this.hold(batch, true);
  }

  private release(): Batch[] {
    this.heldRows = 0;
    return this.held.splice(0).map(({ length, columns }) => ({ length, columns: columns.slice(2) }));
  }
}

/** A double that is never lower for a row that sorts later. */
function emitScore(code: Code, operand: Operand, { descending, nullsFirst }: SortKey): string {
  const score = code.variable(nullsFirst ? "-Infinity" : "Infinity");
  code.unless(operand.isNull, () => code.line(`${score} = ${descending ? "0 - " : ""}(${ascending(code, operand)});`));
  return score;
}

function ascending(code: Code, operand: Operand): string {
  const { type } = operand;
  if (layoutOf(type) === "bytes") return `${code.constant(prefixScore)}(${rangeArguments(bytesOf(code, operand))})`;
  const value = valueOf(code, operand);
  return isFloating(type) ? `${value} === ${value} ? ${value} : Infinity` : `Number(${value})`;
}

function prefixScore(bytes: Uint8Array, start: number, end: number): number {
  let score = 0;
  for (let at = start; at < start + SCORED_BYTES; at++) score = score * 256 + (at < end ? bytes[at] : 0);
  return score;
}
