import { SparkError } from "../../../errors.js";
import { STRING, VOID } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { applySignature } from "../type-rules.js";

export const raise_error = scalar({
  summary: "Fails the query with a message.",
  textArguments: [0],
  signature: (args, context) => ({ ...applySignature({ signature: [[STRING], VOID] }, args, context), nullable: true }),
  takesNulls: true,
  givesNull: true,
  evaluate(message: string | null) {
    throw new SparkError("USER_RAISED_EXCEPTION", message ?? "null");
  },
  example: ["if(2 < 3, 'fine', raise_error('out of order'))", "fine"],
});
