import { internalError } from "../../errors.js";
import type { ColumnRef } from "../../sql/plan/expr.js";
import type { PipelineSpec } from "../codegen/pipeline.js";
import type { Evaluation } from "../codegen/row.js";
import type { Step } from "../codegen/steps/step.js";
import type { Dataset } from "./source.js";
import { applyOperator } from "./tasks.js";

/** A dataset, and the row-wise steps that wait to be fused into one loop over it. */
export class Flow {
  private readonly steps: Step[] = [];

  constructor(
    private readonly source: Dataset,
    private readonly input: readonly ColumnRef[],
    private readonly evaluation: Evaluation,
    private work: number = source.work,
  ) {}

  /** `work` is what the step adds, as a join does for the rows that it may give. */
  add(step: Step, work = 0): this {
    if (step.kind !== "project" || step.columns.length > 0) this.steps.push(step);
    this.work += work;
    return this;
  }

  get workSoFar(): number {
    return this.work;
  }

  into(sink: PipelineSpec["sink"]): Dataset {
    const { input, steps, evaluation } = this;
    const { rdd, lent } = this.source;
    // Output that is mostly its input's own vectors would only have to be copied.
    const isLent = lent !== undefined && (sink.kind !== "output" || steps.some(({ kind }) => kind !== "project"));
    const spec = { input, steps, sink, evaluation, isLent };
    return { rdd: applyOperator("pipeline", spec, isLent ? lent : rdd), work: this.work };
  }

  /** Batches of these columns, and then of the hash of `hashOf` if that is given. */
  close(columns: readonly ColumnRef[], hashOf?: readonly ColumnRef[]): Dataset {
    const positions = hashOf ? undefined : this.plainPositions(columns);
    if (positions === undefined) return this.into({ kind: "output", columns, hashOf });
    const isSame = positions.length === this.input.length && positions.every((position, i) => position === i);
    return { rdd: isSame ? this.source.rdd : applyOperator("pick", positions, this.source.rdd), work: this.work };
  }

  /** Where the input has these columns, if the steps only rename, so that no code is needed. */
  private plainPositions(columns: readonly ColumnRef[]): number[] | undefined {
    const places = new Map(this.input.map(({ id }, position) => [id, position]));
    for (const step of this.steps) {
      if (step.kind !== "project") return undefined;
      for (const { column, value } of step.columns) {
        if (value.kind !== "column") return undefined;
        places.set(column.id, placeOf(places, value));
      }
    }
    return columns.map((column) => placeOf(places, column));
  }
}

/** A function that gives a column's position among these. */
export function positionsIn(columns: readonly ColumnRef[]): (column: ColumnRef) => number {
  const places = new Map(columns.map(({ id }, position) => [id, position]));
  return (column) => placeOf(places, column);
}

function placeOf(places: ReadonlyMap<number, number>, { id, name }: ColumnRef): number {
  const place = places.get(id);
  if (place === undefined) throw internalError(`The column ${name}#${id} is out of reach`);
  return place;
}
