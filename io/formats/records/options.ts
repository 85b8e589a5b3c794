import { SparkError } from "../../../errors.js";
import { encodingNamed } from "../../text/encoding.js";
import type { Options } from "../format.js";

/** `name` is spelled as in Spark's manual, which is how an error shows it. */
export function textOption(options: Options, name: string): string | undefined {
  return options[name.toLowerCase()];
}

export function flagOption(options: Options, name: string, otherwise: boolean): boolean {
  return choiceOption(options, name, ["true", "false"], `${otherwise}`) === "true";
}

export function choiceOption<Choice extends string>(
  options: Options,
  name: string,
  choices: readonly Choice[],
  otherwise: Choice,
): Choice {
  const value = textOption(options, name) ?? otherwise;
  const choice = choices.find((one) => one.toLowerCase() === value.toLowerCase());
  if (choice === undefined) throw invalidOption(name, value, `one of ${choices.join(", ")}`);
  return choice;
}

export function countOption(options: Options, name: string): number | undefined {
  const value = textOption(options, name);
  if (value !== undefined && !/^\d+$/.test(value)) throw invalidOption(name, value, "a whole number");
  return value === undefined ? undefined : Number(value);
}

export function encodingOption(options: Options): string | undefined {
  const name = options.encoding ?? options.charset;
  return name === undefined ? undefined : encodingNamed(name);
}

/** For readers that take any of the usual line ends, and no other. */
export function checkUsualLineSeparator({ linesep }: Options): void {
  if (linesep === undefined || /^(?:\n|\r\n?)$/.test(linesep)) return;
  throw invalidOption("lineSep", linesep, "\\n, \\r\\n or \\r");
}

export function invalidOption(name: string, value: string, wanted: string): SparkError {
  return new SparkError("INVALID_OPTION_VALUE", `The option \`${name}\` is ${JSON.stringify(value)}. Use ${wanted}.`);
}
