// The ten most common words of a folder's text files.
import { run } from "./run.js";
import { proseSample } from "./samples.js";

const WORD = /\p{L}+(?:'\p{L}+)*/gu;

await run(proseSample, async ({ sc, input }) => {
  const common = await sc
    .textFile(`${input}/*.txt`)
    .flatMap((line) => line.toLowerCase().match(WORD) ?? [])
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b)
    .takeOrdered(10, ([word, count]) => [-count, word]);

  for (const [word, count] of common) console.log(`${word}\t${count}`);
});
