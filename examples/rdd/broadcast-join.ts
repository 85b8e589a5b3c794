// What each customer bought. The small table goes to every thread once, so the join needs no shuffle.
import { run } from "./run.js";
import { purchasesSample } from "./samples.js";

await run(purchasesSample, async ({ sc, input, output }) => {
  const customers = sc.textFile(`${input}/customers.tsv`).map((line) => line.split("\t"));
  const names = sc.broadcast(await customers.map(([id, name]) => [id, name]).collectAsMap());

  await sc
    .textFile(`${input}/sales.tsv`)
    .map((line) => line.split("\t"))
    // Keys compare by value, so an object can be one.
    .map(([, customer, product, price, quantity]) => [{ customer, product, price: Number(price) }, Number(quantity)])
    .reduceByKey((a, b) => a + b)
    .map(([{ customer, product, price }, quantity]) =>
      [names.value.get(customer) ?? "unknown", product, quantity, (price * quantity).toFixed(2)].join("\t"),
    )
    .saveAsTextFile(output);

  console.log((await sc.textFile(output).takeOrdered(10)).join("\n"));
});
