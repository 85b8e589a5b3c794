import type { DataType } from "../../../sql/types/data-type.js";
import type { FileWriter, WriteRequest } from "../format.js";
import { lineWriter } from "../records/line-writer.js";
import { flagOption } from "../records/options.js";
import { checkColumnTypes } from "../records/schema.js";
import { dialectOf } from "./dialect.js";
import { isCsvType } from "./columns.js";
import { csvPrinter, textPrinter } from "./print.js";

export function prepareCsvWrite({ schema, options, settings }: WriteRequest): FileWriter {
  const isWritable = (type: DataType): boolean => isCsvType(type) && type.kind !== "binary";
  checkColumnTypes("CSV", schema, isWritable, "Make it a string first, as with to_json or base64, or write Parquet.");
  const dialect = dialectOf(options);
  const printName = textPrinter(dialect, options, true);
  const names = schema.fields.map(({ name }) => printName(name));
  const header = flagOption(options, "header", false) ? names.join(dialect.separator) : undefined;
  const extension = `.${options.extension ?? "csv"}`;
  return lineWriter({ extension, header, print: csvPrinter(schema, options, settings) }, options);
}
