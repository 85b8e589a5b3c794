import {
  BIGINT,
  type DataType,
  field,
  INT,
  type StructType,
  sameType,
  structType,
  VOID,
} from "../../types/data-type.js";
import type { Exact, Value } from "../../types/value.js";
import { commonType } from "../coerce.js";
import { generator } from "../definition.js";
import { literalAt } from "../steps.js";
import { mismatch, typeList } from "../type-errors.js";
import { expectArity, expectPositiveInt, typesOf } from "../type-rules.js";

export const stack = generator({
  summary: "Lays the other arguments out in n rows, padding the last with nulls.",
  signature(args, context) {
    expectArity(args, context, 2, Infinity);
    expectPositiveInt(args, 0, context);
    const cells = args.slice(1);
    const width = Math.ceil(cells.length / (literalAt({ args }, 0) as number));
    const columns = Array.from({ length: width }, (_, column): DataType => {
      const typed = cells.filter((cell, i) => i % width === column && cell.type.kind !== VOID.kind);
      if (typed.every((cell) => sameType(cell.type, typed[0].type))) return commonType(typed, context);
      const problem = `column ${column} holds ${typeList(typesOf(typed), " and ")}; cast them to one type`;
      throw mismatch("STACK_COLUMN_DIFF_TYPES", problem, context);
    });
    const returns = structType(columns.map((type, i) => field(`col${i}`, type)));
    return { parameters: [INT, ...cells.map((_, i) => columns[i % width])], returns };
  },
  constants: [0],
  prepare({ type }) {
    const { fields } = type as StructType;
    return function* (rows: number, ...cells: Value[]) {
      for (let row = 0; row < rows; row++) yield fields.map((_, column) => cells[row * fields.length + column] ?? null);
    };
  },
  example: ["SELECT col1 FROM (SELECT stack(2, 'x', 4, 'y', 7)) WHERE col0 = 'y'", "7"],
});

const NO_COLUMNS: readonly Value[] = [];

export const replicate_rows = generator({
  summary: "n rows with no columns, which repeat the input row.",
  signature: [[BIGINT], structType([])],
  prepare: () =>
    function* (times: Exact | null) {
      for (let row = 0; row < (times ?? 0); row++) yield NO_COLUMNS;
    },
  example: ["SELECT count(*) FROM range(2) LATERAL VIEW replicate_rows(3) copies", "6"],
});
