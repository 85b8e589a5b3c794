// Between the values of drivers and those of the engine. Times never pass through a Date, which has no microseconds.
import { SparkError } from "../../errors.js";
import { canCast, casterOf } from "../../sql/types/cast.js";
import {
  type DataType,
  type DecimalType,
  decimalType,
  MAX_PRECISION,
  STRING,
  typeName,
} from "../../sql/types/data-type.js";
import { decimalText } from "../../sql/types/decimal.js";
import { dateText, parseDate, parseTimestamp, parseTimestampNtz, timestampText } from "../../sql/types/text.js";
import type { Exact, Value, ValueSettings } from "../../sql/types/value.js";
import { UTC, type Zone, zoneOf } from "../../sql/types/zone.js";
import type { Cell, Column, Product } from "./dialect.js";

type Decode = (nonNull: Cell) => Value | undefined;

/** PostgreSQL's endless dates, as Spark reads them. */
const ENDLESS = new Map([
  ["infinity", "9999-12-31 23:59:59.999"],
  ["-infinity", "0001-01-01 00:00:00"],
]);

/** The nearest decimal type. One with too many digits gives up those after the point first. */
export function boundedDecimal(precision: number, scale: number): DecimalType {
  const excess = Math.max(precision - MAX_PRECISION, 0);
  return decimalType(precision - excess, Math.max(scale - excess, 0));
}

function zoneFor({ isWallClock }: Column, { timeZone }: ValueSettings): Zone {
  return isWallClock ? zoneOf(timeZone) : UTC;
}

/** Gives a cell's value, or an error that names the column. With `zeroIsNull`, MySQL's `0000-00-00` is null. */
export function decoderOf(column: Column, settings: ValueSettings, zeroIsNull: boolean): (cell: Cell) => Value {
  const decode = decoderFor(column.type, column, settings);
  const dropsZeros = zeroIsNull && column.hasZeroDates === true;
  return (cell) => {
    if (cell === null || (dropsZeros && String(cell).startsWith("0000"))) return null;
    const value = decode(cell);
    if (value !== undefined) return value;
    const advice = column.hasZeroDates ? ", or read zero dates as null with zeroDateTimeBehavior=CONVERT_TO_NULL" : "";
    throw new SparkError(
      "CAST_INVALID_INPUT",
      `The column \`${column.name}\` holds ${JSON.stringify(String(cell).slice(0, 60))}, which is not of type ` +
        `${typeName(column.type)}. Give it another type, such as STRING, with the option \`customSchema\`${advice}.`,
    );
  };
}

function textOf(cell: Cell): string {
  return cell instanceof Uint8Array ? Buffer.from(cell).toString() : String(cell);
}

function decoderFor(type: DataType, column: Column, settings: ValueSettings): Decode {
  const temporal = (parse: (text: string) => Value | undefined): Decode => {
    // A number could count seconds, milliseconds or days, so it is never guessed at.
    return (cell) =>
      typeof cell === "string" ? parse(column.isTime ? `1970-01-01 ${cell}` : inIsoYears(cell)) : undefined;
  };
  switch (type.kind) {
    case "string":
      return (cell) => (Array.isArray(cell) ? JSON.stringify(cell) : textOf(cell));
    case "binary":
      return (cell) => (cell instanceof Uint8Array ? cell : Buffer.from(String(cell)));
    case "date":
      return temporal(parseDate);
    case "timestamp_ntz":
      return temporal((text) => parseTimestampNtz(text));
    case "timestamp": {
      const zone = zoneFor(column, settings);
      return temporal((text) => parseTimestamp(text, zone));
    }
    case "array": {
      const element = decoderFor(type.element, column, settings);
      return (cell) => {
        if (!Array.isArray(cell)) return undefined;
        const isTooDeep = type.element.kind !== "array" && cell.some((one) => Array.isArray(one));
        const values = cell.map((one: Cell) => (one === null ? null : element(one)));
        return isTooDeep || values.includes(undefined) ? undefined : (values as Value[]);
      };
    }
    default:
      return numberDecoder(type, settings);
  }
}

