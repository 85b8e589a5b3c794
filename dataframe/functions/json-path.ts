import { ARRAY_TOKEN, NULL_TOKEN, OBJECT_TOKEN, TOKEN_SLOTS } from "../../io/formats/json/tape.js";
import { type JsonDocument, ROOT } from "./json-document.js";

const EVERY_ELEMENT = Symbol("[*]");

/** A key, an index, or all the elements of an array. */
type Step = string | number | typeof EVERY_ELEMENT;

/** How a match is written: a string without its quotes, as JSON, or an array as its innermost elements. */
type Style = "bare" | "quoted" | "flat";

/** `undefined` for a path that is malformed or has a wildcard for a key, as neither finds anything in Spark. */
export function parsePath(path: string): Step[] | undefined {
  if (!path.startsWith("$")) return undefined;
  const pattern = /\.\s*([^.[]+)|\['([^'?]+)'\]|\[\s*(\d+)\]|\[\*\]/y;
  const steps: Step[] = [];
  for (pattern.lastIndex = 1; pattern.lastIndex < path.length; ) {
    const match = pattern.exec(path);
    const key = match?.[1] ?? match?.[2];
    if (!match || key === "*") return undefined;
    steps.push(key ?? (match[3] === undefined ? EVERY_ELEMENT : Number(match[3])));
  }
  return steps;
}

/** What a path finds in the document that was read last, or null. */
export function findPath(json: JsonDocument, path: readonly Step[]): string | null {
  /** Adds what `path` finds from `depth` on to `found`, and tells whether there was anything. */
  function visit(token: number, depth: number, style: Style, found: string[]): boolean {
    const kind = json.kindOf(token);
    if (depth === path.length) {
      if (kind === ARRAY_TOKEN && style === "flat") return visitAll(token, depth, style, found) > 0;
      found.push(style === "bare" ? json.textOf(token) : json.print(token));
      return true;
    }
    const step = path[depth];
    if (typeof step === "string") {
      const isWanted = (key: number): boolean =>
        json.tape.textOf(key) === step && json.kindOf(key + TOKEN_SLOTS) !== NULL_TOKEN;
      const keys = kind === OBJECT_TOKEN ? json.keysOf(token) : [];
      return keys.some((key) => isWanted(key) && visit(key + TOKEN_SLOTS, depth + 1, style, found));
    }
    if (kind !== ARRAY_TOKEN) return false;
    const wildcardFollows = path[depth + 1] === EVERY_ELEMENT;
    if (step !== EVERY_ELEMENT) {
      const element = json.elementsOf(token).at(step);
      return element !== undefined && visit(element, depth + 1, wildcardFollows ? "quoted" : style, found);
    }
    const inner: string[] = [];
    const innerStyle = wildcardFollows || style === "flat" ? "flat" : "quoted";
    const matches = visitAll(token, depth + (wildcardFollows ? 2 : 1), innerStyle, inner);
    // Only the outermost wildcard leaves a lone match out of an array.
    if (wildcardFollows || style === "quoted" || matches > 1) found.push(`[${inner.join(",")}]`);
    else if (matches === 1) found.push(inner.join(","));
    return matches > 0;
  }

  function visitAll(array: number, depth: number, style: Style, found: string[]): number {
    return json.elementsOf(array).filter((element) => visit(element, depth, style, found)).length;
  }

  const found: string[] = [];
  return visit(ROOT, 0, "bare", found) ? found.join(" ") : null;
}
