// The jobs tuned by hand: combining before the shuffle, totals changed in place, and a broadcast table for the join.
import { join } from "node:path";
import type { RDD, SparkContext } from "flintframe";
import type { Connect, Connection, Setup } from "../../harness/suite.js";
import { startSession } from "../session.js";
import { type Customer, FILES, type Review, type Sale } from "./data.js";
import type { JobName, Jobs } from "./jobs.js";

interface Tables {
  sc: SparkContext;
  sales: RDD<Sale>;
  customers: RDD<Customer>;
  reviews: RDD<Review>;
}

type Totals = [count: number, sum: number];
type StoreTotals = [count: number, units: number, largest: number];

/** Finding the commas spares the array that `split` would make for every line. */
function parseSale(line: string): Sale {
  const afterId = line.indexOf(",");
  const afterCustomer = line.indexOf(",", afterId + 1);
  const afterStore = line.indexOf(",", afterCustomer + 1);
  const afterChannel = line.indexOf(",", afterStore + 1);
  const afterUnits = line.indexOf(",", afterChannel + 1);
  return {
    id: Number(line.slice(0, afterId)),
    customer: Number(line.slice(afterId + 1, afterCustomer)),
    store: line.slice(afterCustomer + 1, afterStore),
    channel: line.slice(afterStore + 1, afterChannel),
    units: Number(line.slice(afterChannel + 1, afterUnits)),
    cents: Number(line.slice(afterUnits + 1)),
  };
}

function parseCustomer(line: string): Customer {
  const comma = line.indexOf(",");
  return { customer: Number(line.slice(0, comma)), country: line.slice(comma + 1) };
}

function addValue(totals: Totals, value: number): Totals {
  totals[0] += 1;
  totals[1] += value;
  return totals;
}

function addTotals(left: Totals, right: Totals): Totals {
  return [left[0] + right[0], left[1] + right[1]];
}

function addSale(totals: StoreTotals, sale: Sale): StoreTotals {
  totals[0] += 1;
  totals[1] += sale.units;
  totals[2] = Math.max(totals[2], sale.cents);
  return totals;
}

function addStoreTotals(left: StoreTotals, right: StoreTotals): StoreTotals {
  return [left[0] + right[0], left[1] + right[1], Math.max(left[2], right[2])];
}

/** Adds up one customer's running totals, taken in the order of the sales' ids. */
function addRunningTotals(totals: Totals, history: [id: number, cents: number][]): Totals {
  let spent = 0;
  for (const [, cents] of history.toSorted((a, b) => a[0] - b[0])) {
    spent += cents;
    addValue(totals, spent);
  }
  return totals;
}

function sortedByKey<Value>(pairs: [string, Value][]): [string, Value][] {
  return pairs.sort(([a], [b]) => (a < b ? -1 : 1));
}

const jobs: Jobs<Tables> = {
  async filter({ sales }) {
    const large = sales.filter((sale) => sale.channel === "web" && sale.cents > 50_000);
    return [await large.aggregate<Totals>([0, 0], (totals, sale) => addValue(totals, sale.cents), addTotals)];
  },

  async aggregate({ sales }) {
    const zero: StoreTotals = [0, 0, 0];
    const stores = sales.keyBy((sale) => sale.store).aggregateByKey(zero, addSale, addStoreTotals);
    return sortedByKey(await stores.collect()).map(([store, totals]) => [store, ...totals]);
  },

  async join({ sc, sales, customers }) {
    const rows = await customers.collect();
    const countryOf = sc.broadcast(new Map(rows.map((row) => [row.customer, row.country])));
    const countries = sales
      .map((sale): [string | undefined, number] => [countryOf.value.get(sale.customer), sale.cents])
      .filter(([country]) => country !== undefined)
      .reduceByKey((a, b) => a + b);
    const totals = await countries.collect();
    countryOf.destroy();
    return sortedByKey(totals as [string, number][]);
  },

  async "top-k"({ sales }) {
    // One exact number orders by cents descending, then by id, without an array for each row's key.
    const largest = await sales.takeOrdered(100, (sale) => sale.id - sale.cents * 2 ** 32);
    return largest.map((sale) => [sale.id, sale.store, sale.cents]);
  },

  async window({ sales }) {
    const histories = sales
      .map((sale): [number, [number, number]] => [sale.customer, [sale.id, sale.cents]])
      .groupByKey()
      .values();
    return [await histories.aggregate<Totals>([0, 0], addRunningTotals, addTotals)];
  },

  async explode({ reviews }) {
    const tags = reviews
      .flatMap((review) => review.tags.map((tag): [string, number] => [tag, review.stars]))
      .reduceByKey((a, b) => a + b);
    return sortedByKey(await tags.collect());
  },
};

async function connect(setup: Setup, cached: boolean): Promise<Connection> {
  const spark = startSession(setup);
  const sc = spark.sparkContext;
  const lines = (file: string): RDD<string> => sc.textFile(join(setup.folder, file), setup.threads);
  const tables: Tables = {
    sc,
    sales: lines(FILES.sales).map(parseSale),
    customers: lines(FILES.customers).map(parseCustomer),
    reviews: lines(FILES.reviews).map((line) => JSON.parse(line) as Review),
  };
  if (cached) {
    for (const table of [tables.sales, tables.customers, tables.reviews]) await table.cache().count();
  }
  return { run: (job) => jobs[job as JobName](tables), close: () => spark.stop() };
}

export const fromFiles: Connect = (setup) => connect(setup, false);
export const fromCache: Connect = (setup) => connect(setup, true);
