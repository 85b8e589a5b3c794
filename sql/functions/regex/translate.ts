import {
  type CharacterSet,
  complement,
  complementSource,
  intersection,
  literalSource,
  otherCases,
  propertyMembers,
  setOf,
  setSource,
  shorthandMembers,
  union,
} from "./characters.js";

/** A Java regular expression in JavaScript's terms. */
export interface JavaRegex {
  /** It has the `g` flag, so set `lastIndex` before each use. */
  readonly regex: RegExp;
  /**
   * For each of Java's groups, from 0, its index in a match. They differ because an atomic group takes an index too.
   */
  readonly groups: readonly number[];
  /** Java's number for each named group. */
  readonly names: ReadonlyMap<string, number>;
  /**
   * The groups that a round of a repetition can skip. Java then keeps an earlier round's text, and JavaScript loses it.
   */
  readonly forgetful: ReadonlySet<number>;
}

/** Groups get their indexes once the source is whole. Until then these mark them; no literal is left unescaped. */
const OPENS = "«";
const REFERS = "»";
const MARKS = /([«»])(-?\d+);/g;

const LINE_ENDS = "\\n\\r\\x85\\u2028\\u2029";
const CONTROLS: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r", f: "\f", a: "\x07", e: "\x1b" };

/** Throws a `SyntaxError` for a pattern that is wrong or has no translation. */
export function translateJavaRegex(pattern: string): JavaRegex {
  return new Translator(pattern).translate();
}

class Translator {
  private readonly pattern: string;
  private at = 0;
  private flags = new Set<string>();
  private groupCount = 0;
  private atomicCount = 0;
  private foldsReferences = false;
  private readonly names = new Map<string, number>();
  /** The groups that have surely matched wherever a match has come this far. */
  private matched = new Set<number>();
  private readonly forgetful = new Set<number>();

