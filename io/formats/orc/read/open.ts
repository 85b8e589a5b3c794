import { type StructType, structType } from "../../../../sql/types/data-type.js";
import type { FileStatus } from "../../../fs/file-system.js";
import type { ColumnFilter, FileTable, OpenRequest } from "../../format.js";
import { openFiles } from "../../typed/open.js";
import { unreadableFile } from "../../typed/refusals.js";
import type { Stripe } from "../model.js";
import type { OrcSplit } from "./scan.js";
import { candidateStripes } from "./skipping.js";
import { type OrcFile, openFile } from "./tail.js";

export async function openTable(statuses: readonly FileStatus[], request: OpenRequest): Promise<FileTable<OrcSplit>> {
  const { files, schema } = await openFiles("ORC", statuses, request, openFile);
  const rows = files.flatMap(({ stripes }) => stripes).reduce((sum, stripe) => sum + stripe.rows, 0);
  return {
    schema,
    statistics: { rows },
    splits: async ({ fields, filters }) => {
      const share = fields.length / Math.max(schema.fields.length, 1);
      return files.flatMap((file) => splitsOf(withNames(file, schema), schema, filters, share, request.splitBytes));
    },
  };
}

/** Hive names its columns `_col0`, `_col1` and so on, which a schema of other names matches by position. */
function withNames(file: OrcFile, schema: StructType): OrcFile {
  const { fields } = file.schema();
  const isNumbered = ({ name }: { name: string }): boolean => /^_col\d+$/.test(name);
  if (!fields.every(isNumbered) || schema.fields.some(isNumbered)) return file;
  const type = structType(fields.map((one, i) => ({ ...one, name: schema.fields.at(i)?.name ?? one.name })));
  return { ...file, layout: { ...file.layout, root: { ...file.layout.root, type } } };
}

function splitsOf(
  file: OrcFile,
  schema: StructType,
  filters: readonly ColumnFilter[],
  share: number,
  splitBytes: number,
): OrcSplit[] {
  const packs: { stripes: Stripe[]; size: number; rows: number }[] = [];
  try {
    for (const stripe of candidateStripes(file, schema.fields, filters)) {
      if ((packs.at(-1)?.size ?? Infinity) + stripe.dataLength > splitBytes)
        packs.push({ stripes: [], size: 0, rows: 0 });
      const pack = packs[packs.length - 1];
      pack.stripes.push(stripe);
      pack.size += stripe.dataLength;
      pack.rows += stripe.rows;
    }
  } catch (error) {
    throw unreadableFile("ORC", file.path, error);
  }
  // A well-packed column takes far longer to decode than its size suggests, so each value counts as a byte at least.
  return packs.map(({ stripes, size, rows }) => ({
    ...file.layout,
    stripes,
    bytes: Math.ceil(Math.max(size, rows * schema.fields.length) * share),
  }));
}
