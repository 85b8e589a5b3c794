import { Buffer } from "node:buffer";
import { type DataType, isFloating, isNumeric, type StructType } from "../../../sql/types/data-type.js";
import type { MapValue, Value, ValueSettings } from "../../../sql/types/value.js";
import type { FileWriter, Options, WriteRequest } from "../format.js";
import { lineWriter } from "../records/line-writer.js";
import { flagOption } from "../records/options.js";
import { notationOf, scalarPrinter } from "../records/scalar-text.js";
import { checkColumnTypes } from "../records/schema.js";
import { isJsonType } from "./open.js";

type Printer = (value: Value) => string;

export function prepareJsonWrite({ schema, options, settings }: WriteRequest): FileWriter {
  checkColumnTypes("JSON", schema, isJsonType, "Cast it to a string first.");
  return lineWriter({ extension: ".json", print: jsonPrinter(schema, options, settings) }, options);
}

/** Prints one value on one line. */
export function jsonPrinter(root: DataType, options: Options, settings: ValueSettings): Printer {
  const notation = notationOf(options, settings);
  const omitsNulls = flagOption(options, "ignoreNullFields", true);

  function printerOf(type: DataType): Printer {
    const print = presentPrinter(type);
    return (value) => (value === null ? "null" : print(value));
  }

  function presentPrinter(type: DataType): Printer {
    switch (type.kind) {
      case "string":
        return (value) => JSON.stringify(value);
      case "binary":
        return (value) => `"${Buffer.from(value as Uint8Array).toString("base64")}"`;
      case "struct":
        return structPrinter(type);
      case "array": {
        const print = printerOf(type.element);
        return (value) => `[${(value as readonly Value[]).map((element) => print(element)).join(",")}]`;
      }
      case "map": {
        const [printKey, print] = [scalarPrinter(type.key, notation), printerOf(type.value)];
        return (value) => {
          const { keys, values } = value as MapValue;
          return `{${keys.map((key, i) => `${JSON.stringify(printKey(key))}:${print(values[i])}`).join(",")}}`;
        };
      }
      default:
        return literalPrinter(type, scalarPrinter(type, notation));
    }
  }

  function structPrinter({ fields }: StructType): Printer {
    const names = fields.map(({ name }) => `${JSON.stringify(name)}:`);
    const printers = fields.map(({ type }) => printerOf(type));
    return (value) => {
      const members = value as readonly Value[];
      let text = "";
      for (let i = 0; i < printers.length; i++) {
        if (members[i] !== null || !omitsNulls) text += (text === "" ? "" : ",") + names[i] + printers[i](members[i]);
      }
      return `{${text}}`;
    };
  }

  return printerOf(root);
}

/** Whatever JSON has no literal for goes in quotes. */
function literalPrinter(type: DataType, print: Printer): Printer {
  if (isFloating(type)) return (value) => (Number.isFinite(value) ? print(value) : `"${print(value)}"`);
  return isNumeric(type) || type.kind === "boolean" ? print : (value) => JSON.stringify(print(value));
}
