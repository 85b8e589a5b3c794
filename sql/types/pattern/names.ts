import type { LetterToken } from "./tokens.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
const QUARTERS = ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"];

export interface Names {
  readonly words: readonly string[];
  /** The number that the first word stands for. */
  readonly first: number;
}

/** The words of a field that is not written as a number. */
export function namesOf({ letter, count }: LetterToken): Names | undefined {
  const sized = (words: string[]): string[] => (count === 4 ? words : words.map((word) => word.slice(0, 3)));
  switch (letter) {
    case "G":
      return { words: count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"], first: 0 };
    case "a":
      return { words: ["AM", "PM"], first: 0 };
    case "E":
      return { words: sized(WEEKDAYS), first: 0 };
    case "M":
    case "L":
      return count < 3 ? undefined : { words: sized(MONTHS), first: 1 };
    case "Q":
    case "q":
      return count < 3 ? undefined : { words: count === 4 ? QUARTERS : ["Q1", "Q2", "Q3", "Q4"], first: 1 };
    default:
      return undefined;
  }
}
