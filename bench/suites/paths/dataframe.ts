import { join } from "node:path";
import { type DataFrame, functions as F, Window } from "flintframe";
import type { Connect, Connection, Setup } from "../../harness/suite.js";
import { answerOf, startSession } from "../session.js";
import { FILES } from "./data.js";
import { builtIn, type Expressions, userDefined } from "./expressions.js";
import type { JobName, Jobs } from "./jobs.js";

interface Tables {
  sales: DataFrame;
  customers: DataFrame;
  reviews: DataFrame;
  using: Expressions;
}

const jobs: Jobs<Tables> = {
  async filter({ sales, using }) {
    const large = sales.filter(using.isLargeWebSale);
    return answerOf(await large.agg(using.count, using.sum("cents")).collect());
  },

  async aggregate({ sales, using }) {
    const stores = sales.groupBy("store").agg(using.count, using.sum("units"), using.max("cents"));
    return answerOf(await stores.orderBy("store").collect());
  },

  async join({ sales, customers, using }) {
    const countries = sales.join(customers, "customer").groupBy("country").agg(using.sum("cents"));
    return answerOf(await countries.orderBy("country").collect());
  },

  async "top-k"({ sales, using }) {
    const largest = sales.orderBy(using.largestFirst, "id").limit(100);
    return answerOf(await largest.select("id", "store", "cents").collect());
  },

  async window({ sales, using }) {
    const history = Window.partitionBy("customer").orderBy("id");
    const running = sales.withColumn("spent", using.sum("cents").over(history));
    return answerOf(await running.agg(using.count, using.sum("spent")).collect());
  },

  async explode({ reviews, using }) {
    const tags = reviews.withColumn("tag", F.explode("tags")).groupBy("tag").agg(using.sum("stars"));
    return answerOf(await tags.orderBy("tag").collect());
  },
};

async function connect(setup: Setup, cached: boolean, using: Expressions): Promise<Connection> {
  const spark = startSession(setup);
  const csv = (file: string, schema: string): DataFrame => spark.read.csv(join(setup.folder, file), { schema });
  const tables: Tables = {
    sales: csv(FILES.sales, "id INT, customer INT, store STRING, channel STRING, units INT, cents INT"),
    customers: csv(FILES.customers, "customer INT, country STRING"),
    reviews: spark.read.json(join(setup.folder, FILES.reviews), { schema: "stars INT, tags ARRAY<STRING>" }),
    using,
  };
  if (cached) {
    for (const table of [tables.sales, tables.customers, tables.reviews]) await table.cache().count();
  }
  return { run: (job) => jobs[job as JobName](tables), close: () => spark.stop() };
}

export const fromFiles: Connect = (setup) => connect(setup, false, builtIn);
export const fromCache: Connect = (setup) => connect(setup, true, builtIn);
export const fromFilesWithUdfs: Connect = (setup) => connect(setup, false, userDefined);
export const fromCacheWithUdfs: Connect = (setup) => connect(setup, true, userDefined);
