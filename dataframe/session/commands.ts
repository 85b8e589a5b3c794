import { SparkError, unsupported } from "../../errors.js";
import { batchOf } from "../../io/columns/builder.js";
import { type Command, type CreateViewCommand, type DropCommand, isCommand } from "../../sql/plan/command.js";
import type { Relation } from "../../sql/plan/unresolved-relation.js";
import { field, STRING, structType } from "../../sql/types/data-type.js";
import type { Result } from "./backend.js";
import type { RunningCommand } from "./command-queue.js";
import type { SessionState } from "./session-state.js";
import { GLOBAL_DATABASE, type Parameters } from "./views.js";

/** What is left of a command once its effect on the session's settings and views is made. */
type Remainder = () => Result | Promise<Result>;

const NO_ROWS: Result = { schema: structType([]), batches: [] };

/** Starts a command. Whatever a later `spark.sql` call must see is done before this returns. */
export function startCommand(command: Command, parameters: Parameters, state: SessionState): RunningCommand<Result> {
  try {
    return state.commands.add(begin(command, parameters, state));
  } catch (error) {
    return state.commands.add(() => Promise.reject(error));
  }
}

function begin(command: Command, parameters: Parameters, state: SessionState): Remainder {
  const { conf, backend, views } = state;
  switch (command.kind) {
    case "createView":
      return createView(command, parameters, state);
    case "dropView":
    case "dropTable":
      return dropView(command, state);
    case "setSetting":
      conf.set(command.key, command.value);
      return textRows(["key", "value"], [[command.key, command.value]]);
    case "showSetting": {
      const keys = command.key === undefined ? Object.keys(conf.getAll).sort() : [command.key];
      const rows = keys.map((key) => [key, conf.get(key) ?? "<undefined>"]);
      return textRows(["key", "value"], rows);
    }
    case "resetSetting":
      for (const key of command.key === undefined ? Object.keys(conf.getAll) : [command.key]) conf.unset(key);
      return () => NO_ROWS;
    case "explain": {
      if (isCommand(command.statement)) throw unsupported("EXPLAIN of a command", command.at);
      const query = state.query(views.close(command.statement, parameters));
      const phases = command.mode === "extended" || command.mode === "cost" ? "all" : "physical";
      return async () => textRows(["plan"], [[await backend.explain(query, phases)]])();
    }
    default:
      throw unsupported(`The command ${command.kind.replace(/[A-Z]/g, " $&").toUpperCase()}`, command.at);
  }
}

function textRows(names: readonly string[], rows: readonly (readonly string[])[]): Remainder {
  const types = names.map(() => STRING);
  return () => ({
    schema: structType(names.map((name) => field(name, STRING, false))),
    batches: [batchOf(types, rows)],
  });
}

function createView(command: Command & CreateViewCommand, parameters: Parameters, state: SessionState): Remainder {
  const { scope, columns, query, at } = command;
  if (scope === "permanent") throw unsupported("A view that is not TEMPORARY", at);
  if (command.name.length > 1) {
    throw new SparkError("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", "A temporary view's name must have one part.", { at });
  }
  const name = scope === "global" ? [GLOBAL_DATABASE, ...command.name] : command.name;
  const relation: Relation = columns
    ? { kind: "toColumns", input: query, columns: columns.map((one) => ({ name: one })) }
    : query;
  const [view, earlier] = [{ relation, parameters }, state.views.get(name)];
  if (earlier !== undefined && command.ifNotExists) return () => NO_ROWS;
  const undo = (error: unknown): never => {
    if (state.views.get(name) === view) state.views.set(name, earlier);
    throw error;
  };
  state.views.create(name, view, command);
  try {
    const check = state.query(state.views.close({ kind: "table", name }));
    return () => state.backend.schema(check).then(() => NO_ROWS, undo);
  } catch (error) {
    return undo(error);
  }
}

function dropView({ name, ifExists, at }: Command & DropCommand, { views, backend }: SessionState): Remainder {
  const view = views.get(name);
  if (view === undefined && !ifExists) {
    const detail = `There is no table or view \`${name.join(".")}\`. To allow for that, add IF EXISTS.`;
    throw new SparkError("TABLE_OR_VIEW_NOT_FOUND", detail, { at });
  }
  if (view !== undefined) backend.uncache(views.nodeOf(view));
  views.set(name, undefined);
  return () => NO_ROWS;
}
