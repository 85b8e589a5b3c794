// Records that span lines: each XML file is read whole, and parsed on the worker threads by an npm package.
import { DOMParser, type Element } from "@xmldom/xmldom";
import { run } from "./run.js";
import { activationSample } from "./samples.js";

function activationsIn(xml: string): Element[] {
  return [...new DOMParser().parseFromString(xml, "text/xml").getElementsByTagName("activation")];
}

function textOf(activation: Element, tag: string): string {
  return activation.getElementsByTagName(tag)[0]?.textContent ?? "";
}

await run(activationSample, async ({ sc, input, output }) => {
  await sc
    .wholeTextFiles(`${input}/*.xml`)
    .flatMap(([, xml]) => activationsIn(xml))
    .map((activation) => `${textOf(activation, "account")}:${textOf(activation, "model")}`)
    .saveAsTextFile(output);

  const saved = sc.textFile(output);
  console.log(`${await saved.count()} activations. The first:\n${(await saved.take(3)).join("\n")}`);
});
