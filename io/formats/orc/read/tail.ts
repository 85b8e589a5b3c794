// A file ends with its stripes' statistics, its footer, a postscript that is never compressed, and that one's length.
import { unsupported } from "../../../../errors.js";
import type { StructType } from "../../../../sql/types/data-type.js";
import { damaged } from "../../../binary/damage.js";
import { PositionedFile } from "../../../binary/positioned-file.js";
import type { FileStatus } from "../../../fs/file-system.js";
import { unreadableFile } from "../../typed/refusals.js";
import { BLOCK_BYTES, loadInflate, MAX_BLOCK_BYTES } from "../compression.js";
import { Calendar, CODECS, ENTRIES, Footer, MAGIC, PostScript, type Stripe, StripeInfo } from "../model.js";
import { Message } from "../protobuf.js";
import { readSchema } from "../schema.js";
import type { Layout } from "./scan.js";

export interface OrcFile {
  readonly path: string;
  readonly layout: Layout;
  readonly stripes: readonly Stripe[];
  /** By stripe and column id. Decoded on request, since only filters need them. */
  readonly statistics: () => Message[][];
  /** The version of Java's writer, whose early ones had faults in their statistics. Infinite for any other writer. */
  readonly javaVersion: number;
  readonly schema: () => StructType;
}

const USUAL_TAIL_BYTES = 16 * 1024;

export async function openFile(status: FileStatus): Promise<OrcFile> {
  const file = await PositionedFile.open(status);
  try {
    return await readTail(file, status.path);
  } catch (error) {
    throw unreadableFile("ORC", status.path, error);
  } finally {
    await file.close();
  }
}

async function readTail(file: PositionedFile, path: string): Promise<OrcFile> {
  const { size } = file;
  const last = (length: number): Promise<Uint8Array> => file.read(size - length, length);
  const end = await last(Math.min(size, USUAL_TAIL_BYTES));
  const scriptLength = (end.at(-1) ?? 0) + 1;
  const script = new Message(end.subarray(-scriptLength, -1));
  if (script.text(PostScript.magic) !== MAGIC) damaged("it does not end as one does");
  const codec = CODECS[script.count(PostScript.codec) ?? 0] ?? damaged("its codec is unknown");
  if (codec === "lzo" || codec === "brotli") throw unsupported(`ORC's ${codec} compression`);
  if (script.counts(PostScript.version)[0] > 0) throw unsupported("A version of ORC after 0.12");
  const blockSize = Math.min(script.count(PostScript.blockSize) || BLOCK_BYTES, MAX_BLOCK_BYTES);
  const inflate = await loadInflate(codec, blockSize);

  const footerStart = scriptLength + (script.count(PostScript.footerLength) ?? 0);
  const tailLength = footerStart + (script.count(PostScript.metadataLength) ?? 0);
  const tail = tailLength <= end.length ? end : await last(tailLength);
  const footer = new Message(inflate(tail.subarray(-footerStart, -scriptLength)));
  if (footer.bytes(Footer.encryption) !== undefined) throw unsupported("An encrypted ORC file");
  const root = readSchema(footer.messages(Footer.types));
  const stripes = footer.messages(Footer.stripes).map(stripeOf);
  const rows = stripes.reduce((sum, stripe) => sum + stripe.rows, 0);
  if (rows !== (footer.count(Footer.rows) ?? 0)) damaged("the rows of its stripes do not add up");

  const isJava = !footer.count(Footer.writer);
  const calendar = footer.count(Footer.calendar) || (isJava ? Calendar.julian : Calendar.proleptic);
  const metadata = (): Message => new Message(inflate(tail.subarray(-tailLength, -footerStart)));
  return {
    path,
    layout: { path, size, codec, blockSize, root, isJulian: calendar === Calendar.julian },
    stripes,
    statistics: () =>
      metadata()
        .messages(ENTRIES)
        .map((stripe) => stripe.messages(ENTRIES)),
    javaVersion: isJava ? (script.count(PostScript.writerVersion) ?? 0) : Infinity,
    schema: () => root.type as StructType,
  };
}

function stripeOf(entry: Message): Stripe {
  return {
    offset: entry.count(StripeInfo.offset) ?? 0,
    indexLength: entry.count(StripeInfo.indexLength) ?? 0,
    dataLength: entry.count(StripeInfo.dataLength) ?? 0,
    footerLength: entry.count(StripeInfo.footerLength) ?? 0,
    rows: entry.count(StripeInfo.rows) ?? 0,
  };
}
