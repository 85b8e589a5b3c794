// Each user's requests and addresses, joined with their account.
import { run } from "./run.js";
import { webSample } from "./samples.js";

const REQUEST = /^(\S+) \S+ (\S+) \[.*?\] "\S+ (\S+)/;

await run(webSample, async ({ sc, input }) => {
  const requests = sc
    .textFile(`${input}/*.log`)
    .map((line) => REQUEST.exec(line))
    .filter((match) => match !== null)
    .map(([, address, user, path]) => [user, { address, path }])
    // What follows is all by user, so it needs no further shuffle of the requests.
    .partitionBy(4)
    .cache();
  console.log(`Requests for images: ${await requests.filter(([, { path }]) => path.endsWith(".jpg")).count()}`);

  const counts = requests.mapValues(() => 1).reduceByKey((a, b) => a + b);
  const addresses = requests.aggregateByKey(
    new Set<string>(),
    (seen, { address }) => seen.add(address),
    (a, b) => new Set([...a, ...b]),
  );
  const accounts = sc
    .textFile(`${input}/accounts.csv`)
    .map((line) => line.split(","))
    .map(([user, name]) => [user, name]);

  const busiest = await counts
    .join(addresses)
    .leftOuterJoin(accounts)
    .values()
    .top(5, ([[count]]) => count);
  for (const [[count, seen], name] of busiest)
    console.log(`${name ?? "unknown"}\t${count} requests from ${seen.size} addresses`);
});
