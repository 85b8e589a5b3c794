import type { Options } from "../../io/formats/format.js";
import {
  ARRAY_TOKEN,
  ESCAPED_TOKEN,
  FRACTION_TOKEN,
  NEXT,
  NON_FINITE_TOKEN,
  OBJECT_TOKEN,
  STRING_TOKEN,
  type Tape,
  TOKEN_SLOTS,
} from "../../io/formats/json/tape.js";
import { FAILED, JsonTokenizer } from "../../io/formats/json/tokenizer.js";
import { doubleText } from "../../sql/types/text.js";
import { TextBuffer } from "./text-buffer.js";

export const ROOT = 0;

/** What Spark accepts where it looks into JSON with no schema. */
const LOOKUP_OPTIONS: Options = { allowunquotedcontrolchars: "true", allownonnumericnumbers: "false" };

/** The tokens of one JSON text at a time. */
export class JsonDocument {
  readonly tape: Tape;
  private readonly tokenizer: JsonTokenizer;
  private readonly buffer = new TextBuffer(0);

  constructor(options = LOOKUP_OPTIONS) {
    this.tokenizer = new JsonTokenizer(options, false);
    this.tape = this.tokenizer.tape;
  }

  /** Why the last text was not JSON. */
  get problem(): string {
    return this.tokenizer.problem;
  }

  /** Reads the first value, which becomes `ROOT`. As in Spark, whatever follows it is ignored. */
  read(text: string): boolean {
    const { buffer, tokenizer } = this;
    buffer.fill(text);
    tokenizer.reset(buffer.bytes, buffer.end);
    return tokenizer.value(tokenizer.skipSpace(0), 0) !== FAILED;
  }

  kindOf(token: number): number {
    const kind = this.tape.slots[token];
    return kind === ESCAPED_TOKEN ? STRING_TOKEN : kind;
  }

  elementsOf(array: number): number[] {
    const { slots } = this.tape;
    const elements: number[] = [];
    for (let at = array + TOKEN_SLOTS; at < slots[array + NEXT]; at = slots[at + NEXT]) elements.push(at);
    return elements;
  }

  /** The tokens of an object's keys. Each value is the token after its key. */
  keysOf(object: number): number[] {
    const { slots } = this.tape;
    const keys: number[] = [];
    for (let at = object + TOKEN_SLOTS; at < slots[object + NEXT]; at = slots[at + TOKEN_SLOTS + NEXT]) keys.push(at);
    return keys;
  }

  /** A value as compact JSON, with fractions spelled as Java spells doubles. */
  print(token: number): string {
    const { tape } = this;
    switch (this.kindOf(token)) {
      case STRING_TOKEN:
        return JSON.stringify(tape.textOf(token));
      case FRACTION_TOKEN: {
        const value = Number(tape.textOf(token));
        return Number.isFinite(value) ? doubleText(value) : `"${doubleText(value)}"`;
      }
      case NON_FINITE_TOKEN:
        return `"${tape.textOf(token)}"`;
      case ARRAY_TOKEN:
        return `[${this.elementsOf(token)
          .map((element) => this.print(element))
          .join(",")}]`;
      case OBJECT_TOKEN: {
        const members = this.keysOf(token).map((key) => `${this.print(key)}:${this.print(key + TOKEN_SLOTS)}`);
        return `{${members.join(",")}}`;
      }
      default:
        return tape.textOf(token);
    }
  }

  /** A string's own text, or any other value as JSON. */
  textOf(token: number): string {
    return this.kindOf(token) === STRING_TOKEN ? this.tape.textOf(token) : this.print(token);
  }
}
