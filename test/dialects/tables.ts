/** The tables that the recorded queries read. Each row is SQL that Spark and both servers take. */
const TABLES = [
  {
    name: "crew",
    columns: ["id INT", "name TEXT", "ship INT", "pay DECIMAL(8,2)", "rating DOUBLE", "hired DATE", "active BOOLEAN"],
    rows: [
      "1, 'Ana', 10, 1200.50, 2.5, '2021-01-31', true",
      "2, 'bo', 10, 900.00, 3.5, '2020-02-29', false",
      "3, 'Chidi Obi', 20, NULL, -1.5, '2023-12-31', true",
      "4, 'ana', 20, 1500.25, NULL, NULL, NULL",
      "5, NULL, NULL, 700.10, 0.1, '2019-07-04', false",
      "6, 'Zoë', 10, 900.00, 4, '2022-10-09', true",
      "7, '12 oars', 40, -3.33, 0, '2021-01-03', true",
    ],
  },
  {
    name: "ships",
    columns: ["ship INT", "title TEXT", "tons BIGINT"],
    rows: ["10, 'Tern', 5000000000", "20, 'Skua', 7", "30, 'Auk_1%', NULL"],
  },
  {
    name: "logs",
    columns: ["id INT", "ship INT", "seen MOMENT", "miles INT"],
    rows: [
      "1, 10, '2024-03-09 23:59:59', 7",
      "2, 10, '2024-03-10 02:30:00', -7",
      "3, 20, '2024-12-30 12:00:05', 0",
      "4, 20, NULL, 2147483647",
      "5, 10, '2023-01-01 00:00:00', NULL",
    ],
  },
];

type Types = Readonly<Record<string, string>>;

const SERVER_TYPES: Readonly<Record<string, Types>> = {
  postgresql: { DOUBLE: "DOUBLE PRECISION", MOMENT: "TIMESTAMP" },
  mysql: { TEXT: "VARCHAR(40) COLLATE utf8mb4_nopad_bin", MOMENT: "DATETIME" },
};
const SPARK_TYPES: Types = { TEXT: "STRING", MOMENT: "TIMESTAMP_NTZ" };

function typed(columns: string[], types: Types) {
  return columns.map((column) => column.split(" ")).map(([name, type]) => ({ name, type: types[type] ?? type }));
}

const valuesOf = (rows: string[]) => `VALUES ${rows.map((row) => `(${row})`).join(", ")}`;

export function serverStatements(dialect: string) {
  return TABLES.flatMap(({ name, columns, rows }) => {
    const declared = typed(columns, SERVER_TYPES[dialect]).map((column) => `${column.name} ${column.type}`);
    return [`CREATE TABLE ${name} (${declared.join(", ")})`, `INSERT INTO ${name} ${valuesOf(rows)}`];
  });
}

export const SPARK_STATEMENTS = TABLES.map(({ name, columns, rows }) => {
  const items = typed(columns, SPARK_TYPES).map((column, i) => `CAST(col${i + 1} AS ${column.type}) AS ${column.name}`);
  return `CREATE TEMP VIEW ${name} AS SELECT ${items.join(", ")} FROM ${valuesOf(rows)}`;
});
