// A user's program, which install.slow.ts runs against the installed package.
import workerThreads from "node:worker_threads";
import { SparkSession } from "flintframe";

const spark = SparkSession.builder.master("local[2]").getOrCreate();

const names = ["even", "odd"];
const numbers = spark.sparkContext.range(0, 100, 1, 4);
// Read through the module: a captured boolean would carry the value that it has on the driver.
const threads = numbers.map(() => workerThreads.isMainThread);
const sums = numbers.map((n) => [names[n % 2], n]).reduceByKey((a, b) => a + b);

await spark.range(100).write.mode("overwrite").parquet("numbers");
spark.read.parquet("numbers").createOrReplaceTempView("numbers");
const totals = spark.sql("SELECT id % 2 AS remainder, sum(id) AS total FROM numbers GROUP BY 1 ORDER BY 1");

console.log(
  JSON.stringify({
    ranOnMainThread: [...new Set(await threads.collect())],
    sums: await sums.sortByKey().collect(),
    fromParquet: await totals.collect(),
  }),
);
await spark.stop();
