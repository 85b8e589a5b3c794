import { SparkError } from "../../../errors.js";
import { BIGINT, BINARY, STRING } from "../../types/data-type.js";
import { asBuffer } from "../../types/text/value-text.js";
import type { Exact } from "../../types/value.js";
import { type CallSite, scalar, type TypeRule } from "../definition.js";
import { unsignedDigits } from "../math/bases.js";
import { literalAt } from "../steps.js";
import { expectBuildable } from "../string/size-limit.js";
import { mismatch } from "../type-errors.js";
import { applySignature, overloads } from "../type-rules.js";

export const hex = scalar({
  summary: "The hexadecimal digits of an integer, a binary or a string's UTF-8.",
  signature: overloads([
    [[BIGINT], STRING],
    [[BINARY], STRING],
    [[STRING], STRING],
  ]),
  evaluate(value: Exact | string | Uint8Array) {
    if (typeof value === "number" || typeof value === "bigint") return unsignedDigits(value, 16);
    const bytes = typeof value === "string" ? Buffer.from(value) : asBuffer(value);
    expectBuildable(2 * bytes.length, "hex");
    return bytes.toString("hex").toUpperCase();
  },
  resultHint: "string",
  example: ["hex(48879)", "BEEF"],
});

function fromHex(digits: string): Uint8Array | null {
  if (/[^\da-fA-F]/.test(digits)) return null;
  return new Uint8Array(Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, "hex"));
}

export const unhex = scalar({
  summary: "The bytes that hexadecimal digits spell, or null if they are not such digits.",
  signature: [[STRING], BINARY],
  givesNull: true,
  neverFails: true,
  evaluate: fromHex,
  example: ["unhex('6f6B')", "ok"],
});

export const base64 = scalar({
  summary: "A binary in Base64, in lines of 76 characters.",
  signature: [[BINARY], STRING],
  evaluate(bytes) {
    expectBuildable(Math.ceil(1.37 * bytes.length), "base64");
    return asBuffer(bytes)
      .toString("base64")
      .replace(/.{76}(?!$)/g, "$&\r\n");
  },
  example: ["base64('flint')", "ZmxpbnQ="],
});

/** Takes nothing but Base64's own characters. The padding may be left out. */
function fromBase64(text: string): Uint8Array | null {
  const [, digits, padding] = /^([a-zA-Z\d+/]*)(={0,2})$/.exec(text) ?? [];
  if (digits === undefined || digits.length % 4 === 1 || (padding !== "" && text.length % 4 !== 0)) return null;
  return new Uint8Array(Buffer.from(digits, "base64"));
}

function unreadable(text: string, format: string): never {
  const detail = `'${text}' is not valid ${format}. Correct it, or use \`try_to_binary\` to get null.`;
  throw new SparkError("CONVERSION_INVALID_INPUT", detail);
}

export const unbase64 = scalar({
  summary: "The bytes that Base64 text spells. Characters outside its alphabet are skipped.",
  signature: [[STRING], BINARY],
  evaluate: (text) =>
    fromBase64(text.replace(/[^a-zA-Z\d+/=]/g, "").replace(/={3,}$/, "==")) ?? unreadable(text, "base64"),
  example: ["unbase64('ZmxpbnQ=')", "flint"],
});

const READERS = new Map<string, (text: string) => Uint8Array | null>([
  ["hex", fromHex],
  ["base64", (text) => fromBase64(text.replace(/[ \t-\r]|=[^]*/g, (part) => (part[0] === "=" ? part : "")))],
  ["utf-8", (text) => new Uint8Array(Buffer.from(text))],
  ["utf8", (text) => new Uint8Array(Buffer.from(text))],
]);

function formatOf(site: Pick<CallSite, "args">): string {
  const format = literalAt(site, 1);
  return typeof format === "string" ? format.toLowerCase() : "hex";
}

const ofTextAndFormat: TypeRule = (args, context) => ({
  ...applySignature({ signature: [[STRING, STRING], BINARY], optional: 1 }, args, context),
  nullable: true,
});

export const to_binary = scalar({
  summary: "The bytes that a string spells in 'hex' (the default), 'base64' or 'utf-8'.",
  signature(args, context) {
    const signature = ofTextAndFormat(args, context);
    const isText = args.length < 2 || ["string", "void"].includes(args[1].type.kind);
    if (isText && READERS.has(formatOf({ args }))) return signature;
    throw mismatch("INVALID_ARG_VALUE", "the format must be 'hex', 'base64' or 'utf-8'", context);
  },
  constants: [1],
  prepare(site) {
    const format = formatOf(site);
    return (text: string) => READERS.get(format)?.(text) ?? unreadable(text, format);
  },
  resultHint: "binary?",
  example: ["to_binary('b2s=', 'base64')", "ok"],
});

export const try_to_binary = scalar({
  summary: "As `to_binary`, but null where that fails.",
  signature: ofTextAndFormat,
  constants: [1],
  givesNull: true,
  neverFails: true,
  evaluate: (text: string, format: string = "hex") => READERS.get(format.toLowerCase())?.(text) ?? null,
  resultHint: "binary?",
  example: ["try_to_binary('zz') IS NULL", "true"],
});
