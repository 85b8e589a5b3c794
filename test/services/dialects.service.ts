// servers: postgresql, mariadb
import { createConnection } from "mysql2/promise";
import pg from "pg";
import { expect, test } from "vitest";

test("the servers divide integers in their own ways", async () => {
  const postgresql = new pg.Client(process.env.POSTGRESQL_URL);
  await postgresql.connect();
  expect((await postgresql.query("SELECT 7 / 2 AS q")).rows).toEqual([{ q: 3 }]);
  await postgresql.end();
  const mariadb = await createConnection(process.env.MARIADB_URL!);
  expect((await mariadb.query("SELECT 7 / 2 AS q"))[0]).toEqual([{ q: "3.5000" }]);
  await mariadb.end();
});
