import { unsupported } from "../../../errors.js";
import type { FileFormat } from "../format.js";
import { scan } from "./read/scan.js";
import type { ParquetSplit } from "./read/split.js";

export const parquetFormat: FileFormat<ParquetSplit> = {
  // Workers only scan, so they never load what reads footers.
  open: async (files, request) => (await import("./table/open.js")).openTable(files, request),
  read: scan,
  prepareWrite() {
    throw unsupported("Writing Parquet");
  },
};
