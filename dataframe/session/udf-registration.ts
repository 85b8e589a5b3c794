import { checkText } from "../api/arguments.js";
import type { DataType } from "../api/types.js";
import { type Callback, type UserDefinedFunction, udfCaller, userFunctionOf } from "../api/udf.js";
import type { ValueOfType } from "../typing/type-name.js";
import type { SessionState } from "./session-state.js";

/** `spark.udf`. */
export class UDFRegistration {
  readonly #state: SessionState;

  /** @internal */
  constructor(state: SessionState) {
    this.#state = state;
  }

  /** Makes a JavaScript function, or what `F.udf` gave, callable from SQL. It returns a string unless told otherwise. */
  register<const Type extends string | DataType = "string">(
    name: string,
    callback: Callback,
    returnType?: Type,
  ): UserDefinedFunction<ValueOfType<Type>> {
    const udf = userFunctionOf(callback, returnType);
    this.#state.registerFunction(checkText("A function's name", name), udf);
    return udfCaller(name, udf);
  }
}
