import { literal } from "../../plan/build.js";
import { BOOLEAN, INT, VOID } from "../../types/data-type.js";
import { ignoreNullsAt } from "../aggregate/picks.js";
import { type Documented, type TypeRule, type WindowFunction, type WindowRows, windowFunction } from "../definition.js";
import { literalAt } from "../steps.js";
import { acceptedType, expectArity, expectPositiveInt } from "../type-rules.js";

/** The rows whose first argument is not null, and for each row (and the end) how many of them come before it. */
function presentRows(rows: WindowRows): { present: number[]; before: Int32Array } {
  const present: number[] = [];
  const before = new Int32Array(rows.size + 1);
  for (let row = 0; row < rows.size; row++) {
    if (rows.argument(0, row) !== null) present.push(row);
    before[row + 1] = present.length;
  }
  return { present, before };
}

/** Finds the row that lies `offset` rows on, or -1. */
function rowFinder(rows: WindowRows, offset: number, skipsNulls: boolean): (row: number) => number {
  if (!skipsNulls || offset === 0) return (row) => (row + offset < rows.size ? Math.max(row + offset, -1) : -1);
  const { present, before } = presentRows(rows);
  return (row) => {
    const index = offset < 0 ? before[row] + offset : before[row + 1] + offset - 1;
    return index >= 0 && index < present.length ? present[index] : -1;
  };
}

const ofValueOffsetAndDefault: TypeRule = (args, context) => {
  const { type } = args[0];
  const parameters = [type, INT, type, BOOLEAN].slice(0, args.length);
  return { parameters: parameters.map((wanted, i) => acceptedType(args, i, [wanted], context)), returns: type };
};

function offsetting(direction: 1 | -1, documented: Documented): WindowFunction<TypeRule> {
  return windowFunction({
    ...documented,
    textArguments: [2],
    signature: ofValueOffsetAndDefault,
    constants: [1],
    withClauses(args, context) {
      expectArity(args, context, 1, 3);
      const [value, offset = literal(1, INT), fallback = literal(null, VOID)] = args;
      return ignoreNullsAt(3)([value, offset, fallback], context);
    },
    prepare: (site) => (rows) => {
      const find = rowFinder(rows, direction * Number(literalAt(site, 1)), literalAt(site, 3) === true);
      return (row) => {
        const found = find(row);
        return found < 0 ? rows.argument(2, row) : rows.argument(0, found);
      };
    },
  });
}

export const lag = offsetting(-1, {
  summary: "The value some rows earlier in the window (one by default), or a default where there is no such row.",
  example: ["SELECT lag(x, 1, 0) OVER (ORDER BY x) FROM VALUES (5), (8) AS t(x) ORDER BY x DESC LIMIT 1", "5"],
});

export const lead = offsetting(1, {
  summary: "The value some rows later in the window (one by default), or a default where there is no such row.",
  example: ["SELECT lead(x) OVER (ORDER BY x) FROM VALUES (5), (8) AS t(x) ORDER BY x LIMIT 1", "8"],
});

export const nth_value = windowFunction({
  summary: "The value in the nth row of the frame, from 1.",
  signature(args, context) {
    expectPositiveInt(args, 1, context);
    const parameters = args.map((arg, i) => (i < 2 ? arg.type : acceptedType(args, i, [BOOLEAN], context)));
    return { parameters, returns: args[0].type };
  },
  constants: [1, 2],
  withClauses: ignoreNullsAt(2),
  framed: true,
  prepare: (site) => (rows) => {
    const find = rowFinder(rows, literalAt(site, 1) as number, literalAt(site, 2) === true);
    return (row) => {
      const found = find(rows.frameStart(row) - 1);
      return found >= 0 && found < rows.frameEnd(row) ? rows.argument(0, found) : null;
    };
  },
  resultHint: "first?",
  example: ["SELECT nth_value(x, 2) OVER (ORDER BY x) FROM VALUES (5), (6), (8) AS t(x) ORDER BY x DESC LIMIT 1", "6"],
});
