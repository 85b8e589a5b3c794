import { join } from "node:path";
import { seededRandom, writeLines } from "../generating.js";

export interface Sale {
  id: number;
  customer: number;
  store: string;
  channel: string;
  units: number;
  cents: number;
}

export interface Customer {
  customer: number;
  country: string;
}

export interface Review {
  stars: number;
  tags: string[];
}

export const FILES = { sales: "sales.csv", customers: "customers.csv", reviews: "reviews.jsonl" };

const CHANNELS = ["web", "app", "shop", "phone"];

/** Scale 1 is 2 million sales in 1,000 stores, 100,000 customers in 50 countries, and a million reviews. */
export function writeData(folder: string, scale: number): void {
  const below = seededRandom(0x2545f491);
  const scaled = (rows: number): number => Math.ceil(rows * scale);
  const customers = scaled(100_000);
  writeLines(join(folder, FILES.customers), customers, (customer) => `${customer},country-${below(50)}`);
  writeLines(join(folder, FILES.sales), scaled(2_000_000), (id) => {
    const channel = CHANNELS[below(CHANNELS.length)];
    return [id, below(customers), `store-${below(1000)}`, channel, 1 + below(10), 1 + below(100_000)].join(",");
  });
  writeLines(join(folder, FILES.reviews), scaled(1_000_000), () => {
    const review: Review = { stars: 1 + below(5), tags: Array.from({ length: below(7) }, () => `tag-${below(500)}`) };
    return JSON.stringify(review);
  });
}
