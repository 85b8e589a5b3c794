import { conjuncts } from "../../../sql/plan/build.js";
import type { Case, Coalesce, Expr, Logic } from "../../../sql/plan/expr.js";
import { BOOLEAN } from "../../../sql/types/data-type.js";
import type { Code } from "../code.js";
import { computed, type Operand, Outcome, valueOf } from "../operand.js";
import type { Row } from "../row.js";

// Alternatives follow each other in one labelled block, so that thousands of them nest no deeper than two.

/** Source text for "the boolean operand is true", which null is not. */
export function isTrue(code: Code, operand: Operand): string {
  if (operand.isNull === "false") return valueOf(code, operand);
  const result = code.variable("false");
  code.unless(operand.isNull, () => code.line(`${result} = ${valueOf(code, operand)};`));
  return result;
}

/** Moves on to the innermost loop's next turn unless the condition holds. */
export function skipUnless(row: Row, condition: Expr): void {
  for (const part of conjuncts(condition)) row.code.line(`if (!${isTrue(row.code, row.emit(part))}) continue;`);
}

export function emitLogic(row: Row, { kind, operands }: Logic): Operand {
  return emitDecision(
    row.code,
    kind === "or",
    operands.map((operand) => () => row.emit(operand)),
  );
}

/** Gives `decisive` as soon as a test does, else null if a test did, else the opposite. */
export function emitDecision(code: Code, decisive: boolean, tests: readonly (() => Operand)[]): Operand {
  const result = code.variable(String(!decisive));
  const sawNull = code.variable("false");
  const label = code.newName("decided");
  let nullable = false;
  code.block(`${label}:`, () => {
    for (const test of tests) {
      const operand = test();
      if (operand.isNull !== "false") code.line(`if (${operand.isNull}) ${sawNull} = true;`);
      nullable ||= operand.isNull !== "false";
      code.unless(operand.isNull, () => {
        const decides = `${decisive ? "" : "!"}${valueOf(code, operand)}`;
        code.line(`if (${decides}) { ${result} = ${decisive}; ${sawNull} = false; break ${label}; }`);
      });
    }
  });
  return computed(BOOLEAN, result, nullable ? sawNull : "false");
}

export function emitCase(row: Row, { branches, otherwise, type }: Case): Operand {
  const { code } = row;
  const outcome = new Outcome(code, type);
  const label = code.newName("chosen");
  code.block(`${label}:`, () => {
    for (const { when, result } of branches) {
      code.block(`if (${isTrue(code, row.emit(when))})`, () => {
        outcome.set(row.emit(result));
        code.line(`break ${label};`);
      });
    }
    outcome.set(row.emit(otherwise));
  });
  return outcome.operand();
}

export function emitCoalesce(row: Row, { operands, type }: Coalesce): Operand {
  const { code } = row;
  const first = row.emit(operands[0]);
  if (first.isNull === "false") return { ...first, type };
  const outcome = new Outcome(code, type);
  const label = code.newName("found");
  code.block(`${label}:`, () => {
    operands.forEach((operand, position) => {
      outcome.set(position === 0 ? first : row.emit(operand));
      code.line(`if (!${outcome.operand().isNull}) break ${label};`);
    });
  });
  return outcome.operand();
}
