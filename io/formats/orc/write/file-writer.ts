import type { StructType } from "../../../../sql/types/data-type.js";
import { Sink } from "../../../binary/sink.js";
import { compact, concat } from "../../../columns/concat.js";
import { encodeUtf8 } from "../../../columns/utf8.js";
import type { Batch, Vector } from "../../../columns/vector.js";
import type { WritableFile } from "../../../fs/file-system.js";
import type { BatchWriter } from "../../format.js";
import { BLOCK_BYTES, type Deflate, loadDeflate } from "../compression.js";
import {
  Calendar,
  CODECS,
  type Codec,
  type Column,
  ENTRIES,
  Footer,
  MAGIC,
  PostScript,
  SOUND_DECIMALS_VERSION,
  StripeInfo,
} from "../model.js";
import { MessageWriter } from "../protobuf.js";
import { columnsOf, typeEntryOf } from "../schema.js";
import { machineZone } from "../time.js";
import { combine, NOTHING, type Summary, statisticsEntryOf } from "./statistics.js";
import { StripeEncoder } from "./stripe-encoder.js";

/** A stripe is what a task reads and what a filter skips, so narrow rows do not make it endless. */
const STRIPE_ROWS = 1 << 19;
const FORMAT_VERSION = [0, 12];

export async function startFile(
  file: WritableFile,
  schema: StructType,
  codec: Codec,
  stripeBytes: number,
): Promise<BatchWriter> {
  const writer = new OrcWriter(file, columnsOf(schema), codec, await loadDeflate(codec), stripeBytes);
  await file.write(encodeUtf8(MAGIC));
  return writer;
}

class OrcWriter implements BatchWriter {
  private readonly zone = machineZone();
  private readonly stripes: MessageWriter[] = [];
  private readonly metadata = new MessageWriter();
  private totals: Summary[];
  private held = { batches: [] as Batch[], rows: 0, bytes: 0 };
  private position = MAGIC.length;

  constructor(
    private readonly file: WritableFile,
    private readonly columns: readonly Column[],
    private readonly codec: Codec,
    private readonly deflate: Deflate,
    private readonly stripeBytes: number,
  ) {
    this.totals = columns.map(() => NOTHING);
  }

  async write(batch: Batch): Promise<void> {
    const { held } = this;
    const copy = compact(batch);
    held.batches.push(copy);
    held.rows += copy.length;
    held.bytes += bytesIn(copy.columns);
    if (held.rows >= STRIPE_ROWS || held.bytes >= this.stripeBytes) await this.writeStripe();
  }

  async close(): Promise<void> {
    try {
      await this.writeStripe();
      await this.file.write(this.tail());
    } finally {
      await this.file.close();
    }
  }

  private async writeStripe(): Promise<void> {
    const { batches, rows } = this.held;
    this.held = { batches: [], rows: 0, bytes: 0 };
    if (rows === 0) return;
    const [root] = this.columns;
    const encoder = new StripeEncoder(this.deflate, this.zone);
    // The root goes in without its children, so that only one of them is joined at a time.
    encoder.add(root, { layout: "struct", type: root.type, length: rows, validity: null, children: [] });
    root.children.forEach((column, i) => {
      const parts = batches.map(({ columns }) => columns[i]);
      encoder.add(column, concat(column.type, parts));
    });
    const { output, footer, summaries } = encoder;
    const entry = new MessageWriter()
      .count(StripeInfo.offset, this.position)
      .count(StripeInfo.indexLength, 0)
      .count(StripeInfo.dataLength, output.length)
      .count(StripeInfo.footerLength, this.deflate(footer.contents(), output))
      .count(StripeInfo.rows, rows);
    this.stripes.push(entry);
    this.metadata.sized(ENTRIES, new MessageWriter().repeated(ENTRIES, this.statisticsOf(summaries)));
    this.totals = this.totals.map((total, id) => combine(total, summaries[id], this.columns[id].type));
    this.position += output.length;
    await this.file.write(output.contents());
  }

  private statisticsOf(summaries: readonly Summary[]): MessageWriter[] {
    return summaries.map((summary, id) => statisticsEntryOf(summary, this.columns[id].type, this.zone));
  }

  private tail(): Uint8Array {
    const footer = new MessageWriter()
      .count(Footer.headerLength, MAGIC.length)
      .count(Footer.contentLength, this.position)
      .repeated(Footer.stripes, this.stripes)
      .repeated(Footer.types, this.columns.map(typeEntryOf))
      .count(Footer.rows, this.totals[0].values)
      .repeated(Footer.statistics, this.statisticsOf(this.totals))
      .count(Footer.indexStride, 0)
      .count(Footer.calendar, Calendar.proleptic)
      .sized(Footer.software, "flintframe");
    const output = new Sink();
    const metadataLength = this.deflate(this.metadata.contents(), output);
    const script = new MessageWriter()
      .count(PostScript.footerLength, this.deflate(footer.contents(), output))
      .count(PostScript.codec, CODECS.indexOf(this.codec))
      .count(PostScript.blockSize, BLOCK_BYTES)
      .packed(PostScript.version, FORMAT_VERSION)
      .count(PostScript.metadataLength, metadataLength)
      .count(PostScript.writerVersion, SOUND_DECIMALS_VERSION)
      .sized(PostScript.magic, MAGIC)
      .contents();
    output.append(script);
    output.byte(script.length);
    return output.contents();
  }
}

/** About the memory that compact vectors take. */
function bytesIn(vectors: readonly Vector[]): number {
  return vectors.reduce((sum, vector) => {
    if (vector.layout === "struct") return sum + bytesIn(vector.children);
    const own = vector.length * 8 + (vector.layout === "bytes" ? vector.bytes.length : 0);
    if (vector.layout === "dictionary") return sum + own + bytesIn([vector.dictionary]);
    return sum + own + (vector.layout === "list" ? bytesIn([vector.child]) : 0);
  }, 0);
}
