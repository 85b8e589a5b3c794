import { unsupported } from "../../../errors.js";
import type { FileFormat } from "../format.js";
import { openXml, surveyXml } from "./open.js";
import { readXml } from "./read.js";
import type { XmlSplit } from "./records.js";

export const xmlFormat: FileFormat<XmlSplit> = {
  open: openXml,
  survey: surveyXml,
  read: readXml,
  prepareWrite() {
    throw unsupported("Writing XML");
  },
};
