import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createConnection } from "mysql2/promise";
import { installPackages, LOOPBACK, unprivilegedIn, untilReady } from "../host.mjs";

const SERVER = "/usr/sbin/mariadbd";

export async function start({ folder, port, launch }) {
  if (!existsSync(SERVER)) installPackages("mariadb-server-core", "mariadb-client-core");
  const account = unprivilegedIn(folder);
  const storage = ["--no-defaults", `--datadir=${join(folder, "data")}`, "--innodb-log-file-size=8M"];
  execFileSync("mariadb-install-db", [...storage, "--auth-root-authentication-method=normal"], account);
  const address = [`--bind-address=${LOOPBACK}`, `--port=${port}`, `--socket=${join(folder, "socket")}`];
  launch(SERVER, [...storage, ...address, "--character-set-server=utf8mb4", "--default-time-zone=+00:00"], account);
  const url = `mysql://root@${LOOPBACK}:${port}/test`;
  await untilReady("MariaDB", async () => (await createConnection(url)).end());
  return { MARIADB_URL: url };
}
