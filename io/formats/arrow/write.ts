import { Buffer } from "node:buffer";
import { AsyncByteQueue, RecordBatchFileWriter, RecordBatchStreamWriter } from "apache-arrow";
import { nullableType, type StructType } from "../../../sql/types/data-type.js";
import { toArrowTable } from "../../columns/arrow/to-arrow.js";
import type { Batch } from "../../columns/vector.js";
import type { WritableFile } from "../../fs/file-system.js";
import type { BatchWriter } from "../format.js";

/** Keeps what the library writes, so that the caller decides when it goes to the file. */
class HeldBytes extends AsyncByteQueue {
  readonly parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }
}

export async function startFile(
  file: WritableFile,
  given: StructType,
  zone: string,
  isStream: boolean,
): Promise<BatchWriter> {
  // The fields of a null struct are null too, which pyarrow refuses where the schema rules it out.
  const schema = nullableType(given) as StructType;
  const held = new HeldBytes();
  const writer = isStream ? new RecordBatchStreamWriter() : new RecordBatchFileWriter();
  const flush = (): Promise<void> => file.write(Buffer.concat(held.parts.splice(0)));
  writer.reset(held, (await toArrowTable(schema, [], zone)).schema);
  return {
    async write(batch: Batch): Promise<void> {
      for (const recordBatch of (await toArrowTable(schema, [batch], zone)).batches) writer.write(recordBatch);
      await flush();
    },
    async close(): Promise<void> {
      try {
        writer.finish();
        await flush();
      } finally {
        await file.close();
      }
    },
  };
}