function numberDecoder(type: DataType, settings: ValueSettings): Decode {
  if (!canCast(STRING, type, "try")) return () => undefined;
  const cast = casterOf(STRING, type, "try", settings);
  const fromText: Decode = (cell) => cast(textOf(cell)) ?? undefined;
  switch (type.kind) {
    case "boolean":
      return (cell) => {
        if (cell instanceof Uint8Array) return cell.some((byte) => byte !== 0);
        return typeof cell === "number" ? cell !== 0 : fromText(cell);
      };
    case "double":
      return (cell) => (typeof cell === "number" ? cell : fromText(cell));
    case "int":
    case "bigint":
      return (cell) => (typeof cell === "number" && cell === (cell | 0) ? cell | 0 : fromText(cell));
    default:
      return fromText;
  }
}

/** PostgreSQL counts years before the first as BC, and has no year 0. */
function inIsoYears(text: string): string {
  if (!text.endsWith(" BC")) return ENDLESS.get(text) ?? text;
  return text.slice(0, -3).replace(/^\d+/, (year) => `-${String(Number(year) - 1).padStart(4, "0")}`);
}

function inEraYears(text: string): string {
  if (!/^(-|0000)/.test(text)) return text.replace(/^\+/, "");
  return `${text.replace(/^-?\d+/, (year) => String(1 - Number(year)).padStart(4, "0"))} BC`;
}

/** Gives the cell that stands for a value of `type` in the column. */
export function encoderOf(
  type: DataType,
  column: Column,
  product: Product,
  settings: ValueSettings,
): (value: Value) => Cell {
  const encode = encoderFor(type, column, product, settings);
  return (value) => (value === null ? null : encode(value));
}

function encoderFor(
  type: DataType,
  column: Column,
  product: Product,
  settings: ValueSettings,
): (nonNull: Value) => Cell {
  const years = product === "postgresql" ? inEraYears : (text: string): string => text;
  switch (type.kind) {
    case "boolean":
      return Number;
    case "bigint":
      // MySQL's driver sends every number as a double.
      return product === "mysql" ? String : (value) => value as Exact;
    case "float":
    case "double":
      return (value) => floatingCell(value as number, column, product);
    case "decimal":
      return (value) => decimalText(value as Exact, type.scale);
    case "date":
      return (value) => years(dateText(value as number));
    case "timestamp":
    case "timestamp_ntz": {
      const [from, to] = [type.kind === "timestamp" ? UTC : zoneOf(settings.timeZone), zoneFor(column, settings)];
      const isAsItIs = type.kind === "timestamp_ntz" && (column.isWallClock || column.type.kind !== "timestamp");
      const local = (micros: Exact): Exact => (isAsItIs ? micros : to.toLocal(from.toInstant(micros)));
      return (value) => years(timestampText(local(value as Exact))).replace(column.isTime ? /^\S+ / : /^/, "");
    }
    case "array": {
      const element = encoderOf(type.element, column, product, settings);
      return (value) => (value as readonly Value[]).map(element);
    }
    case "binary":
      return (value) => Buffer.from(value as Uint8Array);
    case "string":
      return (value) => {
        // SQLite's driver would cut the text there, and PostgreSQL has no such character.
        if (product !== "mysql" && (value as string).includes("\0"))
          throw unstorable("the character U+0000", column, product);
        return value as string;
      };
    default:
      return (value) => value as number;
  }
}

function floatingCell(value: number, column: Column, product: Product): Cell {
  if (product === "mysql" && !Number.isFinite(value)) throw unstorable(String(value), column, product);
  if (product === "postgresql" && Object.is(value, -0)) return "-0";
  // SQLite would store NaN as a null.
  return Number.isNaN(value) ? "NaN" : value;
}

function unstorable(what: string, { name }: Column, product: Product): SparkError {
  return new SparkError(
    "FAILED_JDBC.UNCLASSIFIED",
    `\`${name}\` holds ${what}, which ${product} cannot store. Replace it before writing.`,
  );
}
