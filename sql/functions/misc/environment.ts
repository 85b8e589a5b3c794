import { userInfo } from "node:os";
import { literal } from "../../plan/build.js";
import { BIGINT, BOOLEAN, INT, STRING, typeName } from "../../types/data-type.js";
import { addExact, multiplyExact } from "../../types/exact.js";
import { VERSION } from "../../../version.js";
import { hinted, type Documented, type Macro, macro, scalar } from "../definition.js";
import { expectArity } from "../type-rules.js";

function constantText(text: () => string, documented: Documented): Macro {
  return macro({
    ...documented,
    expand(args, context) {
      expectArity(args, context, 0);
      return literal(text(), STRING);
    },
  });
}

function userName(): string {
  try {
    return process.env.SPARK_USER ?? userInfo().username;
  } catch {
    // A container can run under an id that has no account.
    return process.env.USER ?? "unknown";
  }
}

export const current_user = hinted(
  "string!",
  constantText(userName, {
    summary: "The name of the user who runs the program.",
    aliases: ["user", "session_user"],
    example: ["current_user() = session_user()", "true"],
  }),
);

export const current_catalog = hinted(
  "string!",
  constantText(() => "spark_catalog", {
    summary: "The name of the one catalog.",
    example: ["current_catalog()", "spark_catalog"],
  }),
);

export const current_database = hinted(
  "string!",
  constantText(() => "default", {
    summary: "The name of the database that USE chose.",
    aliases: ["current_schema"],
    example: ["current_database()", "default"],
  }),
);

export const version = hinted(
  "string!",
  constantText(() => VERSION, {
    summary: "The version of this library.",
    example: ["size(split(version(), '[.]'))", "3"],
  }),
);

export const typeOf = macro({
  summary: "The name of a value's type.",
  expand(args, context) {
    expectArity(args, context, 1);
    const name = literal(typeName(args[0].type), STRING);
    // An aggregate inside must still make the query an aggregation.
    return args[0].kind === "literal" || args[0].kind === "column"
      ? name
      : context.call("if", [literal(true, BOOLEAN), name, context.call("string", [context.call("isnull", args)])]);
  },
  example: ["typeof(array(1.5))", "array<decimal(2,1)>"],
});

export const spark_partition_id = scalar({
  summary: "The index of the partition that a row is in.",
  signature: [[], INT],
  volatile: true,
  neverFails: true,
  prepare:
    ({ partition }) =>
    () =>
      partition,
  example: ["spark_partition_id() >= 0", "true"],
});

const IDS_PER_PARTITION = 2 ** 33;

export const monotonically_increasing_id = scalar({
  summary: "A number for each row that is unique and rises, with gaps between partitions.",
  signature: [[], BIGINT],
  volatile: true,
  neverFails: true,
  prepare({ partition }) {
    const first = multiplyExact(partition, IDS_PER_PARTITION);
    let count = 0;
    return () => addExact(first, count++);
  },
  example: ["monotonically_increasing_id() >= 0", "true"],
});
