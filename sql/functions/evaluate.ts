import { internalError } from "../../errors.js";
import { operandsOf, partsOf } from "../plan/expr-tree.js";
import type { Call, Compare, Expr, InList, Lambda } from "../plan/expr.js";
import { foldTree } from "../plan/tree.js";
import { castCanFail, casterOf, constantCasterOf } from "../types/cast.js";
import { comparatorOf } from "../types/compare.js";
import type { Value, ValueSettings } from "../types/value.js";
import { type Argument, bindScalar, scalarOf } from "./bind.js";

/** Computes a property from the operands' and remembers it, so that asking at every node of a tree stays linear. */
function remembered<Result>(combine: (expr: Expr, operands: Result[]) => Result): (expr: Expr) => Result {
  const known = new WeakMap<Expr, Result>();
  const unknownOperands = (expr: Expr): readonly Expr[] => (known.has(expr) ? [] : operandsOf(expr));
  const visit = (expr: Expr, operands: Result[]): Result => {
    const result = known.get(expr) ?? combine(expr, operands);
    known.set(expr, result);
    return result;
  };
  return (root) => known.get(root) ?? foldTree(root, unknownOperands, visit);
}

function isVolatile(expr: Expr): boolean {
  if (expr.kind === "udf") return !expr.udf.deterministic;
  return expr.kind === "call" && scalarOf(expr).volatile === true;
}

/** Whether the same row always gives the same value. */
export const isDeterministic: (expr: Expr) => boolean = remembered<boolean>(
  (expr, operands) => !operands.includes(false) && !isVolatile(expr),
);

const NEEDS_ROWS = new Set<Expr["kind"]>(["column", "udf", "subquery", "aggregate", "window", "generator"]);

/** The ids of the lambda parameters that an expression's value depends on, or `false` if it depends on more. */
const freeVariables = remembered<readonly number[] | false>((expr, operands) => {
  if (NEEDS_ROWS.has(expr.kind) || operands.includes(false) || isVolatile(expr)) return false;
  if (expr.kind === "variable") return [expr.id];
  const ids = [...new Set(operands.flatMap((free) => free || []))];
  return expr.kind === "lambda" ? ids.filter((id) => !expr.parameters.some((own) => own.id === id)) : ids;
});

/** Whether `evaluateConstant` can compute it. That may still throw, as `1 / 0` does. */
export function isFoldable(expr: Expr): boolean {
  const free = freeVariables(expr);
  return expr.kind !== "lambda" && free !== false && free.length === 0;
}

function nodeCanFail(expr: Expr, settings: ValueSettings): boolean {
  if (expr.kind === "cast") return castCanFail(expr.input.type, expr.type, expr.mode);
  if (expr.kind !== "call") return expr.kind !== "column" && NEEDS_ROWS.has(expr.kind);
  const { neverFails = false } = scalarOf(expr);
  if (typeof neverFails === "boolean") return !neverFails;
  return !neverFails({ args: expr.args, type: expr.type, settings, partition: 0 });
}

/** False only when the expression surely never throws. */
export function canFail(expr: Expr, settings: ValueSettings): boolean {
  return partsOf(expr).some((part) => nodeCanFail(part, settings));
}

interface Scope {
  readonly settings: ValueSettings;
  readonly variables: Map<number, Value>;
}

/** Yields each operand whose value it needs, so that branches stay lazy and depth costs no stack. */
type Evaluation = Generator<Expr, Value, Value>;

/** The value of an expression for which `isFoldable` holds. */
export function evaluateConstant(expr: Expr, settings: ValueSettings): Value {
  return expr.kind === "literal" ? expr.value : run(expr, { settings, variables: new Map() });
}

function run(root: Expr, scope: Scope): Value {
  const stack = [evaluate(root, scope)];
  let value: Value = null;
  while (stack.length > 0) {
    const next: IteratorResult<Expr, Value> = stack[stack.length - 1].next(value);
    if (next.done) {
      value = next.value;
      stack.pop();
    } else {
      stack.push(evaluate(next.value, scope));
    }
  }
  return value;
}

function* evaluate(expr: Expr, scope: Scope): Evaluation {
  switch (expr.kind) {
    case "literal":
      return expr.value;
    case "variable":
      return scope.variables.get(expr.id) ?? null;
    case "call":
      return yield* evaluateCall(expr, scope);
    case "cast": {
      const value = yield expr.input;
      const makeCaster = isFoldable(expr.input) ? constantCasterOf : casterOf;
      return value === null ? null : makeCaster(expr.input.type, expr.type, expr.mode, scope.settings)(value);
    }
    case "compare":
      return compareValues(expr, yield expr.left, yield expr.right);
    case "and":
    case "or":
      return yield* evaluateLogic(expr.operands, expr.kind === "or");
    case "not": {
      const value = yield expr.input;
      return value === null ? null : !value;
    }
    case "isNull":
      return (yield expr.input) === null;
    case "isNotNull":
      return (yield expr.input) !== null;
    case "in":
      return yield* evaluateIn(expr);
    case "case":
      for (const { when, result } of expr.branches) {
        if (yield when) return yield result;
      }
      return yield expr.otherwise;
    case "coalesce":
      for (const operand of expr.operands) {
        const value = yield operand;
        if (value !== null) return value;
      }
      return null;
    case "field":
      return ((yield expr.input) as readonly Value[] | null)?.[expr.index] ?? null;
    default:
      throw internalError(`An expression of kind ${expr.kind} is not a constant`);
  }
}

function* evaluateCall(call: Call, scope: Scope): Evaluation {
  const { takesNulls } = scalarOf(call);
  const values: Argument[] = [];
  for (const arg of call.args) {
    const value = arg.kind === "lambda" ? functionOf(arg, scope) : yield arg;
    if (value === null && !takesNulls) return null;
    values.push(value);
  }
  return bindScalar(call, scope.settings, 0)(...values);
}

function functionOf({ parameters, body }: Lambda, scope: Scope): Argument {
  return (...values) => {
    parameters.forEach(({ id }, i) => scope.variables.set(id, values[i]));
    return run(body, scope);
  };
}

function* evaluateLogic(operands: readonly Expr[], decisive: boolean): Evaluation {
  let result: Value = !decisive;
  for (const operand of operands) {
    const value = yield operand;
    if (value === decisive) return decisive;
    if (value === null) result = null;
  }
  return result;
}

function* evaluateIn({ input, list }: InList): Evaluation {
  if (list.length === 0) return false;
  const value = yield input;
  if (value === null) return null;
  const compare = comparatorOf(input.type);
  let result: Value = false;
  for (const item of list) {
    const candidate = yield item;
    if (candidate === null) result = null;
    else if (compare(value, candidate) === 0) return true;
  }
  return result;
}

function compareValues({ operator, left }: Compare, a: Value, b: Value): Value {
  if (a === null || b === null) {
    if (operator === "<=>") return a === b;
    return operator === "mayEqual" ? true : null;
  }
  const order = comparatorOf(left.type)(a, b);
  switch (operator) {
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    default:
      return order === 0;
  }
}
