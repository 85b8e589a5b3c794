// A NameNode and a DataNode in one JVM: hadoop-client-minicluster, from Maven Central.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { installPackages, LOOPBACK, untilReady } from "../host.mjs";

const JARS = resolve(".cache/services/hadoop");
const SOURCES = fileURLToPath(new URL("hdfs", import.meta.url));

function isInstalled(program) {
  return process.env.PATH.split(":").some((folder) => existsSync(join(folder, program)));
}

function fetchJars() {
  if (!isInstalled("mvn")) installPackages("maven");
  const goal = ["dependency:copy-dependencies", `-DoutputDirectory=${JARS}.partial`];
  execFileSync("mvn", ["-q", "-B", "-f", join(SOURCES, "pom.xml"), ...goal], { stdio: "inherit" });
  renameSync(`${JARS}.partial`, JARS);
}

export async function start({ folder, port, launch }) {
  if (!isInstalled("javac")) installPackages("default-jdk-headless");
  if (!existsSync(JARS)) fetchJars();
  const options = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", `-Djava.io.tmpdir=${folder}`];
  const program = ["-cp", `${JARS}/*`, join(SOURCES, "Cluster.java"), folder, String(port)];
  launch("java", [...options, ...program], { cwd: folder });
  const rpcPort = await untilReady("HDFS", () => readFileSync(join(folder, "ready"), "utf8"), 180);
  return { HDFS_URL: `hdfs://${LOOPBACK}:${rpcPort}`, WEBHDFS_URL: `webhdfs://${LOOPBACK}:${port}` };
}
