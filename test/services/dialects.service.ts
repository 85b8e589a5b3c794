// servers: postgresql, mariadb
// The servers must give the answers that test/dialects/recorded.test.ts holds flintframe to.
import { readFileSync, writeFileSync } from "node:fs";
import { createConnection } from "mysql2/promise";
import pg from "pg";
import { expect, it } from "vitest";
import { type Answer, type Cell, caseFile, casesOf, DIALECTS, inStableOrder, isQuery } from "../dialects/answers.js";
import { serverStatements } from "../dialects/tables.js";

interface Server {
  ask(query: string): Promise<Cell[][]>;
  close(): Promise<void>;
}

async function postgresql(): Promise<Server> {
  const types = { getTypeParser: () => (text: string) => text.replace(/(:[\d.]+)\+00$/, "$1") };
  const client = new pg.Client({ connectionString: process.env.POSTGRESQL_URL, types });
  await client.connect();
  await client.query("CREATE SCHEMA dialects; SET search_path = dialects");
  const ask = async (text: string) => {
    const { fields, rows } = await client.query({ text, rowMode: "array" });
    return [fields.map(({ name }) => name), ...rows];
  };
  return { ask, close: () => client.end() };
}

async function mysql(): Promise<Server> {
  const uri = process.env.MARIADB_URL;
  const client = await createConnection({ uri, rowsAsArray: true, typeCast: (field) => field.string("utf8") });
  for (const setup of ["CREATE DATABASE dialects", "USE dialects", "SET NAMES utf8mb4 COLLATE utf8mb4_nopad_bin"]) {
    await client.query(setup);
  }
  const ask = async (text: string) => {
    const [rows, fields] = await client.query(text);
    return fields ? [fields.map(({ name }) => name), ...(rows as Cell[][])] : [[]];
  };
  return { ask, close: () => client.end() };
}

function record(dialect: string, answers: Map<string, Answer>) {
  const lines = readFileSync(caseFile(dialect), "utf8").split("\n");
  const written = lines.flatMap((line) => {
    if (!isQuery(line)) return line.startsWith("= ") ? [] : line;
    const answer = answers.get(line);
    return [line, `= ${answer === "error" ? answer : JSON.stringify(answer)}`];
  });
  writeFileSync(caseFile(dialect), written.join("\n"));
}

it.each(DIALECTS)("the %s server gives the recorded answers", async (dialect) => {
  const server = await { postgresql, mysql }[dialect]();
  for (const statement of serverStatements(dialect)) await server.ask(statement);
  const answers = new Map<string, Answer>();
  for (const { query } of casesOf(dialect)) {
    const rows = await server.ask(query).catch(() => undefined);
    answers.set(query, rows ? inStableOrder(query, rows) : "error");
  }
  await server.close();
  if (process.env.RECORD) record(dialect, answers);
  expect(answers).toEqual(new Map(casesOf(dialect).map(({ query, answer }) => [query, answer])));
});
