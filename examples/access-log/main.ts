// Reports on a web server's access log: npm start [-- path/to/access.log]
import { resolve } from "node:path";
import { functions as F, SparkError, SparkSession, Window } from "flintframe";
import { HIT_SCHEMA, type Hit, parseHit } from "./parse.js";
import { withSampleLog } from "./sample.js";

const spark = SparkSession.builder.appName("access-log").getOrCreate();

async function report(path: string): Promise<void> {
  // An RDD runs plain functions on worker threads, which suits unstructured text.
  const lines = spark.sparkContext.textFile(path).filter((line) => line.trim() !== "");
  const parsed = lines.map(parseHit).filter((hit) => hit !== undefined);

  // A DataFrame has typed columns: from here on, a misspelled name does not compile.
  const hits = parsed.toDF(HIT_SCHEMA).as<Hit>().cache();

  const hitCount = await hits.count();
  if (hitCount === 0) return fail(`No line of ${path} is in the Common or Combined Log Format.`);
  const skipped = (await lines.count()) - hitCount;
  console.log(`${path}\nRequests: ${hitCount}. Unparseable lines: ${skipped}.`);
  if (skipped > 0) {
    const examples = await lines.filter((line) => parseHit(line) === undefined).take(3);
    for (const line of examples) console.log(`  skipped ${JSON.stringify(line.slice(0, 100))}`);
  }

  console.log("\nTraffic by status (SQL)");
  hits.createOrReplaceTempView("hits");
  const traffic = spark.sql(`
    SELECT status, count(*) AS requests, count(DISTINCT client) AS clients, sum(bytes) AS bytes, max(time) AS latest_utc
    FROM hits
    GROUP BY status
    ORDER BY status`);
  await traffic.show(100);

  console.log("The two busiest paths of each status (window)");
  const busiestFirst = Window.partitionBy("status").orderBy(F.desc("count"), "path");
  await hits
    .groupBy("status", "path")
    .count()
    .withColumn("place", F.row_number().over(busiestFirst))
    .filter(F.col("place").leq(2))
    .orderBy("status", "place")
    .show(200, { truncate: 60 });

  console.log("The most common path segments (explode)");
  await hits
    .select(F.explode("segments").alias("segment"))
    .groupBy("segment")
    .count()
    .orderBy(F.desc("count"), "segment")
    .limit(5)
    .show({ truncate: 60 });
}

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

try {
  const path = process.argv.at(2);
  if (path === undefined) await withSampleLog(report);
  // npm runs scripts in the package's root, and keeps the folder where the command was typed in INIT_CWD.
  else await report(resolve(process.env.INIT_CWD ?? "", path));
} catch (error) {
  if (!(error instanceof SparkError)) throw error;
  fail(error.message);
} finally {
  await spark.stop();
}
