import { userInfo } from "node:os";
import { SparkError } from "../../../errors.js";
import { rootOf } from "../path.js";
import { textSetting } from "../store-settings.js";

/** The NameNode's usual ports for Hadoop's own protocol, where nothing answers HTTP. */
const RPC_PORTS = new Set(["", "8020", "9000", "9820"]);

/** The HTTP origins of the NameNodes that serve a path, of which one is active. */
export function nameNodesOf(path: string): string[] {
  const [scheme, , authority] = rootOf(path).split("/");
  if (authority === "") return nameNodesOf(defaultRoot(path));
  const isSecure = scheme === "swebhdfs:" || (scheme === "hdfs:" && textSetting("dfs.http.policy") === "HTTPS_ONLY");
  const protocol = isSecure ? "https" : "http";
  const key = `dfs.namenode.${protocol}-address`;
  const members = textSetting(`dfs.ha.namenodes.${authority}`)?.split(/\s*,\s*/);
  if (members !== undefined) {
    return members.map((member) => originOf(path, `${protocol}://${required(`${key}.${authority}.${member}`)}`));
  }
  const [, host, port = ""] = /^(.*?)(?::(\d+))?$/s.exec(authority) ?? [];
  const isWebPort = scheme === "hdfs:" ? !RPC_PORTS.has(port) : port !== "";
  // Only the port is taken from the setting, so that a path on another cluster never reads from this one.
  const configured = scheme === "hdfs:" || port === "" ? /:(\d+)$/.exec(textSetting(key) ?? "")?.[1] : undefined;
  const usual = isSecure ? "9871" : "9870";
  return [originOf(path, `${protocol}://${host}:${configured ?? (isWebPort ? port : usual)}`)];
}

/** The path as the cluster knows it. */
export function clusterPath(path: string): string {
  return `/${path.slice(rootOf(path).length)}`;
}

/** A request's path and query. Some gateways take `%3D` in a partition's name literally. */
export function targetOf(path: string, parameters: Readonly<Record<string, string | number>>): string {
  const escaped = encodeURIComponent(clusterPath(path)).replaceAll("%2F", "/").replaceAll("%3D", "=");
  const all = { ...parameters, "user.name": process.env.HADOOP_USER_NAME || userInfo().username };
  const query = Object.entries(all).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return `/webhdfs/v1${escaped}?${query.join("&")}`;
}

function defaultRoot(path: string): string {
  const root = textSetting("fs.defaultFS") ?? "";
  if (/^(s?web)?hdfs:\/\/[^/@]+(\/|$)/.test(root)) return root;
  throw new SparkError(
    "INVALID_PATH",
    `${path} names no NameNode. Write hdfs://host/path, or set spark.hadoop.fs.defaultFS to hdfs://host.`,
  );
}

function required(key: string): string {
  const value = textSetting(key);
  if (value !== undefined) return value;
  throw new SparkError("SQL_CONF_NOT_FOUND", `Set spark.hadoop.${key} to that NameNode's host and HTTP port.`);
}

function originOf(path: string, address: string): string {
  if (URL.canParse(address)) return new URL(address).origin;
  throw new SparkError("INVALID_PATH", `The NameNode of ${path} is not a valid host and port.`);
}
