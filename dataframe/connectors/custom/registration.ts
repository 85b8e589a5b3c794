import { SparkError } from "../../../errors.js";
import { checkText, invalidArgument } from "../../api/arguments.js";
import type { Connector } from "../connector.js";
import { isBuiltIn } from "../registry.js";
import type { DataSource } from "./data-source.js";

/** `spark.dataSource`. */
export class DataSourceRegistration {
  readonly #add: (name: string, connector: Connector) => void;

  /** @internal */
  constructor(add: (name: string, connector: Connector) => void) {
    this.#add = add;
  }

  /** Makes the source a format of this session, in the place of any that was registered under its name. */
  register<Partition, Message>(source: DataSource<Partition, Message>): void {
    if (typeof source?.reader !== "function" && typeof source?.writer !== "function") {
      throw invalidArgument("A data source", "an object with a name, and a reader or a writer method", source);
    }
    const name = checkText("A data source's name", source.name);
    if (isBuiltIn(name)) {
      throw new SparkError("DATA_SOURCE_ALREADY_EXISTS", `\`${name}\` is a built-in format. Choose another name.`);
    }
    let loading: Promise<Connector> | undefined;
    const load = (): Promise<Connector> =>
      (loading ??= import("./connector.js").then(({ customConnector }) => customConnector(source)));
    this.#add(name, {
      open: async (...args) => (await load()).open(...args),
      beginWrite: async (...args) => (await load()).beginWrite(...args),
    });
  }
}
