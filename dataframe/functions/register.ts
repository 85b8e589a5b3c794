// Imported for its effect by the API and by generated code's lookups, so that every thread knows these functions.
import { registerFunctions } from "../../sql/functions/registry.js";
import * as csv from "./csv.js";
import * as json from "./json.js";
import * as jsonLookup from "./json-lookup.js";

registerFunctions({ ...csv, ...json, ...jsonLookup });
