import type { Suite } from "../harness/suite.js";
import { pathsFromCache, pathsFromFiles } from "./paths/suite.js";
import { tpch } from "./tpch/suite.js";

export const suites: readonly Suite[] = [tpch, pathsFromFiles, pathsFromCache];
