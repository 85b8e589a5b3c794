import { SparkError } from "../../../errors.js";
import { keyOf } from "../compare.js";
import { type DataType, isNested, type MapType, type StructType } from "../data-type.js";
import { sqlTypeName } from "../sql-name.js";
import type { Value, ValueSettings } from "../value.js";
import { flatReaderOf, type Reader } from "./flat-reader.js";
import { describe, fieldPath, isMap, isRecord, listOf, placeText } from "./recognise.js";
import { uniqueNames } from "./row-object.js";

type Settings = Pick<ValueSettings, "timeZone">;

/** Checks and converts a user's value. `undefined` is null. `path` names the column in errors. */
export function fromUser(type: DataType, settings: Settings, path = ""): (value: unknown) => Value {
  return converterOf(type, true, settings, path);
}

function converterOf(type: DataType, nullable: boolean, settings: Settings, path: string): (value: unknown) => Value {
  const { read, takes } = readerOf(type, settings, path);
  return (value) => {
    if (value === null || value === undefined) {
      if (nullable) return null;
      throw new SparkError(
        "FIELD_NOT_NULLABLE_WITH_NAME",
        `There is a null${placeText(path)}, where the schema allows none. Give a value, or change the schema.`,
      );
    }
    const converted = read(value);
    if (converted !== undefined) return converted;
    throw new SparkError(
      "FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME",
      `The value ${describe(value)}${placeText(path)} does not fit ${sqlTypeName(type)}, which takes ${takes}.`,
    );
  };
}

function readerOf(type: DataType, settings: Settings, path: string): Reader {
  if (!isNested(type)) return flatReaderOf(type, settings.timeZone);
  if (type.kind === "map") return mapReader(type, settings, path);
  if (type.kind === "struct") return structReader(type, settings, path);
  const convert = converterOf(type.element, type.containsNull, settings, `${path}[]`);
  return {
    takes: "an array",
    read(value) {
      const list = listOf(value);
      // Unlike map, Array.from visits the holes of a sparse array.
      return list && Array.from(list, convert);
    },
  };
}

function mapReader(type: MapType, settings: Settings, path: string): Reader {
  const convertKey = converterOf(type.key, false, settings, fieldPath(path, "key"));
  const convertValue = converterOf(type.value, type.valueContainsNull, settings, fieldPath(path, "value"));
  const identify = keyOf(type.key);
  return {
    takes: "a Map or a plain object, with keys that all differ",
    read(value) {
      if (!isMap(value) && !isRecord(value)) return undefined;
      const entries = isMap(value) ? [...value] : Object.entries(value);
      const keys = entries.map(([key]) => convertKey(key));
      if (new Set(keys.map(identify)).size < keys.length) return undefined;
      return { keys, values: entries.map((entry) => convertValue(entry[1])) };
    },
  };
}

function structReader({ fields }: StructType, settings: Settings, path: string): Reader {
  const converters = fields.map((one) => converterOf(one.type, one.nullable, settings, fieldPath(path, one.name)));
  const names = uniqueNames(fields.map((one) => one.name));
  // Every object inherits names such as `constructor`, which are not its data.
  const inherited = names.map((name) => name in Object.prototype);
  return {
    takes: `an object, or an array of ${fields.length} values`,
    read(value) {
      if (Array.isArray(value)) {
        return value.length === fields.length ? converters.map((convert, i) => convert(value[i])) : undefined;
      }
      if (!isRecord(value)) return undefined;
      return converters.map((convert, i) =>
        convert(inherited[i] && !Object.hasOwn(value, names[i]) ? null : value[names[i]]),
      );
    },
  };
}
