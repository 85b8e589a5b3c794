import type { Suite } from "../harness/suite.js";
import { h2o } from "./h2o/suite.js";
import { logs } from "./logs/suite.js";
import { pathsFromCache, pathsFromFiles } from "./paths/suite.js";
import { startup } from "./startup/suite.js";
import { scaling, tpch } from "./tpch/suite.js";

export const suites: readonly Suite[] = [tpch, h2o, logs, pathsFromFiles, pathsFromCache, startup, scaling];
