import type { DataFrame } from "flintframe";
import type { Connection, Setup } from "../../harness/suite.js";
import { answerOf, startSession } from "../session.js";
import { checksumSql, connectionTo, GROUP_BYS, joinSql, TABLES, type TableEngine } from "./workload.js";

async function cached(frame: DataFrame): Promise<DataFrame> {
  await frame.cache().count();
  return frame;
}

export async function connect(setup: Setup): Promise<Connection> {
  const spark = startSession(setup);
  const engine: TableEngine<DataFrame> = {
    load(table, path) {
      const columns = Object.entries(TABLES[table]).map(([name, type]) => `${name} ${type}`);
      const frame = spark.read.csv(path, { header: true, schema: columns.join(", ") });
      frame.createOrReplaceTempView(table);
      return cached(frame);
    },
    groupBy: (name) => cached(spark.sql(GROUP_BYS[name].sql)),
    join: (join) => cached(spark.sql(joinSql(join))),
    async checksum(frame, measures) {
      frame.createOrReplaceTempView("result");
      return answerOf(await spark.sql(checksumSql("result", measures)).collect());
    },
    async release(frame) {
      frame.unpersist();
    },
    close: () => spark.stop(),
  };
  return connectionTo(engine, setup.folder);
}
