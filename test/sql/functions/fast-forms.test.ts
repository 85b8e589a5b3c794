import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bindScalar, scalarOf } from "../../../sql/functions/bind.js";
import { resolveCall } from "../../../sql/functions/resolve.js";
import { literal, newColumn } from "../../../sql/plan/build.js";
import { BIGINT, DATE, DOUBLE, decimalType, FLOAT, INT, STRING, TINYINT } from "../../../sql/types/data-type.js";
import { exact } from "../../../sql/types/value.js";
import { ANSI, LEGACY } from "./constants.js";

const column = (type) => newColumn("c", { type, nullable: false });
const siteOf = (call, settings) => ({ args: call.args, type: call.type, settings, partition: 0 });

const WIDTHS = { tinyint: 7n, int: 31n, date: 31n, bigint: 63n };
const EDGES = [0n, 1n, 2n ** 31n, 2n ** 53n / 100n, 2n ** 53n, 2n ** 63n, 94_906_266n];

function valuesOf(type) {
  if (type.kind === "double") return fc.double();
  if (type.kind === "float") return fc.float();
  const max = type.kind === "decimal" ? 10n ** BigInt(type.precision) - 1n : 2n ** WIDTHS[type.kind] - 1n;
  const min = type.kind === "decimal" ? -max : -max - 1n;
  const edges = EDGES.flatMap((edge) => [edge - 1n, edge, -edge, 1n - edge]).filter((n) => n >= min && n <= max);
  return fc.oneof(fc.bigInt({ min, max }), fc.bigInt({ min: -9n, max: 9n }), fc.constantFrom(...edges)).map(exact);
}

function attempt(step, values) {
  try {
    return step(...values);
  } catch (error) {
    if (!error.errorClass) throw error;
    return error.errorClass;
  }
}

describe.each([ANSI, LEGACY])("inline forms with ansi=$ansi", (settings) => {
  const types = [TINYINT, INT, BIGINT, FLOAT, DOUBLE, decimalType(5, 2), decimalType(15, 0), decimalType(38, 4)];
  const pairs = types.flatMap((a) => types.map((b) => [a, b]));
  const exactPairs = pairs.filter((pair) => !pair.includes(FLOAT) && !pair.includes(DOUBLE));
  const singles = types.map((type) => [type]);

  it.each([
    ...["+", "-"].map((name) => [name, [...pairs, [DATE, INT]]]),
    ...["*", "/", "%", "pmod"].map((name) => [name, pairs]),
    ...["negative", "abs", "ceil", "floor", "sqrt", "exp", "sin"].map((name) => [name, singles]),
    ...["&", "|", "^"].map((name) => [name, [[INT, INT]]]),
    ...["date_add", "date_sub"].map((name) => [name, [[DATE, INT]]]),
    ["div", exactPairs],
  ])("%s agrees with its general form", (name, signatures) => {
    let inlined = 0;
    const calls = signatures.flatMap((signature) => [
      signature.map(column),
      signature.map((type, i) => (i === 1 ? literal(-3, type) : column(type))),
    ]);
    for (const args of calls) {
      const call = resolveCall(name, args, { settings });
      const names = call.args.map((arg, i) => (arg.kind === "literal" ? `(${arg.value})` : "ab"[i]));
      const site = { ...siteOf(call, settings), general: `general(${names.join()})`, temporary: () => "t" };
      const source = scalarOf(call).inline(names, site);
      if (source === undefined) continue;
      inlined++;
      const general = bindScalar(call, settings, 0);
      // oxlint-disable-next-line typescript/no-implied-eval -- generated source is what is under test
      const inline = new Function("general", `let t; return (a, b) => ${source}`)(general);
      const inputs = fc.tuple(
        ...call.args.map((arg) => (arg.kind === "literal" ? fc.constant(arg.value) : valuesOf(arg.type))),
      );
      for (const values of fc.sample(inputs, { seed: 1, numRuns: 40 })) {
        const [fast, slow] = [attempt(inline, values), attempt(general, values)];
        if (fast === null || !Object.is(fast, slow))
          expect.fail(`${source} of ${values.join()} gives ${fast}, not ${slow}`);
      }
    }
    expect(inlined).toBeGreaterThan(0);
  });
});

describe("forms on bytes", () => {
  const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
  const text = textOf("a", "a", "b", " ", "é", "😀");
  const constant = (values, type) => values.map((value) => literal(value, type));
  const small = constant(fc.integer({ min: -14, max: 14 }), INT);

  it.each([
    ["like", [constant(textOf("a", "a", "b", "é", "%", "%"), STRING)]],
    ...["startswith", "endswith", "contains", "instr"].map((name) => [name, [constant(textOf("a", "b", "é"), STRING)]]),
    ...["length", "octet_length", "bit_length", "trim", "ltrim", "rtrim"].map((name) => [name, []]),
    ["right", [small]],
    ["substring", [small]],
    ["substring", [small, small]],
  ])("%s agrees with its general form, whatever lies around the value", (name, constants) => {
    const agrees = (before, value, after, ...others) => {
      const call = resolveCall(name, [column(STRING), ...others], { settings: ANSI });
      const bytes = Buffer.from(before + value + after);
      const span = [Buffer.byteLength(before), Buffer.byteLength(before + value)];
      const range = new Int32Array(2);
      const { onBytes, sliceBytes } = scalarOf(call);
      const result = (onBytes ?? sliceBytes)(siteOf(call, ANSI), range)(bytes, ...span);
      const expected = bindScalar(call, ANSI, 0)(value, ...others.map((other) => other.value));
      return (onBytes ? result : bytes.toString("utf8", range[0], range[1])) === expected;
    };
    fc.assert(fc.property(text, text, text, ...constants, agrees), { seed: 1, numRuns: 500 });
  });
});
