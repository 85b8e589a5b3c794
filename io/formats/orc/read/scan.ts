import type { StructType } from "../../../../sql/types/data-type.js";
import type { Zone } from "../../../../sql/types/zone.js";
import { PositionedFile } from "../../../binary/positioned-file.js";
import { BATCH_ROWS, type Batch } from "../../../columns/vector.js";
import type { ReadRequest, Split } from "../../format.js";
import { select } from "../../typed/conform.js";
import { unreadableFile } from "../../typed/refusals.js";
import { loadInflate } from "../compression.js";
import type { Codec, Column, Stripe } from "../model.js";
import { machineZone } from "../time.js";
import { columnReader } from "./columns.js";
import { StripeStreams } from "./stripe.js";

/** What it takes to decode any stripe of a file. */
export interface Layout {
  readonly path: string;
  readonly size: number;
  readonly codec: Codec;
  readonly blockSize: number;
  readonly isJulian: boolean;
  readonly root: Column;
}

export interface OrcSplit extends Split, Layout {
  readonly stripes: readonly Stripe[];
}

export async function* scan(split: OrcSplit, request: ReadRequest): AsyncGenerator<Batch> {
  const { path, root, isJulian } = split;
  const { stored, conform } = select(root.type as StructType, request, path);
  const columns = stored.map((position) => root.children[position]);
  const inflate = await loadInflate(split.codec, split.blockSize);
  let zone: Zone | undefined;
  const localZone = (): Zone => (zone ??= machineZone());
  const file = await PositionedFile.open(split);
  try {
    for (const stripe of split.stripes) {
      const streams = await StripeStreams.fetch(file, stripe, columns, inflate);
      const readers = columns.map((column) => columnReader(column, { streams, isJulian, localZone }));
      for (let left = stripe.rows; left > 0; left -= BATCH_ROWS) {
        const length = Math.min(left, BATCH_ROWS);
        yield conform({ length, columns: readers.map((read) => read(length)) });
      }
    }
  } catch (error) {
    throw unreadableFile("ORC", path, error);
  } finally {
    await file.close();
  }
}
