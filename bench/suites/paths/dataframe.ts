import { join } from "node:path";
import { type DataFrame, functions as F, Window } from "flintframe";
import type { Connect, Connection, Setup } from "../../harness/suite.js";
import { answerOf, startSession } from "../session.js";
import { type Customer, FILES, type Review, type Sale } from "./data.js";
import type { JobName, Jobs } from "./jobs.js";

interface Tables {
  sales: DataFrame<Sale>;
  customers: DataFrame<Customer>;
  reviews: DataFrame<Review>;
}

const jobs: Jobs<Tables> = {
  async filter({ sales }) {
    const large = sales.filter(F.col("channel").equalTo("web").and(F.col("cents").gt(50_000)));
    return answerOf(await large.agg(F.count("*"), F.sum("cents")).collect());
  },

  async aggregate({ sales }) {
    const stores = sales.groupBy("store").agg(F.count("*"), F.sum("units"), F.max("cents"));
    return answerOf(await stores.orderBy("store").collect());
  },

  async join({ sales, customers }) {
    const countries = sales.join(customers, "customer").groupBy("country").agg(F.sum("cents"));
    return answerOf(await countries.orderBy("country").collect());
  },

  async "top-k"({ sales }) {
    const largest = sales.orderBy(F.desc("cents"), "id").limit(100);
    return answerOf(await largest.select("id", "store", "cents").collect());
  },

  async window({ sales }) {
    const history = Window.partitionBy("customer").orderBy("id");
    const running = sales.withColumn("spent", F.sum("cents").over(history));
    return answerOf(await running.agg(F.count("*"), F.sum("spent")).collect());
  },

  async explode({ reviews }) {
    const tags = reviews.withColumn("tag", F.explode("tags")).groupBy("tag").agg(F.sum("stars"));
    return answerOf(await tags.orderBy("tag").collect());
  },
};

async function connect(setup: Setup, cached: boolean): Promise<Connection> {
  const spark = startSession(setup);
  const csv = (file: string, schema: string): DataFrame => spark.read.csv(join(setup.folder, file), { schema });
  const tables: Tables = {
    sales: csv(FILES.sales, "id INT, customer INT, store STRING, channel STRING, units INT, cents INT").as<Sale>(),
    customers: csv(FILES.customers, "customer INT, country STRING").as<Customer>(),
    reviews: spark.read
      .json(join(setup.folder, FILES.reviews), { schema: "stars INT, tags ARRAY<STRING>" })
      .as<Review>(),
  };
  if (cached) {
    for (const table of [tables.sales, tables.customers, tables.reviews]) await table.cache().count();
  }
  return { run: (job) => jobs[job as JobName](tables), close: () => spark.stop() };
}

export const fromFiles: Connect = (setup) => connect(setup, false);
export const fromCache: Connect = (setup) => connect(setup, true);
