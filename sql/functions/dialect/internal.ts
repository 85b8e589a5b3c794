// What the PostgreSQL and MySQL dialects call where a meaning depends on types, or differs from Spark's.
export * from "./letter-case.js";
export * from "./moments.js";
export * from "./mysql-digits.js";
export * from "./mysql-text.js";
export * from "./mysql-values.js";
export * from "./numbers.js";
export * from "./postgresql-numbers.js";
export * from "./postgresql-text.js";
