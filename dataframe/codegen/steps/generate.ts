import type { ListVector } from "../../../io/columns/vector.js";
import { INT } from "../../../sql/types/data-type.js";
import type { Value } from "../../../sql/types/value.js";
import { definitionOf } from "../../kernels/definitions.js";
import { computed, maybeNull, type Operand, type Stored, stored, valueOf, valueOrNull } from "../operand.js";
import type { Row } from "../row.js";
import type { GenerateStep } from "./step.js";

export function emitGenerate(row: Row, step: GenerateStep): void {
  const { unnests } = definitionOf(step.generator.name, "generator");
  const args = step.generator.args.map((arg) => row.emit(arg));
  const [input] = args;
  row.multiplies = true;
  let operands: Operand[];
  if (unnests && input.kind === "stored" && input.vector.sample.layout === "list") {
    operands = unnestVector(row, input, input.vector.sample, step.outer);
  } else if (unnests && input.type.kind === "array") {
    operands = unnestArray(row, input, step);
  } else {
    operands = generateRows(row, args, step);
  }
  // Both ways of unnesting give the position first, and only some generators output it.
  const given = operands.slice(operands.length - step.columns.length);
  step.columns.forEach((column, position) => row.bind(column, given[position]));
}

/** Opens a loop over `start` up to `end`. With `outer`, an empty range gives one turn with the index -1. */
function openEntries({ code }: Row, start: string, end: string, outer: boolean): { index: string; position: Operand } {
  const index = code.newName("entry");
  if (outer) code.line(`if (${start} === ${end}) { ${start} = -1; ${end} = 0; }`);
  code.open(`for (let ${index} = ${start}; ${index} < ${end}; ${index}++)`);
  return { index, position: computed(INT, code.define(`${index} - ${start}`), outer ? `(${index} < 0)` : "false") };
}

function unnestVector(row: Row, list: Stored, sample: ListVector, outer: boolean): Operand[] {
  const { code } = row;
  const offsets = code.hoist(`${list.vector.path}.offsets`);
  const [start, end] = [code.variable("0"), code.variable("0")];
  const at = list.cursor.index;
  code.unless(list.isNull, () => code.line(`${start} = ${offsets}[${at}]; ${end} = ${offsets}[${at} + 1];`));
  const { index, position } = openEntries(row, start, end, outer);
  const path = `${list.vector.path}.child`;
  const vectors =
    list.type.kind === "map" && sample.child.layout === "struct"
      ? sample.child.children.map((side, i) => ({ ...list.vector, path: `${path}.children[${i}]`, sample: side }))
      : [{ ...list.vector, path, sample: sample.child }];
  return [position, ...vectors.map((vector) => stored(code, vector, { index, padded: outer }))];
}

function unnestArray(row: Row, array: Operand, { columns, outer }: GenerateStep): Operand[] {
  const { code } = row;
  const [elements, start, end] = [code.variable("null"), code.variable("0"), code.variable("0")];
  code.unless(array.isNull, () => code.line(`${elements} = ${valueOf(code, array)}; ${end} = ${elements}.length;`));
  const { index, position } = openEntries(row, start, end, outer);
  const element = code.define(`${index} < 0 ? null : ${elements}[${index}]`);
  return [position, maybeNull(columns[columns.length - 1].type, element)];
}

function generateRows(row: Row, args: readonly Operand[], { generator, columns, outer }: GenerateStep): Operand[] {
  const { code, settings, task } = row;
  const site = { args: generator.args, type: generator.type, settings, partition: task.partition };
  const step = code.constant(task.keep(generator, () => definitionOf(generator.name, "generator").prepare(site)));
  const rows = `${step}(${args.map((arg) => valueOrNull(code, arg)).join(", ")})`;
  const values = code.newName();
  code.open(`for (const ${values} of ${outer ? `${code.constant(orNulls)}(${rows}, ${columns.length})` : rows})`);
  return columns.map(({ type }, position) => maybeNull(type, code.define(`${values}[${position}]`)));
}

function* orNulls(rows: Iterable<readonly Value[]>, width: number): Generator<readonly Value[]> {
  let isEmpty = true;
  for (const values of rows) {
    isEmpty = false;
    yield values;
  }
  if (isEmpty) yield Array.from({ length: width }, () => null);
}
