// Reads what a function has captured, through an in-process inspector session. It opens no port.
import type { Runtime, Session } from "node:inspector";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

export interface Scope {
  /** Such as `Closure (main)`, `Block`, `Module` or `Global`. */
  readonly description: string;
  readonly object: Record<string, unknown>;
}

export interface Internals {
  /** Innermost first. */
  readonly scopes: readonly Scope[];
  readonly location:
    | { readonly scriptId: string; readonly lineNumber: number; readonly columnNumber: number }
    | undefined;
  /** For a bound function: the target, `this`, and then the arguments. */
  readonly bound: unknown[] | undefined;
}

interface Connection {
  readonly session: Session;
  /** An object that both this code and the inspector can reach, through which values pass between them. */
  readonly hatch: { value?: unknown };
  readonly hatchId: string;
}

const OBJECT_GROUP = "flintframe";
const HATCH = "__flintframeInspectorHatch";
const scriptUrls = new Map<string, string>();
let connection: Connection | null | undefined;

/** A session in the same thread answers before `post` returns. */
function post<T>(session: Session, method: string, parameters: object = {}): T {
  let answer: { error: Error | null; result: unknown } | undefined;
  session.post(method, parameters, (error, result) => {
    answer = { error, result };
  });
  if (!answer || answer.error) throw answer?.error ?? new Error(`The inspector did not answer ${method}`);
  return answer.result as T;
}

function connect(): Connection | null {
  const hatch = {};
  try {
    const inspector = createRequire(import.meta.url)("node:inspector") as { Session: new () => Session };
    const session = new inspector.Session();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params: { scriptId, url } }) => {
      scriptUrls.set(scriptId, /^(\/|[A-Za-z]:\\)/.test(url) ? pathToFileURL(url).href : url);
    });
    Reflect.set(globalThis, HATCH, hatch);
    const { objectId } = post<Runtime.EvaluateReturnType>(session, "Runtime.evaluate", { expression: HATCH }).result;
    const opened = objectId ? { session, hatch, hatchId: objectId } : null;
    // Some runtimes have the module but lack these calls, or answer them with nothing.
    return opened && inspect(opened, () => hatch).scopes.length > 0 ? opened : null;
  } catch {
    return null;
  } finally {
    Reflect.deleteProperty(globalThis, HATCH);
  }
}

/** `undefined` where the runtime has no inspector, or denies it. */
export function internalsOf(f: object): Internals | undefined {
  if (connection === undefined) connection = connect();
  return connection ? inspect(connection, f) : undefined;
}

function inspect({ session, hatch, hatchId }: Connection, f: object): Internals {
  const call = (functionDeclaration: string, args: Runtime.CallArgument[]): Runtime.RemoteObject => {
    const parameters = { objectId: hatchId, functionDeclaration, arguments: args, objectGroup: OBJECT_GROUP };
    return post<Runtime.CallFunctionOnReturnType>(session, "Runtime.callFunctionOn", parameters).result;
  };
  try {
    hatch.value = f;
    const { objectId } = call("function () { return this.value; }", []);
    const { internalProperties = [] } = post<Runtime.GetPropertiesReturnType>(session, "Runtime.getProperties", {
      objectId,
      ownProperties: true,
    });
    const find = (name: string): Runtime.RemoteObject | undefined =>
      internalProperties.find((property) => property.name === name)?.value;
    // Passing the ids back gives the real objects. Asking for a scope's properties would copy every string in it.
    const wanted = ["[[Scopes]]", "[[TargetFunction]]", "[[BoundThis]]", "[[BoundArgs]]"].map(find).map(asArgument);
    call("function (...values) { this.value = values; }", wanted);
    const [scopes, target, self, args] = hatch.value as [Scope[] | undefined, unknown, unknown, unknown[] | undefined];
    return {
      scopes: Array.from(scopes ?? []),
      location: find("[[FunctionLocation]]")?.value as Internals["location"],
      bound: target ? [target, self, ...Array.from(args ?? [])] : undefined,
    };
  } finally {
    hatch.value = undefined;
    post(session, "Runtime.releaseObjectGroup", { objectGroup: OBJECT_GROUP });
  }
}

function asArgument(remote: Runtime.RemoteObject | undefined): Runtime.CallArgument {
  if (remote?.objectId) return { objectId: remote.objectId };
  return remote?.unserializableValue ? { unserializableValue: remote.unserializableValue } : { value: remote?.value };
}

/** Empty for code that came from no file. */
export function urlOfScript(scriptId: string): string {
  if (!scriptUrls.has(scriptId) && connection) {
    // The debugger lists every script when it is switched on, and slows every `await` until it is switched off.
    post(connection.session, "Debugger.enable");
    post(connection.session, "Debugger.disable");
    if (!scriptUrls.has(scriptId)) scriptUrls.set(scriptId, "");
  }
  return scriptUrls.get(scriptId) ?? "";
}

/** In the order of loading, so a package's entry point comes before its inner files. */
export function loadedScriptUrls(): string[] {
  return [...scriptUrls].sort(([a], [b]) => Number(a) - Number(b)).map(([, url]) => url);
}
