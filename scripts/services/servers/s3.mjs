// moto's S3 server, from PyPI.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { LOOPBACK, untilReady } from "../host.mjs";

const HOME = resolve(".cache/services/moto");
const SERVER = `${HOME}/bin/moto_server`;

export async function start({ folder, port, launch }) {
  if (!existsSync(SERVER)) {
    execFileSync("python3", ["-m", "venv", HOME], { stdio: "inherit" });
    execFileSync(`${HOME}/bin/pip`, ["install", "-q", "moto[s3]==5.2.5", "flask", "flask-cors"], { stdio: "inherit" });
  }
  const env = { ...process.env, AWS_EC2_METADATA_DISABLED: "true", TMPDIR: folder };
  launch(SERVER, ["--host", LOOPBACK, "--port", String(port)], { cwd: folder, env });
  const endpoint = `http://${LOOPBACK}:${port}`;
  await untilReady("moto", async () => (await fetch(endpoint)).text());
  return { S3_ENDPOINT: endpoint, AWS_EC2_METADATA_DISABLED: "true" };
}
