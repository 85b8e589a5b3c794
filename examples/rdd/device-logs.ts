// Turns status lines that use different separators into one CSV layout, and drops those that are cut short.
import { run } from "./run.js";
import { deviceSample } from "./samples.js";

/** Every line starts with a timestamp, so whatever follows it is that line's separator. */
const TIMESTAMP_LENGTH = 19;
const FIELD_COUNT = 6;

await run(deviceSample, async ({ sc, input, output }) => {
  const lines = sc.textFile(`${input}/status.txt`);
  await lines
    .filter((line) => line.length > TIMESTAMP_LENGTH)
    .map((line) => line.split(line[TIMESTAMP_LENGTH]))
    .filter((fields) => fields.length === FIELD_COUNT)
    .map(([time, phone, device, , latitude, longitude]) =>
      [time, phone.split(" ")[0], device, latitude, longitude].join(","),
    )
    .saveAsTextFile(output, { compression: "gzip" });

  const saved = sc.textFile(output);
  console.log(`Kept ${await saved.count()} of ${await lines.count()} lines. The first:\n${await saved.first()}`);
});
