import { type DataFrame, SparkSession } from "flintframe";

const [source, threads] = process.argv.slice(2);
const spark = SparkSession.builder.master(`local[${threads}]`).getOrCreate();
const sources: Record<string, () => DataFrame> = {
  range: () => spark.sql("SELECT id % 10 AS store, id AS cents FROM range(1000)"),
  csv: () => spark.read.csv("sales.csv", { header: true, inferSchema: true }),
  parquet: () => spark.read.parquet("sales.parquet"),
};
sources[source]().createOrReplaceTempView("sales");
const rows = await spark.sql("SELECT store, sum(cents) AS total FROM sales GROUP BY store ORDER BY store").collect();
await spark.stop();
console.log(JSON.stringify({ answer: rows.map((row) => Object.values(row)), usage: process.resourceUsage() }));
