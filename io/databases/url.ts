import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkError } from "../../errors.js";
import type { Options } from "../formats/format.js";
import type { Address } from "./dialect.js";

const SERVER =
  /^(?:jdbc:)?(postgres(?:ql)?|mysql|mariadb):(?:\/\/(?:([^/?]*)@)?(\[[\da-f:.]+\]|[\w.-]*)(?::(\d+))?(?:\/|(?=\?|$)))?([^?/@;=]*)(?:\?(.*))?$/is;
const FILE = /^(?:jdbc:)?sqlite:([^?]+)(?:\?.*)?$/is;

/** No error here repeats the URL, since nothing can tell where the password is in one that is malformed. */
export function parseAddress(given: Options): Address {
  const { url, ...others } = given;
  if (url === undefined) throw invalidUrl("is missing");
  const file = FILE.exec(url)?.[1];
  if (file !== undefined) {
    return { product: "sqlite", host: "", port: undefined, database: filePath(file), options: others, secrets: [] };
  }
  const match = SERVER.exec(url);
  if (match === null) throw invalidUrl("is not one for a PostgreSQL, MySQL, MariaDB or SQLite database on one host");
  const [, scheme, account = "", host = "", port, database, parameters = ""] = match;
  const [user, password] = splitAt(account, ":");
  const written = [
    ...Object.entries({ user, password }).filter(([, value]) => value !== ""),
    ...parameters.split("&").map((pair) => splitAt(pair, "=")),
  ].map(([key, value]) => [key.toLowerCase(), value]);
  const inUrl = written.map(([key, value]) => [key, decoded(value)]);
  const passwords = [...written, ...inUrl, ...Object.entries(others)].filter(([key]) => key.includes("password"));
  return {
    product: /^postgres/i.test(scheme) ? "postgresql" : "mysql",
    host: host.replace(/^\[|\]$/g, "") || "localhost",
    port: port === undefined ? undefined : Number(port),
    database: decoded(database),
    options: { ...(Object.fromEntries(inUrl) as Options), ...others },
    secrets: passwords.map(([, value]) => value).filter((value) => value !== ""),
  };
}

function filePath(file: string): string {
  if (file.includes(":memory:")) throw invalidUrl("names a database in memory, which tasks cannot share");
  return file.startsWith("file://") ? fileURLToPath(file) : resolve(file.replace(/^file:/, ""));
}

function splitAt(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** A percent sign that starts no escape stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function invalidUrl(problem: string): SparkError {
  return new SparkError(
    "INVALID_JDBC_URL",
    `The option \`url\` ${problem}. Write it as jdbc:postgresql://host:port/database, jdbc:mysql://host:port/database or jdbc:sqlite:file.`,
  );
}
