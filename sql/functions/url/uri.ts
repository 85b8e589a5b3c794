/** The parts of a URI, undecoded, under the names that `parse_url` takes. */
export type UriParts = Readonly<Record<string, string | undefined>>;

const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const PARTS = /^(?:([^:/?#]*):)?((?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?)(?:#([^#]*))?$/;
const SCHEME = /^[a-zA-Z][a-zA-Z\d+.-]*$/;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[^:@]*)(?::(\d*))?$/;
const BRACKET = /[[\]]/;

function isHost(host: string): boolean {
  if (host.startsWith("[")) return URL.canParse(`http://${host.replace(/%\w+/, "")}`);
  if (/^\d+\.\d+\.\d+\.\d+$/.test(host)) return host.split(".").every((part) => Number(part) < 256);
  const labels = host.replace(/\.$/, "").split(".");
  if (!labels.every((label) => /^(?!-)[a-zA-Z\d-]+(?<!-)$/.test(label))) return false;
  return labels.length === 1 || /^[a-zA-Z]/.test(labels[labels.length - 1]);
}

/**
 * Follows `java.net.URI`, which neither repairs nor normalizes as the standard `URL` does. It gives `undefined` for bad
 * text.
 */
export function parseUri(text: string): UriParts | undefined {
  const match = ILLEGAL.test(text) ? null : PARTS.exec(text);
  if (!match) return undefined;
  const [, scheme, body, authority, path, query, fragment] = match;
  if (scheme !== undefined && (!SCHEME.test(scheme) || body === "")) return undefined;
  if (scheme !== undefined && !body.startsWith("/")) return { PROTOCOL: scheme, REF: fragment };
  if (BRACKET.test(path) || (body === "//" && fragment === undefined)) return undefined;
  const [, user, host = "", port = ""] = SERVER.exec(authority ?? "") ?? [];
  const isServer = isHost(host) && Number(port) < 2 ** 31;
  if (!isServer && BRACKET.test(authority ?? "")) return undefined;
  return {
    PROTOCOL: scheme,
    AUTHORITY: authority || undefined,
    USERINFO: isServer ? user : undefined,
    HOST: isServer ? host : undefined,
    PATH: path,
    QUERY: query,
    FILE: query === undefined ? path : `${path}?${query}`,
    REF: fragment,
  };
}
