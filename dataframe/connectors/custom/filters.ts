import type { ColumnFilter } from "../../../io/formats/format.js";
import { type DataType, isNested, type StructType } from "../../../sql/types/data-type.js";
import { toUser, type UserValueOptions } from "../../../sql/types/user-value.js";
import type { Value } from "../../../sql/types/value.js";
import type { DataSourceFilter } from "./data-source.js";

/** The filters whose values users' forms hold exactly. A rounded value could make a reader drop a row that passes. */
export function publicFilters(
  { fields }: StructType,
  filters: readonly ColumnFilter[],
  options: UserValueOptions,
): DataSourceFilter[] {
  return filters.flatMap((filter): DataSourceFilter[] => {
    const { name: column, type } = fields[filter.field];
    if ("keys" in filter) return [];
    if (!("value" in filter || "values" in filter)) return [{ column, test: filter.test }];
    const values = "values" in filter ? filter.values : [filter.value];
    if (!values.every((value) => isExact(type, value, options))) return [];
    const shown = values.map((value) => toUser(type, options)(value));
    return [
      filter.test === "in" ? { column, test: "in", values: shown } : { column, test: filter.test, value: shown[0] },
    ];
  });
}

function isExact(type: DataType, value: Value, { int64, decimal }: UserValueOptions): boolean {
  if (type.kind === "timestamp") return typeof value === "number" && value % 1000 === 0;
  if (type.kind === "bigint") return typeof value === "number" || int64 === "bigint";
  if (type.kind === "decimal") return decimal === "string";
  // JavaScript compares NaN as nothing, and SQL as the greatest number.
  return !isNested(type) && !Number.isNaN(value);
}
