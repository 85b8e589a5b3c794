// Every function that users can name: those of `sql`, and those that need the readers' and writers' code.
export * from "../../sql/functions/catalog.js";
export * from "./csv.js";
export * from "./json.js";
export * from "./json-lookup.js";
