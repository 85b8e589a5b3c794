import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installPackages, LOOPBACK, unprivilegedIn, untilReady } from "../host.mjs";

const VERSIONS = "/usr/lib/postgresql";

function programFolder() {
  const folders = existsSync(VERSIONS) ? readdirSync(VERSIONS).map((version) => join(VERSIONS, version, "bin")) : [];
  return folders.findLast((folder) => existsSync(join(folder, "initdb")));
}

export async function start({ folder, port, launch }) {
  if (!programFolder()) installPackages("postgresql");
  const program = (name) => join(programFolder(), name);
  const account = unprivilegedIn(folder);
  const data = join(folder, "data");
  const layout = ["--username=tester", "--auth=trust", "--locale=C.UTF-8", "--no-sync"];
  execFileSync(program("initdb"), ["-D", data, ...layout], account);
  const settings = ["-h", LOOPBACK, "-p", String(port), "-k", folder, "-F", "-c", "timezone=UTC"];
  launch(program("postgres"), ["-D", data, ...settings], { ...account, stopSignal: "SIGINT" });
  await untilReady("PostgreSQL", () => execFileSync(program("pg_isready"), ["-h", LOOPBACK, "-p", String(port)]));
  return { POSTGRESQL_URL: `postgresql://tester@${LOOPBACK}:${port}/postgres` };
}
