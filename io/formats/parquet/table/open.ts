import type { FileStatus } from "../../../fs/file-system.js";
import type { FileTable, OpenRequest } from "../../format.js";
import type { ParquetSplit } from "../read/split.js";
import { openFiles } from "../../typed/open.js";
import { openFile } from "./file.js";
import { splitsOf } from "./splits.js";
import { statisticsOf } from "./statistics.js";

export async function openTable(
  statuses: readonly FileStatus[],
  request: OpenRequest,
): Promise<FileTable<ParquetSplit>> {
  const { files, schema } = await openFiles("Parquet", statuses, request, openFile);
  return {
    schema,
    statistics: await statisticsOf(files, schema),
    readsNarrowTypes: true,
    splits: async (wanted) =>
      files.flatMap((file) => splitsOf(file, wanted.schema ?? schema, wanted, request.splitBytes)),
  };
}
