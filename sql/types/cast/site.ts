import { SparkError } from "../../../errors.js";
import type { DataType } from "../data-type.js";
import { literalText, sqlLiteral } from "../display.js";
import { sqlTypeName } from "../sql-name.js";
import type { Value, ValueSettings } from "../value.js";
import type { CastMode } from "./rules.js";

/** One cast between two types that are not nested. */
export interface CastSite<To extends DataType = DataType> {
  readonly from: DataType;
  readonly to: To;
  readonly mode: CastMode;
  readonly settings: ValueSettings;
}

/** Takes a value of the site's `from` type, never null. */
export type Step = (value: never) => Value;
export type Failure = (value: Value, site: CastSite) => SparkError;

/** What to do with a value that cannot be cast: throw in ANSI mode, and otherwise give null. */
export function onFailure(site: CastSite, failure: Failure): (value: Value) => null {
  return site.mode === "ansi" ? onStrictFailure(site, failure) : () => null;
}

/** For the casts that throw without ANSI mode too. */
export function onStrictFailure(site: CastSite, failure: Failure): (value: Value) => null {
  if (site.mode === "try") return () => null;
  return (value) => {
    throw failure(value, site);
  };
}

const LONGEST_SHOWN = 200;

function cannotCast(value: Value, { from, to, settings }: CastSite): string {
  const text = sqlLiteral(value, from, settings.timeZone);
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return `The ${sqlTypeName(from)} value ${shown} cannot be cast to ${sqlTypeName(to)}`;
}

export function malformed(value: Value, site: CastSite): SparkError {
  return new SparkError(
    "CAST_INVALID_INPUT",
    `${cannotCast(value, site)} because it is malformed. Correct the value, or use try_cast to get NULL for it.`,
  );
}

export function overflow(value: Value, site: CastSite): SparkError {
  return new SparkError(
    "CAST_OVERFLOW",
    `${cannotCast(value, site)} because it overflows. Cast to a wider type, or use try_cast to get NULL for it.`,
  );
}

export function outOfRange(value: Value, { from, to, settings }: CastSite): SparkError {
  const shown = literalText(value, from, settings.timeZone);
  return new SparkError(
    "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
    `${shown} does not fit ${sqlTypeName(to)}. Raise the precision, or use try_cast to get NULL for it.`,
  );
}

export function tooManyDigits(value: Value, site: CastSite): SparkError {
  return new SparkError(
    "NUMERIC_OUT_OF_SUPPORTED_RANGE",
    `${cannotCast(value, site)} because it has more than 38 digits. Cast to DOUBLE, or use try_cast to get NULL for it.`,
  );
}
