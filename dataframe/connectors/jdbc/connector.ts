import { type Connector, openingOnce } from "../connector.js";
import { beginTableWrite } from "./sink.js";
import { openTable } from "./source.js";

export const jdbcConnector: Connector = { open: openingOnce(openTable), beginWrite: beginTableWrite };
