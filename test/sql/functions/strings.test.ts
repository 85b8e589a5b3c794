import { describe, expect, it } from "vitest";
import { outcome } from "./constants.js";

describe("strings and collections give what Spark gives", () => {
  it.each([
    ["substring('a😀b', -2, 1)", "😀 string"],
    ["substring('hello', -7, 4)", "he string"],
    ["trim(BOTH '😀' FROM '😀a😀')", "a string"],
    ["split('a,b,', ',')", "[a, b, ] array<string>"],
    ["split('abc', '', 2)", "[a, bc] array<string>"],
    ["split('ab', 'x*')", "[a, b, ] array<string>"],
    ["'a\\nb' LIKE 'a_b'", "true boolean"],
    ["'a%' LIKE 'a/%' ESCAPE '/'", "true boolean"],
    ["'a' LIKE r'\\a'", "INVALID_FORMAT.ESC_IN_THE_MIDDLE"],
    ["'a\\n' RLIKE 'a$'", "true boolean"],
    ["regexp_extract('ab', '(a)', 2)", "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX"],
    ["regexp_extract('ab', '(', 1)", "INVALID_PARAMETER_VALUE.PATTERN"],
    ["element_at(map(1, 'a'), '1')", "DATATYPE_MISMATCH.MAP_FUNCTION_DIFF_TYPES"],
    ["transform(array(1), 0)", "[0] array<int>"],
  ])("%s is %s", (sql, expected) => expect(outcome(sql)).toBe(expected));

  it("never narrows a key into one that the map has", () => {
    expect(outcome("element_at(map(1, 'a'), 1.5D)")).toBe("null string");
  });

  it("rejects a LIKE pattern of many wildcards without backtracking", () => {
    expect(outcome(`repeat('a', 5000) LIKE '${"%a_".repeat(40)}%b'`)).toBe("false boolean");
  });
});

describe("Java's regular expressions", () => {
  it.each([
    ["a(?i:b)c", "aBC aBc", "aBc"],
    ["(?i)é", "É", ""],
    ["(?iu)é", "É", "É"],
    ["[a-z&&[^aeiou]]+", "aebcd", "bcd"],
    ["[^a[0-9]]+", "a1xy", "xy"],
    ["[]a]+", "x]a", "]a"],
    ["[\\w-.]+", "!a-b.c", "a-b.c"],
    ["a*+a", "aaa", ""],
    ["(?>a|ab)c", "abc ac", "ac"],
    ["\\Qa.b\\E+", "a.bb", "a.bb"],
    ["\\p{Alpha}+", "éab", "ab"],
    ["\\p{IsGreek}+", "aαβ", "αβ"],
    ["(?x) a b # c", "ab", "ab"],
    ["(?<n>a)\\k<n>", "baa", "aa"],
    ["(a)\\11", "aa1", "aa1"],
    ["\\bé\\w*", "a éb", "éb"],
  ])("%s finds in %s the text '%s'", (pattern, text, expected) => {
    expect(outcome(`regexp_extract('${text}', r'${pattern}', 0)`)).toBe(`${expected} string`);
  });

  it("number their groups as Java does after a possessive quantifier", () => {
    expect(outcome("regexp_extract('aab', '(a)++(b)', 2)")).toBe("b string");
  });
});
