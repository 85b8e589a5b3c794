import type { FileFormat } from "../format.js";
import { openJson, surveyJson } from "./open.js";
import { type JsonSplit, readJson } from "./read.js";
import { prepareJsonWrite } from "./write.js";

export const jsonFormat: FileFormat<JsonSplit> = {
  open: openJson,
  survey: surveyJson,
  read: readJson,
  prepareWrite: prepareJsonWrite,
};