  constructor(pattern: string) {
    const quoted = (text: string): string => text.replace(/[^]/gu, (one) => `\\x{${one.codePointAt(0)?.toString(16)}}`);
    this.pattern = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (whole, text?: string) =>
      text === undefined ? whole : quoted(text),
    );
  }

  translate(): JavaRegex {
    const marked = this.alternatives();
    if (this.at < this.pattern.length) throw new SyntaxError("a closing parenthesis has no opening one");
    const opened = [...marked.matchAll(MARKS)].filter((mark) => mark[1] === OPENS).map((mark) => Number(mark[2]));
    const indexOf = (group: number): number => opened.indexOf(group) + 1;
    const source = marked.replace(MARKS, (_, mark: string, group: string) => {
      if (mark === OPENS) return "(";
      return `(?:\\${indexOf(Number(group))})`;
    });
    const groups = Array.from({ length: this.groupCount + 1 }, (_, group) => indexOf(group));
    return {
      regex: new RegExp(source, this.foldsReferences ? "giu" : "gu"),
      groups,
      names: this.names,
      forgetful: this.forgetful,
    };
  }

  /** Consumes a match of a sticky expression. */
  private take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.at;
    const match = expected.exec(this.pattern);
    if (match) this.at = expected.lastIndex;
    return match;
  }

  private next(): string {
    const match = this.take(/[^]/uy);
    if (!match) throw new SyntaxError("it ends too early");
    return match[0];
  }

  private skipComments(): void {
    if (this.flags.has("x")) this.take(/(?:[ \t-\r]|#.*)*/y);
  }

  private alternatives(): string {
    const before = new Set(this.matched);
    let source = "";
    let branches = 1;
    for (this.skipComments(); this.at < this.pattern.length && this.pattern[this.at] !== ")"; this.skipComments()) {
      if (this.take(/\|/y)) {
        source += "|";
        branches++;
        this.matched = new Set(before);
      } else source += this.repeatedAtom();
    }
    if (branches > 1) this.matched = before;
    return source;
  }

  private repeatedAtom(): string {
    const groupsBefore = this.groupCount;
    const atom = this.atom();
    this.skipComments();
    const [, count, manner] = this.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
    if (count === undefined) return atom;
    for (let group = groupsBefore + 1; count !== "?" && group <= this.groupCount; group++) {
      if (!this.matched.has(group)) this.forgetful.add(group);
    }
    if (/^(?:[*?]|\{0+\D)/.test(count)) this.forgetGroupsAfter(groupsBefore);
    return manner === "+" ? this.atomic(`(?:${atom})${count}`) : `(?:${atom})${count}${manner}`;
  }

  private forgetGroupsAfter(last: number): void {
    for (let group = last + 1; group <= this.groupCount; group++) this.matched.delete(group);
  }

  /** A look-ahead never gives back what it matched. */
  private atomic(source: string): string {
    const group = -++this.atomicCount;
    return `(?=${OPENS}${group};${source}))${REFERS}${group};`;
  }

  private lineEnds(): string {
    return this.flags.has("d") ? "\\n" : LINE_ENDS;
  }

  private endOfLine(isLast: boolean): string {
    const outsidePair = this.flags.has("d") ? "" : "(?!(?<=\\r)\\n)";
    const ending = `(?:${this.flags.has("d") ? "" : "\\r\\n|"}[${this.lineEnds()}])`;
    return outsidePair + (isLast ? `(?=${ending}?$)` : `(?=${ending}|$)`);
  }

  private atom(): string {
    const character = this.next();
    switch (character) {
      case "(":
        return this.group();
      case "[": {
        const { set, negated } = this.characterClass();
        return negated ? complementSource(set) : setSource(set);
      }
      case "\\":
        return this.escape();
      case ".":
        return this.flags.has("s") ? "[^]" : `[^${this.lineEnds()}]`;
      case "^":
        return this.flags.has("m") ? `(?<![^${this.lineEnds()}])(?!(?<=\\r)\\n|$)` : "^";
      case "$":
        return this.endOfLine(!this.flags.has("m"));
      default:
        if ("*+?{".includes(character)) throw new SyntaxError(`'${character}' has nothing to repeat`);
        return this.literal(character);
    }
  }

  private literal(character: string): string {
    const members = this.range(character, character);
    return members === literalSource(character) ? members : `[${members}]`;
  }

  private range(first: string, last: string): string {
    const members = first === last ? literalSource(first) : `${literalSource(first)}-${literalSource(last)}`;
    if (!this.flags.has("i")) return members;
    const unicode = this.flags.has("u") || this.flags.has("U");
    return members + otherCases(first.codePointAt(0) ?? 0, last.codePointAt(0) ?? 0, unicode);
  }

  private group(): string {
    const outerFlags = this.flags;
    const [, on, off = "", ending] = this.take(/\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y) ?? [];
    if (ending !== undefined) this.flags = new Set([...outerFlags, ...on].filter((flag) => !off.includes(flag)));
    if (ending === ")") return "";
    const kind = ending === ":" ? "?:" : this.take(/\?(?:[=!>]|<[=!])/y)?.[0];
    const groupsBefore = this.groupCount;
    const opening = kind === undefined ? this.capture() : `(${kind}`;
    const body = this.alternatives();
    if (!this.take(/\)/y)) throw new SyntaxError("a group is not closed");
    this.flags = outerFlags;
    if (kind === undefined) this.matched.add(groupsBefore + 1);
    else if (kind.endsWith("!")) this.forgetGroupsAfter(groupsBefore);
    return kind === "?>" ? this.atomic(body) : `${opening}${body})`;
  }

  private capture(): string {
    const name = this.take(/\?<([a-zA-Z][a-zA-Z0-9]*)>/y)?.[1];
    this.groupCount++;
    if (name !== undefined) this.names.set(name, this.groupCount);
    return `${OPENS}${this.groupCount};`;
  }

  private escape(): string {
    const anchor = this.take(/[AbBRzZ]/y)?.[0];
    if (anchor === "A") return "^";
    if (anchor === "z") return "$";
    if (anchor === "Z") return this.endOfLine(true);
    if (anchor === "R") return `(?:\\r\\n|[${shorthandMembers("v", false)}])`;
    if (anchor !== undefined) return this.wordBoundary(anchor === "b");
    const group = this.referencedGroup();
    if (group !== undefined) {
      // Such a reference fails in Java and matches the empty string in JavaScript, which has no way to tell.
      if (!this.matched.has(group)) {
        throw new SyntaxError(`a reference to group ${group}, which may not have matched, is not supported`);
      }
      this.foldsReferences ||= this.flags.has("i");
      return `${REFERS}${group};`;
    }
    const set = this.escapedSet();
    if (!set) return this.literal(this.escapedCharacter());
    return set.members === "" ? set.others[0] : setSource(set);
  }

  private wordBoundary(holds: boolean): string {
    // As on Java 17, any letter is part of a word here, though `\w` takes only ASCII.
    const word = this.flags.has("U") ? `[${shorthandMembers("w", true)}]` : "[\\p{L}\\p{Nd}\\p{Mn}_]";
    return `(?${holds ? "=" : "!"}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  }

  private referencedGroup(): number | undefined {
    const name = this.take(/k<(\w+)>/y)?.[1];
    if (name !== undefined && !this.names.has(name)) throw new SyntaxError(`no group is called ${name}`);
    if (name !== undefined) return this.names.get(name);
    let digits = this.take(/[1-9]/y)?.[0];
    if (digits === undefined) return undefined;
    // A further digit belongs to the number only if there are that many groups.
    while (/\d/.test(this.pattern[this.at] ?? "") && Number(digits + this.pattern[this.at]) <= this.groupCount) {
      digits += this.next();
    }
    return Number(digits);
  }

  private escapedSet(): CharacterSet | undefined {
    const match = this.take(/[dwshvDWSHV]|[pP](?:\{([\w=]+)\}|(\w))/y);
    if (!match) return undefined;
    const letter = match[0][0];
    const name = match[1] ?? match[2];
    const members = name ? propertyMembers(name) : shorthandMembers(letter.toLowerCase(), this.flags.has("U"));
    if (members === undefined) throw new SyntaxError(`the character property ${name} is not supported`);
    return letter === letter.toLowerCase() ? setOf(members) : complement(setOf(members));
  }

  private escapedCharacter(): string {
    const pair = this.take(/u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return String.fromCharCode(Number.parseInt(pair[1], 16), Number.parseInt(pair[2], 16));
    const hex = this.take(/x\{([\da-fA-F]{1,5}|10[\da-fA-F]{4})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})/y);
    if (hex) return String.fromCodePoint(Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16));
    const octal = this.take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return String.fromCharCode(Number.parseInt(octal[1], 8));
    const character = this.next();
    if (character === "c") return String.fromCharCode(this.next().charCodeAt(0) ^ 64);
    if (!/[a-zA-Z0-9]/.test(character)) return character;
    if (character in CONTROLS) return CONTROLS[character];
    throw new SyntaxError(`the escape \\${character} is not supported`);
  }

  private characterClass(): { set: CharacterSet; negated: boolean } {
    const negated = this.take(/\^/y) !== null;
    let set = this.classItems();
    while (this.take(/&&/y)) set = intersection(set, this.classItems());
    this.next();
    return { set, negated };
  }

  /** The first item may be `]`. */
  private classItems(): CharacterSet {
    let set = setOf("");
    this.skipComments();
    do {
      set = union(set, this.classItem());
      this.skipComments();
    } while (!this.take(/(?=\]|&&)/y));
    return set;
  }

  private classItem(): CharacterSet {
    let first = this.next();
    if (first === "[") {
      const { set, negated } = this.characterClass();
      return negated ? complement(set) : set;
    }
    if (first === "\\") {
      const set = this.escapedSet();
      if (set) return set;
      first = this.escapedCharacter();
    }
    if (!this.take(/-(?![[\]])/y)) return setOf(this.range(first, first));
    return setOf(this.range(first, this.take(/\\/y) ? this.escapedCharacter() : this.next()));
  }
}
