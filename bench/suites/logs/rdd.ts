import { join } from "node:path";
import type { RDD } from "flintframe";
import type { Connection, Setup } from "../../harness/suite.js";
import { startSession } from "../session.js";
import { FILES } from "./data.js";
import {
  type JobName,
  type Jobs,
  joinStretches,
  largestFirst,
  parseClient,
  parseRequest,
  stretchOf,
  TOP_WORDS,
} from "./jobs.js";

const add = (a: number, b: number): number => a + b;

const jobs: Jobs<{ log: RDD<string>; clients: RDD<string> }> = {
  async regex({ log }) {
    const sizes = log.map(parseRequest).map((request): [string, number] => [request.status, request.bytes]);
    return largestFirst(await sizes.reduceByKey(add).collect());
  },

  async "word-count"({ log }) {
    const ones = log.flatMap((line) => line.split(" ")).map((word): [string, number] => [word, 1]);
    return largestFirst(await ones.reduceByKey(add).takeOrdered(TOP_WORDS, (pair) => [-pair[1], pair[0]]));
  },

  async join({ log, clients }) {
    const sizes = log.map(parseRequest).map((request): [string, number] => [request.client, request.bytes]);
    const countries = clients.map(parseClient).join(sizes.reduceByKey(add)).values();
    return largestFirst(await countries.reduceByKey(add).collect());
  },

  async sort({ log }) {
    const requests = log.map(parseRequest).map((request): [number, string] => [request.bytes, request.path]);
    const stretches = requests.sortByKey().mapPartitions((sorted) => [stretchOf(sorted)]);
    return [(await stretches.collect()).reduce(joinStretches)];
  },
};

export async function connect(setup: Setup): Promise<Connection> {
  const spark = startSession(setup);
  const lines = (file: string): RDD<string> => spark.sparkContext.textFile(join(setup.folder, file), setup.threads);
  return {
    run: (job) => jobs[job as JobName]({ log: lines(FILES.log), clients: lines(FILES.clients) }),
    close: () => spark.stop(),
  };
}
