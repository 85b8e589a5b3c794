import { unsupported } from "../../../errors.js";
import type { FileFormat } from "../format.js";
import { openExcel, surveyExcel } from "./open.js";
import { type ExcelSplit, readExcel } from "./read.js";

export const excelFormat: FileFormat<ExcelSplit> = {
  open: openExcel,
  survey: surveyExcel,
  read: readExcel,
  prepareWrite() {
    throw unsupported("Writing Excel workbooks");
  },
};
