// Bundles two grammars of node-sql-parser into dist/, because the whole package is 89 MB.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";

const TARGET = "dist/sql/dialects/library";
const { resolve } = createRequire(import.meta.url);

buildSync({
  entryPoints: ["postgresql", "mysql"].map((dialect) => resolve(`node-sql-parser/build/${dialect}.js`)),
  outdir: TARGET,
  outExtension: { ".js": ".cjs" },
  banner: { js: "// node-sql-parser and big-integer, bundled and minified. Their licences are in LICENSES.txt." },
  bundle: true,
  minify: true,
  platform: "node",
});
const licences = ["node-sql-parser", "big-integer"].map(
  (name) => `${name}\n\n${readFileSync(resolve(`${name}/LICENSE`), "utf8")}`,
);
writeFileSync(join(TARGET, "LICENSES.txt"), licences.join("\n\n"));
