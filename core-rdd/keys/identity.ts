import { SparkError } from "../../errors.js";

/** A text that two keys share exactly when they are equal by value. */
export function keyText(key: unknown): string {
  switch (typeof key) {
    case "string":
      return `s${key.length}:${key}`;
    case "number":
      return `n${key};`;
    case "bigint":
      return `b${key};`;
    case "boolean":
      return key ? "t" : "f";
    case "undefined":
      return "u";
    case "object":
      return key === null ? "z" : objectText(key);
    default:
      throw notAKey(typeof key);
  }
}

function objectText(key: object): string {
  if (Array.isArray(key)) {
    let text = "[";
    for (let i = 0; i < key.length; i++) text += keyText(key[i]);
    return `${text}]`;
  }
  if (key instanceof Date) return `d${key.getTime()};`;
  if (ArrayBuffer.isView(key)) {
    return `x${key.byteLength}:${Buffer.from(key.buffer, key.byteOffset, key.byteLength).toString("latin1")}`;
  }
  if (key instanceof Set) return `S${[...key].map(keyText).sort().join("")}]`;
  if (key instanceof Map) return `M${[...key].map(keyText).sort().join("")}]`;
  if (key instanceof URL || key instanceof RegExp) return `r${keyText(String(key))}`;
  const names = Object.keys(key).sort();
  if (names.length === 0 && !isRecord(key)) throw notAKey(key.constructor.name);
  let text = "{";
  for (const name of names) text += keyText(name) + keyText((key as Record<string, unknown>)[name]);
  return `${text}}`;
}

function isRecord(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

function notAKey(kind: string): SparkError {
  return new SparkError(
    "INVALID_KEY",
    `A ${kind} cannot be a key. Use numbers, strings, bigints, booleans, null, dates, or arrays and objects of those.`,
  );
}
