// Sales by product and the best customers, with an accumulator for bad rows and a broadcast catalogue.
import type { RDD } from "flintframe";
import { run } from "./run.js";
import { retailSample } from "./samples.js";

async function rowsOf(lines: RDD<string>): Promise<RDD<string[]>> {
  const header = await lines.first();
  return lines.filter((line) => line !== header).map((line) => line.split(","));
}

await run(retailSample, async ({ sc, input, output }) => {
  const badRows = sc.accumulator(0);
  const orders = (await rowsOf(sc.textFile(`${input}/orders.csv`)))
    .flatMap(([, customer, product, quantity, price]) => {
      const amount = Number.parseFloat(quantity) * Number.parseFloat(price);
      if (!Number.isNaN(amount)) return [{ customer, product, amount }];
      badRows.add(1);
      return [];
    })
    // Two jobs read the orders. Without the cache, each would count the bad rows.
    .cache();

  const products = await rowsOf(sc.textFile(`${input}/products.csv`));
  const categories = sc.broadcast(await products.map(([product, category]) => [product, category]).collectAsMap());

  const sales = orders
    .map(({ product, amount }) => [product, amount])
    .reduceByKey((a, b) => a + b)
    .sortByKey()
    .map(([product, total]) => `${product}\t${total.toFixed(2)}\t${categories.value.get(product) ?? "unknown"}`);
  await sales.coalesce(1).saveAsTextFile(output);
  console.log((await sc.textFile(output).collect()).join("\n"));

  const best = await orders
    .map(({ customer, amount }) => [customer, amount])
    .reduceByKey((a, b) => a + b)
    .takeOrdered(5, ([, total]) => -total);
  console.log(`Best customers: ${best.map(([customer]) => customer).join(", ")}`);
  console.log(`Bad rows: ${badRows.value}`);
});
