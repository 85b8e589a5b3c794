/** Java's sets of characters, in the syntax of JavaScript's `u` flag. */

/** Source that matches the one character, inside a class or outside. */
export function literalSource(character: string): string {
  return /^\w$/.test(character) ? character : `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

/** What one character may be: the members of a class, or any of some expressions that a class cannot hold. */
export interface CharacterSet {
  readonly members: string;
  readonly others: readonly string[];
}

export function setOf(members: string): CharacterSet {
  return { members, others: [] };
}

export function setSource({ members, others }: CharacterSet): string {
  // The look-ahead keeps overlapping alternatives from being tried again.
  return others.length === 0 ? `[${members}]` : `(?:(?=${[`[${members}]`, ...others].join("|")})[^])`;
}

export function union(a: CharacterSet, b: CharacterSet): CharacterSet {
  return { members: a.members + b.members, others: [...a.others, ...b.others] };
}

export function intersection(a: CharacterSet, b: CharacterSet): CharacterSet {
  return { members: "", others: [`(?=${setSource(a)})${setSource(b)}`] };
}

export function complementSource(set: CharacterSet): string {
  return set.others.length === 0 ? `[^${set.members}]` : `(?:(?!${setSource(set)})[^])`;
}

export function complement(set: CharacterSet): CharacterSet {
  return { members: "", others: [complementSource(set)] };
}

const WHITESPACE = " \\t-\\r";

const SHORTHANDS: Readonly<Record<string, string>> = {
  d: "0-9",
  w: "\\w",
  s: WHITESPACE,
  h: " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000",
  v: "\\n-\\r\\x85\\u2028\\u2029",
};

const UNICODE_SHORTHANDS: Readonly<Record<string, string>> = {
  d: "\\p{Nd}",
  w: "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}",
  s: "\\p{White_Space}",
};

/** The members of `\d` and its like, by the lower-case letter. */
export function shorthandMembers(letter: string, unicode: boolean): string | undefined {
  return (unicode ? UNICODE_SHORTHANDS[letter] : undefined) ?? SHORTHANDS[letter];
}

const NAMED = new Map([
  ["Lower", "a-z"],
  ["Upper", "A-Z"],
  ["ASCII", "\\x00-\\x7f"],
  ["Alpha", "a-zA-Z"],
  ["Digit", "0-9"],
  ["Alnum", "a-zA-Z0-9"],
  ["Punct", "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e"],
  ["Graph", "\\x21-\\x7e"],
  ["Print", "\\x20-\\x7e"],
  ["Blank", " \\t"],
  ["Cntrl", "\\x00-\\x1f\\x7f"],
  ["XDigit", "0-9a-fA-F"],
  ["Space", WHITESPACE],
  ["javaLowerCase", "\\p{Lowercase}"],
  ["javaUpperCase", "\\p{Uppercase}"],
  ["javaLetter", "\\p{L}"],
  ["javaDigit", "\\p{Nd}"],
  ["javaLetterOrDigit", "\\p{L}\\p{Nd}"],
  ["IsDigit", "\\p{Nd}"],
  ["IsWhiteSpace", "\\p{White_Space}"],
]);

function isValidClass(members: string): boolean {
  try {
    return new RegExp(`[${members}]`, "u").unicode;
  } catch {
    return false;
  }
}

/** The members of `\p{name}`: a POSIX class, a category, a script or a binary property. */
export function propertyMembers(name: string): string | undefined {
  const bare = name.replace(/^Is/, "");
  return NAMED.get(name) ?? [`\\p{${bare}}`, `\\p{Script=${bare.replace(/^script=/, "")}}`].find(isValidClass);
}

/** The other cases of the characters from `first` to `last`. Java folds only ASCII unless it is told otherwise. */
export function otherCases(first: number, last: number, unicode: boolean): string {
  const LAST_CASED = 0x1e943;
  let members = "";
  for (let code = first; code <= Math.min(last, unicode ? LAST_CASED : 0x7f); code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && other.length === character.length) members += literalSource(other);
    }
  }
  return members;
}
