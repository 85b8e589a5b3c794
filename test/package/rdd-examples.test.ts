import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import * as samples from "../../examples/rdd/samples.js";

/** The lines that an example prints for its sample. */
async function printedBy(name: string) {
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", `examples/rdd/${name}.ts`]);
  return stdout.trimEnd().split("\n");
}

const rowsOf = (text: string, separator: string | RegExp) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(separator));

/** Each key's total, the largest first. */
function totals(pairs: [string, number][]) {
  const sums = new Map<string, number>();
  for (const [key, amount] of pairs) sums.set(key, (sums.get(key) ?? 0) + amount);
  return [...sums].sort((a, b) => b[1] - a[1]);
}

test.concurrent("retail", async () => {
  const orders = rowsOf(samples.retailSample()["orders.csv"], ",").filter((row) => /^\d/.test(row[3]));
  const by = (column: number) => totals(orders.map((row) => [row[column], Number(row[3]) * Number(row[4])]));
  const sales = new Map(by(2));
  const categories = { hose: "garden", kettle: "kitchen", lamp: "unknown", trowel: "garden", whisk: "kitchen" };
  expect(await printedBy("retail")).toEqual([
    ...Object.entries(categories).map(
      ([product, category]) => `${product}\t${sales.get(product)?.toFixed(2)}\t${category}`,
    ),
    `Best customers: ${by(1)
      .slice(0, 5)
      .map(([name]) => name)
      .join(", ")}`,
    "Bad rows: 5",
  ]);
});

test.concurrent("broadcast join", async () => {
  const hoses = rowsOf(samples.purchasesSample()["sales.tsv"], "\t").filter(
    (row) => row[1] === "0" && row[2] === "hose",
  );
  const quantity = hoses.reduce((sum, row) => sum + Number(row[4]), 0);
  const printed = await printedBy("broadcast-join");
  expect([printed.length, printed[0]]).toEqual([10, `Ada\those\t${quantity}\t${(quantity * 19.75).toFixed(2)}`]);
});

test.concurrent("word count", async () => {
  const words = samples
    .proseSample()
    ["marsh.txt"].toLowerCase()
    .split(/[ .\n]+/)
    .filter(Boolean);
  const expected = totals(words.map((word) => [word, 1])).map((pair) => pair.join("\t"));
  const printed = await printedBy("word-count");
  expect([printed[0], printed.toSorted()]).toEqual(["the\t4000", expected.toSorted()]);
});

test.concurrent("device logs", async () => {
  const [time, maker, , device, , latitude, longitude] = rowsOf(samples.deviceSample()["status.txt"], /[ ,|/]/)[1];
  expect(await printedBy("device-logs")).toEqual([
    "Kept 1992 of 2000 lines. The first:",
    [time, maker, device, latitude, longitude].join(","),
  ]);
});

test.concurrent("XML activations", async () => {
  const models = [...samples.activationSample()["2024-01.xml"].matchAll(/<model>(.*)</g)].slice(0, 3);
  expect(await printedBy("xml-activations")).toEqual([
    "300 activations. The first:",
    ...models.map(([, model], i) => `${1000 + i}:${model}`),
  ]);
});

test.concurrent("web logs", async () => {
  const files = samples.webSample();
  const requests = rowsOf(files["monday.log"] + files["tuesday.log"], " ");
  const names = rowsOf(files["accounts.csv"], ",").map(([, name]) => name);
  const busiest = totals(requests.map((row) => [names[Number(row[2])], 1])).slice(0, 5);
  expect(await printedBy("web-logs")).toEqual([
    `Requests for images: ${requests.filter((row) => row.includes("/logo.jpg")).length}`,
    ...busiest.map(([name, count]) => `${name}\t${count} requests from 3 addresses`),
  ]);
});
