import type { Answer, Cell } from "./suite.js";

const NUMERAL = /^-?\d+(\.\d+)?$/;

function numberOf(cell: Cell): number {
  if (typeof cell === "number") return cell;
  return typeof cell === "string" && NUMERAL.test(cell) ? Number(cell) : Number.NaN;
}

/**
 * Two strings must be equal, and exact decimals travel as strings. A number gets some room, because Spark rounds a
 * decimal quotient to six places where other engines give a double.
 */
function sameCell(left: Cell, right: Cell): boolean {
  if (left === right) return true;
  if (typeof left !== "number" && typeof right !== "number") return false;
  const [a, b] = [numberOf(left), numberOf(right)];
  if (Number.isInteger(a) && Number.isInteger(b)) return a === b;
  return Math.abs(a - b) <= 1e-6 + 1e-12 * Math.abs(b);
}

/** Describes the first difference between two answers, if there is one. */
export function firstDifference(left: Answer, right: Answer): string | undefined {
  if (left.length !== right.length) return `${left.length} rows against ${right.length}`;
  for (const [index, row] of left.entries()) {
    const other = right[index];
    if (row.length === other.length && row.every((cell, column) => sameCell(cell, other[column]))) continue;
    return `row ${index + 1} is ${JSON.stringify(row)} against ${JSON.stringify(other)}`;
  }
  return undefined;
}
