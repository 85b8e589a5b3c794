import { BIGINT, BOOLEAN } from "../../types/data-type.js";
import { type Accumulator, aggregate } from "../definition.js";
import { typesOf } from "../type-rules.js";

function counter(update: Accumulator<number>["update"]): Accumulator<number> {
  return { stateType: BIGINT, initial: () => 0, update, merge: (rows, later) => rows + later, finish: (rows) => rows };
}

export const count = aggregate({
  summary: "The number of rows in which no argument is null. `count(*)` counts every row.",
  signature: (args) => ({ parameters: typesOf(args), returns: BIGINT }),
  neverNull: true,
  prepare: () => counter((rows) => rows + 1),
  resultHint: "int!",
  example: ["SELECT count(x) FROM VALUES (4), (NULL), (7) AS t(x)", "2"],
});

export const count_if = aggregate({
  summary: "The number of rows in which a condition holds.",
  signature: [[BOOLEAN], BIGINT],
  neverNull: true,
  prepare: () => counter((rows, holds: boolean) => (holds ? rows + 1 : rows)),
  example: ["SELECT count_if(x > 5) FROM VALUES (4), (NULL), (7) AS t(x)", "1"],
});
