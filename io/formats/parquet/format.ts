import type { FileFormat } from "../format.js";
import type { ParquetSplit } from "./read/split.js";
import { elementsOf } from "./write/layout.js";
import { writeOptionsOf } from "./write/options.js";

/** Each part is loaded on first use, since a worker that scans needs neither footers nor the writer. */
export const parquetFormat: FileFormat<ParquetSplit> = {
  open: async (files, request) => (await import("./table/open.js")).openTable(files, request),

  async *read(split, request) {
    yield* (await import("./read/scan.js")).scan(split, request);
  },

  prepareWrite({ schema, options }) {
    const elements = elementsOf(schema);
    const parsed = writeOptionsOf(options);
    return {
      extension: parsed.extension,
      start: async (file) => (await import("./write/file-writer.js")).startFile(file, schema, elements, parsed),
    };
  },
};
