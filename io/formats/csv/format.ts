import type { FileFormat } from "../format.js";
import type { CsvSplit } from "./layout.js";
import { openCsv, surveyCsv } from "./open.js";
import { readCsv } from "./read.js";
import { prepareCsvWrite } from "./write.js";

export const csvFormat: FileFormat<CsvSplit> = {
  open: openCsv,
  survey: surveyCsv,
  read: readCsv,
  prepareWrite: prepareCsvWrite,
};
