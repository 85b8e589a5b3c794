import { type Position, SparkError } from "../../../errors.js";
import type { CallTerm, Term } from "../../plan/unresolved-expr.js";
import { STRING } from "../../types/data-type.js";

interface Parameter {
  readonly name: string;
  /** The text that it has when it is left out. A required parameter has none. */
  readonly fallback?: string | null;
}

const COLLECTION = [{ name: "collection" }];
const INPUT = [{ name: "input" }];

/** As in Spark, only these functions take arguments by name. */
const PARAMETERS = new Map<string, readonly Parameter[]>([
  ["explode", COLLECTION],
  ["explode_outer", COLLECTION],
  ["posexplode", COLLECTION],
  ["posexplode_outer", COLLECTION],
  ["inline", INPUT],
  ["inline_outer", INPUT],
  [
    "mask",
    [
      { name: "str" },
      { name: "upperChar", fallback: "X" },
      { name: "lowerChar", fallback: "x" },
      { name: "digitChar", fallback: "n" },
      { name: "otherChar", fallback: null },
    ],
  ],
]);

/** A call's arguments in the order of its parameters. */
export function positionalArguments({ name, args, at }: CallTerm & { readonly at?: Position }): readonly Term[] {
  const firstNamed = args.findIndex(({ kind }) => kind === "namedArgument");
  if (firstNamed < 0) return args;
  const fault = (errorClass: string, detail: string): SparkError =>
    new SparkError(errorClass, `\`${name}\` ${detail}`, { at });
  const parameters = PARAMETERS.get(name.toLowerCase());
  if (!parameters) throw fault("NAMED_PARAMETERS_NOT_SUPPORTED", "takes no arguments by name. Give them in order.");
  const given = new Map<number, Term>(args.slice(0, firstNamed).entries());
  for (const arg of args.slice(firstNamed)) {
    if (arg.kind !== "namedArgument") {
      throw fault(
        "UNEXPECTED_POSITIONAL_ARGUMENT",
        "has an argument without a name after one with a name. Name it too.",
      );
    }
    const position = parameters.findIndex((one) => one.name.toLowerCase() === arg.name.toLowerCase());
    if (position < 0) {
      const known = parameters.map((one) => one.name).join(", ");
      throw fault("UNRECOGNIZED_PARAMETER_NAME", `has no parameter \`${arg.name}\`. It has ${known}.`);
    }
    if (given.has(position)) {
      const how = position < firstNamed ? "BOTH_POSITIONAL_AND_NAMED" : "DOUBLE_NAMED_ARGUMENT_REFERENCE";
      throw fault(`DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${how}`, `has two values for \`${arg.name}\`. Remove one.`);
    }
    given.set(position, arg.value);
  }
  return parameters.map(({ name: wanted, fallback }, position): Term => {
    const value = given.get(position);
    if (value) return value;
    if (fallback === undefined) throw fault("REQUIRED_PARAMETER_NOT_FOUND", `needs a value for \`${wanted}\`.`);
    return { kind: "literal", type: STRING, value: fallback };
  });
}
