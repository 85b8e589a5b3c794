import { SparkError } from "../../../../errors.js";
import type { StructType } from "../../../../sql/types/data-type.js";
import type { FileStatus } from "../../../fs/file-system.js";
import type { FileTable, OpenRequest, Options } from "../../format.js";
import { flagOption } from "../../records/options.js";
import type { ParquetSplit } from "../read/split.js";
import { mergeSchemas } from "../schema/merge.js";
import { openFile, type ParquetFile } from "./file.js";
import { splitsOf } from "./splits.js";
import { statisticsOf } from "./statistics.js";

const FILES_AT_ONCE = 16;

export async function openTable(
  statuses: readonly FileStatus[],
  request: OpenRequest,
): Promise<FileTable<ParquetSplit>> {
  // Spark passes over empty files, which some writers leave for partitions without rows.
  const filled = statuses.filter(({ size }) => size > 0);
  const toOpen = filled.length === 0 && request.schema === undefined ? statuses : filled;
  const files: ParquetFile[] = [];
  for (let from = 0; from < toOpen.length; from += FILES_AT_ONCE) {
    files.push(...(await Promise.all(toOpen.slice(from, from + FILES_AT_ONCE).map(openFile))));
  }
  const schema = request.schema ?? schemaOf(files, request.options);
  return {
    schema,
    statistics: await statisticsOf(files, schema),
    readsNarrowTypes: true,
    splits: async (wanted) =>
      files.flatMap((file) => splitsOf(file, wanted.schema ?? schema, wanted, request.splitBytes)),
  };
}

function schemaOf(files: readonly ParquetFile[], options: Options): StructType {
  if (files.length === 0) {
    throw new SparkError("UNABLE_TO_INFER_SCHEMA", "There is no Parquet file to take a schema from. Give a schema.");
  }
  if (!flagOption(options, "mergeSchema", false)) return files[0].schema();
  return files.slice(1).reduce((merged, file) => mergeSchemas(merged, file.schema(), file.path), files[0].schema());
}
