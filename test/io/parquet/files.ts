import { fileURLToPath } from "node:url";
import { filesOf } from "../formats/files.js";

export { rowsOf } from "../formats/files.js";
export const { newPath, write, open, scan, read } = await filesOf("parquet");
export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.parquet`, import.meta.url));
