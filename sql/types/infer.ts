/** The types of JavaScript values that come with no schema. */
import { SparkError } from "../../errors.js";
import {
  arrayType,
  BIGINT,
  type DataType,
  decimalType,
  field,
  INT,
  MAX_PRECISION,
  mapType,
  type SimpleKind,
  structType,
} from "./data-type.js";
import { fitsInt64 } from "./exact.js";
import { fromUser } from "./user/from-user.js";
import { describe, fieldPath, isBytes, isDate, isMap, isRecord, listOf, placeText } from "./user/recognise.js";
import type { Value } from "./value.js";

type Kind = SimpleKind | "decimal" | "array" | "map" | "struct";

/** What all the values at one place have shown so far. */
interface Shape {
  readonly path: string;
  readonly depth: number;
  kind: Kind;
  /** An integer outside 32 bits was seen. */
  wide: boolean;
  /** A `bigint` that a double would round. */
  inexact?: bigint;
  /** A struct's fields, a map's key and value, or an array's element. */
  readonly parts: Map<string, Shape>;
}

const NUMBERS: readonly Kind[] = ["bigint", "decimal", "double"];
const DEEPEST = 200;

/** The type that holds every value. Objects give a struct with fields in the order in which their keys first appear. */
export function inferType(values: Iterable<unknown>, path = ""): DataType {
  const shape = newShape(path, 0);
  for (const value of values) observe(shape, value);
  return typeOf(shape, BIGINT);
}

/** As `inferType` for one value, but an integer is an INT where it fits. */
export function literalOfUserValue(value: unknown): { type: DataType; value: Value } {
  const shape = newShape("", 0);
  observe(shape, value);
  const type = typeOf(shape, INT);
  // No inferred type depends on the zone: a Date is always an instant.
  return { type, value: fromUser(type, { timeZone: "UTC" })(value) };
}

function newShape(path: string, depth: number): Shape {
  return { path, depth, kind: "void", wide: false, parts: new Map() };
}

function partOf(shape: Shape, name: string): Shape {
  let part = shape.parts.get(name);
  if (!part) {
    if (shape.depth >= DEEPEST) {
      const detail = `A value is nested more than ${DEEPEST} levels deep. Check that no object contains itself.`;
      throw new SparkError("CANNOT_INFER_TYPE_FOR_FIELD", detail);
    }
    part = newShape(shape.kind === "array" ? `${shape.path}[]` : fieldPath(shape.path, name), shape.depth + 1);
    shape.parts.set(name, part);
  }
  return part;
}

function observe(shape: Shape, value: unknown): void {
  if (value === null || value === undefined) return;
  const kind = kindOf(value, shape.path);
  if (kind !== shape.kind) shape.kind = mergeKinds(shape, kind, value);
  if (typeof value === "number") {
    if (value !== (value | 0)) shape.wide = true;
  } else if (typeof value === "bigint") {
    if (value !== BigInt.asIntN(32, value)) shape.wide = true;
    if (!Number.isFinite(Number(value)) || BigInt(Number(value)) !== value) shape.inexact = value;
  } else if (kind === "struct") {
    const record = value as Record<string, unknown>;
    for (const name of Object.keys(record)) observe(partOf(shape, name), record[name]);
  } else if (kind === "array") {
    const element = partOf(shape, "element");
    for (const one of listOf(value) ?? []) observe(element, one);
  } else if (kind === "map") {
    for (const [key, one] of value as Map<unknown, unknown>) {
      observe(partOf(shape, "key"), key);
      observe(partOf(shape, "value"), one);
    }
  }
}

function kindOf(value: unknown, path: string): Kind {
  if (typeof value === "string") return "string";
  if (typeof value === "number") return Number.isSafeInteger(value) ? "bigint" : "double";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "bigint") return fitsInt64(value) ? "bigint" : "decimal";
  if (isRecord(value)) return "struct";
  if (isDate(value)) return "timestamp";
  if (isBytes(value)) return "binary";
  if (isMap(value)) return "map";
  if (listOf(value)) return "array";
  throw new SparkError(
    "CANNOT_INFER_TYPE_FOR_FIELD",
    `The value ${describe(value)}${placeText(path)} has no SQL type. ` +
      "Use a number, bigint, string, boolean, Date, Uint8Array, array, Map or plain object.",
  );
}

function mergeKinds({ kind: known, path }: Shape, kind: Kind, value: unknown): Kind {
  if (known === "void") return kind;
  if (NUMBERS.includes(known) && NUMBERS.includes(kind)) {
    return NUMBERS[Math.max(NUMBERS.indexOf(known), NUMBERS.indexOf(kind))];
  }
  throw new SparkError(
    "CANNOT_MERGE_TYPE",
    `The value ${describe(value)}${placeText(path)} is of type ${kind.toUpperCase()}, but earlier ones are of type ` +
      `${known.toUpperCase()}. Convert them to one type, or give a schema.`,
  );
}

function typeOf(shape: Shape, smallInteger: DataType): DataType {
  const partType = (name: string): DataType => typeOf(partOf(shape, name), smallInteger);
  if (shape.kind === "double" && shape.inexact !== undefined) {
    throw new SparkError(
      "CANNOT_MERGE_TYPE",
      `The value ${shape.inexact}${placeText(shape.path)} is among DOUBLE values, and a DOUBLE would round it. Give a schema.`,
    );
  }
  switch (shape.kind) {
    case "bigint":
      return shape.wide ? BIGINT : smallInteger;
    case "decimal":
      return decimalType(MAX_PRECISION, 0);
    case "array":
      return arrayType(partType("element"));
    case "map":
      return mapType(partType("key"), partType("value"));
    case "struct":
      return structType([...shape.parts.keys()].map((name) => field(name, partType(name))));
    default:
      return { kind: shape.kind };
  }
}
