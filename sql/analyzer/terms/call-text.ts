const INFIX = new Set([
  "+",
  "-",
  "*",
  "/",
  "%",
  "div",
  "=",
  "<",
  "<=",
  ">",
  ">=",
  "<=>",
  "&",
  "|",
  "^",
  "<<",
  ">>",
  ">>>",
]);

/** The functions whose generated column names Spark writes in capitals. */
const CAPITALS = new Set(
  (
    "acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh cot csc degrees e exp expm1 floor hypot log log10 " +
    "log1p log2 pi power radians rlike sec signum sin sinh sqrt tan tanh"
  ).split(" "),
);

/** A call as Spark prints it in a generated column name. */
export function callText(name: string, args: readonly string[], distinct = false): string {
  const [first, second] = args;
  if (args.length === 2) {
    if (INFIX.has(name)) return `(${first} ${name} ${second})`;
    if (name === "==") return `(${first} = ${second})`;
    if (name === "!=" || name === "<>") return `(NOT (${first} = ${second}))`;
    if (name === "like") return `${first} LIKE ${second}`;
    if (name === "extract") return `extract(${first} FROM ${second})`;
  }
  if (args.length === 1) {
    if (name === "not") return `(NOT ${first})`;
    if (name === "negative") return `(- ${first})`;
    if (name === "positive") return `(+ ${first})`;
    if (name === "~") return `~${first}`;
    if (name === "isnull") return `(${first} IS NULL)`;
    if (name === "isnotnull") return `(${first} IS NOT NULL)`;
  }
  if (name === "if") return `(IF(${args.join(", ")}))`;
  return `${CAPITALS.has(name) ? name.toUpperCase() : name}(${distinct ? "DISTINCT " : ""}${args.join(", ")})`;
}

export function logicText(kind: "and" | "or", operands: readonly string[]): string {
  return operands.reduce((left, right) => `(${left} ${kind.toUpperCase()} ${right})`);
}
