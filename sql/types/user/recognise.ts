import { inspect, types } from "node:util";

export const isDate: (value: unknown) => value is Date = types.isDate;
export const isBytes: (value: unknown) => value is Uint8Array = types.isUint8Array;

export function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return types.isMap(value);
}

/** The elements of an array or a typed array. */
export function listOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  return types.isTypedArray(value) ? Array.from<unknown>(value) : undefined;
}

/** An object whose properties are its content: not an array, a `Set`, a promise or the like. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  return (
    Object.getPrototypeOf(value) === Object.prototype || Object.prototype.toString.call(value) === "[object Object]"
  );
}

/** A short form of any value, for an error. */
export function describe(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 5, maxStringLength: 80, breakLength: Infinity });
}

/** ` in `a.b``, or nothing for a value that stands alone. */
export function placeText(path: string): string {
  return path === "" ? "" : ` in \`${path}\``;
}

export function fieldPath(path: string, name: string): string {
  return path === "" ? name : `${path}.${name}`;
}
