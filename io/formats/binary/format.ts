import { SparkError, unsupported } from "../../../errors.js";
import { BIGINT, BINARY, field, STRING, type StructType, structType, TIMESTAMP } from "../../../sql/types/data-type.js";
import type { Value } from "../../../sql/types/value.js";
import { batchOf, MAX_VECTOR_BYTES } from "../../columns/builder.js";
import type { Batch } from "../../columns/vector.js";
import type { FileStatus } from "../../fs/file-system.js";
import { readWholeFile } from "../../fs/whole-file.js";
import type { FileFormat, FileTable, OpenRequest, ReadRequest, Split } from "../format.js";

interface BinarySplit extends Split, FileStatus {}

/** A row for each file. Its bytes are read only if the query uses them. */
export const binaryFormat: FileFormat<BinarySplit> = {
  open,
  read,
  prepareWrite() {
    throw unsupported("Writing the format binaryFile");
  },
};

const COLUMNS = structType([
  field("path", STRING),
  field("modificationTime", TIMESTAMP),
  field("length", BIGINT),
  field("content", BINARY),
]);

async function open(files: readonly FileStatus[], { schema = COLUMNS }: OpenRequest): Promise<FileTable<BinarySplit>> {
  checkSchema(schema);
  return {
    schema,
    statistics: { rows: files.length },
    async splits({ fields }): Promise<BinarySplit[]> {
      const readsContent = fields.some((position) => schema.fields[position].name === "content");
      return files.map((file) => ({ ...file, bytes: readsContent ? file.size : 0 }));
    },
  };
}

function checkSchema({ fields }: StructType): void {
  const other = fields.find(({ name, type }) =>
    COLUMNS.fields.every((own) => own.name !== name || own.type.kind !== type.kind),
  );
  if (other === undefined) return;
  throw new SparkError(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    `binaryFile cannot give the column \`${other.name}\` of this schema. Choose among: path STRING, ` +
      "modificationTime TIMESTAMP, length BIGINT, content BINARY.",
  );
}

async function* read(file: BinarySplit, { schema, fields }: ReadRequest): AsyncIterable<Batch> {
  const wanted = fields.map((position) => schema.fields[position]);
  const values: Record<string, Value> = {
    path: file.path,
    modificationTime: Math.floor(file.modified) * 1000,
    length: file.size,
    content: wanted.some(({ name }) => name === "content") ? await contentOf(file) : null,
  };
  const types = wanted.map(({ type }) => type);
  yield batchOf(types, [wanted.map(({ name }) => values[name])]);
}

function contentOf(file: FileStatus): Promise<Uint8Array> {
  if (file.size <= MAX_VECTOR_BYTES) return readWholeFile(file);
  throw new SparkError(
    "FAILED_READ_FILE.NO_HINT",
    `${file.path} is over the limit of 2 GB for one value. Leave it out with the option \`pathGlobFilter\`.`,
  );
}
