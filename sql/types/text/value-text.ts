import type { DataType } from "../data-type.js";
import { decimalText } from "../decimal.js";
import { calendarIntervalText, dayTimeText, yearMonthText } from "../interval/print.js";
import type { Exact, MapValue, Value } from "../value.js";
import { zoneOf } from "../zone.js";
import { dateText, timestampText } from "./datetime-text.js";
import { doubleText, floatText, scientificDecimalText } from "./number-text.js";

/** Where a cast to a string and `show()` differ. */
export interface TextStyle {
  readonly timeZone: string;
  readonly nullText: string;
  readonly plainDecimals: boolean;
  readonly binaryText: (bytes: Uint8Array) => string;
}

export function printerOf(type: DataType, style: TextStyle): (value: Value) => string {
  const print = presentPrinterOf(type, style) as (value: Value) => string;
  return (value) => (value === null ? style.nullText : print(value));
}

function presentPrinterOf(type: DataType, style: TextStyle): (value: never) => string {
  switch (type.kind) {
    case "float":
      return floatText;
    case "double":
      return doubleText;
    case "decimal": {
      const print = style.plainDecimals ? decimalText : scientificDecimalText;
      return (value: Exact) => print(value, type.scale);
    }
    case "binary":
      return style.binaryText;
    case "date":
      return dateText;
    case "timestamp": {
      const zone = zoneOf(style.timeZone);
      return (micros: Exact) => timestampText(zone.toLocal(micros));
    }
    case "timestamp_ntz":
      return timestampText;
    case "yearMonth":
      return (months: number) => yearMonthText(months, type);
    case "dayTime":
      return (micros: Exact) => dayTimeText(micros, type);
    case "interval":
      return calendarIntervalText;
    case "array": {
      const print = printerOf(type.element, style);
      return (elements: readonly Value[]) => `[${elements.map(print).join(", ")}]`;
    }
    case "map": {
      const printKey = printerOf(type.key, style);
      const printValue = printerOf(type.value, style);
      return ({ keys, values }: MapValue) =>
        `{${keys.map((key, i) => `${printKey(key)} -> ${printValue(values[i])}`).join(", ")}}`;
    }
    case "struct": {
      const printers = type.fields.map((one) => printerOf(one.type, style));
      return (fields: readonly Value[]) => `{${printers.map((print, i) => print(fields[i])).join(", ")}}`;
    }
    default:
      return String;
  }
}

/** A view of the same memory, for its ways of decoding. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
