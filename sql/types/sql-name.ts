import { type DataType, type Field, typeName } from "./data-type.js";

/** A type as SQL spells it, for errors and column names: `ARRAY<DECIMAL(10,2)>`. */
export function sqlTypeName(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${sqlTypeName(type.element)}>`;
    case "map":
      return `MAP<${sqlTypeName(type.key)}, ${sqlTypeName(type.value)}>`;
    case "struct":
      return `STRUCT<${type.fields.map(fieldText).join(", ")}>`;
    default:
      return typeName(type).toUpperCase();
  }
}

function fieldText({ name, type, nullable }: Field): string {
  const quoted = /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
  return `${quoted}: ${sqlTypeName(type)}${nullable ? "" : " NOT NULL"}`;
}
