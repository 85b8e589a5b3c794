import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { parse } from "acorn";
import { describe, expect, it, vi } from "vitest";
import { add, openContext } from "./context.js";

const { sc, dir } = openContext();
const onExecutor = async <T>(f: () => T) => (await sc.parallelize([0], 1).map(f).collect())[0];

describe("a callback", () => {
  it("takes its variables, with the values that they have at the action", async () => {
    const settings = {
      rates: new Map([["a", new Set([2n])]]),
      pattern: /x+/,
      bytes: Buffer.from("hi"),
      site: new URL("https://example.com/p"),
    };
    let factor = 1;
    const rdd = sc
      .range(1)
      .map(() => [
        settings.rates.get("a")?.has(2n),
        settings.pattern.test("x"),
        String(settings.bytes),
        settings.site.pathname,
        factor,
      ]);
    factor = 2;
    expect(await rdd.first()).toEqual([true, true, "hi", "/p", 2]);
  });

  it("takes helpers that call each other, methods and bound functions", async () => {
    const isEven = (n: number): boolean => n === 0 || isOdd(n - 1);
    const isOdd = (n: number): boolean => n !== 0 && isEven(n - 1);
    const tools = {
      base: 3,
      plus(n: number) {
        return this.base + n;
      },
    };
    const plusFour = tools.plus.bind(tools, 4);
    expect(await onExecutor(() => [isEven(6), tools.plus(1), plusFour()])).toEqual([true, 4, 7]);
  });

  it("takes imports of built-in modules and packages", async () => {
    const pack = promisify(gzip);
    const run = async () => [
      path.extname("a.gz"),
      createHash("md5").digest("hex").length,
      parse("1", { ecmaVersion: 2020 }).type,
      (await pack("a"))[0],
    ];
    expect(await sc.range(1).mapAsync(run).first()).toEqual([".gz", 32, "Program", 0x1f]);
  });

  it("shares an assigned variable between helpers, and warns once", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    let calls = 0;
    const [bump, read] = [() => calls++, () => calls];
    const run = () => [bump(), bump(), read()];
    expect([await onExecutor(run), await onExecutor(run), calls]).toEqual([[0, 1, 2], [0, 1, 2], 0]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/`calls`.*accumulator/)]]);
    warn.mockRestore();
  });

  it("is refused with the path of what cannot travel", async () => {
    const config = { db: new Socket() };
    const useDb = () => config.db.pending;
    const other = sc.range(1);
    await expect(onExecutor(() => useDb())).rejects.toThrow("→ useDb → config.db is a Socket");
    await expect(onExecutor(() => other.id())).rejects.toThrow(/other is an? RDD.*broadcast/);
    const holder = {
      size: 1,
      run() {
        return onExecutor(() => this.size);
      },
    };
    await expect(holder.run()).rejects.toThrow(/uses `this`/);
  });
});

describe("instances of the user's classes", () => {
  class Amount {
    static unit = "kg";
    constructor(readonly size: number) {}
    plus(other: Amount) {
      return new Amount(this.size + other.size);
    }
  }
  class Heavy extends Amount {
    override toString() {
      return `${this.size} ${Amount.unit}`;
    }
  }

  it("keep their methods through parallelize, a shuffle and collect", async () => {
    const amounts = sc.parallelize([new Heavy(1), new Heavy(2)], 2);
    const [total] = await amounts
      .keyBy(() => 0)
      .reduceByKey((a, b) => a.plus(b))
      .values()
      .collect();
    expect([total instanceof Amount, total.size, await amounts.map(String).collect()]).toEqual([
      true,
      3,
      ["1 kg", "2 kg"],
    ]);
  });

  it("pass instanceof in a later job over a cache", async () => {
    const cached = sc
      .range(2)
      .map((n) => new Heavy(n))
      .cache();
    await cached.count();
    expect(await cached.map((amount) => amount instanceof Amount).collect()).toEqual([true, true]);
  });

  it("keep their methods when the class is defined in a callback, even once for each element", async () => {
    const cells = sc.range(3000).map((n) => {
      class Cell {
        constructor(readonly n: number) {}
        next() {
          return this.n + 1;
        }
      }
      return new Cell(n);
    });
    expect((await cells.collect())[2999].next()).toBe(3000);
    expect(
      await cells
        .repartition(3)
        .map((cell) => cell.next())
        .max(),
    ).toBe(3000);
  });

  it("keep what such a class has captured, and its parent", async () => {
    const scaled = sc.parallelize([2, 3], 2).map((factor) => {
      class Scaled extends Amount {
        total() {
          return this.size * factor;
        }
      }
      return new Scaled(10);
    });
    expect((await scaled.collect()).map((one) => [one.total(), one instanceof Amount])).toEqual([
      [20, true],
      [30, true],
    ]);
    expect(
      await scaled
        .repartition(1)
        .map((one) => one.total() + one.plus(one).size)
        .sum(),
    ).toBe(90);
  });

  it("are refused when they have private fields", async () => {
    class Secret {
      #text = "x";
      read() {
        return this.#text;
      }
    }
    const secret = new Secret();
    await expect(onExecutor(() => secret.read())).rejects.toThrow(/secret is a Secret with #private fields/);
    expect(await onExecutor(() => new Secret().read())).toBe("x");
  });
});

describe("shared variables", () => {
  it("broadcast a map that compares keys by value, until it is destroyed", async () => {
    const table = sc.broadcast(await sc.parallelize([[[1, 2], "found"]]).collectAsMap());
    expect(await onExecutor(() => table.value.get([1, 2]))).toBe("found");
    table.destroy();
    await expect(onExecutor(() => table.value.size)).rejects.toThrow(/after destroy/);
  });

  it("send a broadcast value to an executor once, until unpersist()", async () => {
    const uses = sc.broadcast<number[]>([]);
    const mostUses = () =>
      sc
        .range(0, 6, 1, 6)
        .map((n) => uses.value.push(n))
        .max();
    await mostUses();
    expect(await mostUses()).toBeGreaterThanOrEqual(6);
    uses.unpersist();
    expect(await onExecutor(() => uses.value.length)).toBe(0);
  });

  it("add up on the driver, and cannot be read in a task", async () => {
    const seen = sc.accumulator<number[]>([], { zero: () => [], addInPlace: (a, b) => [...a, ...b] });
    await sc.range(4).foreach((n) => seen.add([n]));
    expect([seen.value.length, seen.value.reduce(add)]).toEqual([4, 6]);
    await expect(onExecutor(() => seen.value)).rejects.toThrow(/only add/);
  });
});

it("runs a CommonJS script that prints, requires and throws in tasks, and exits without stop()", async () => {
  const script = path.join(dir, "job.cjs");
  const lines = [
    'const check = (n) => { if (n) throw new Error("bad"); };',
    `import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url))}).then(async ({ SparkContext }) => {`,
    '  const numbers = new SparkContext("local").range(2);',
    "  await numbers.foreach(check).catch((error) => console.log(/job.cjs:\\d+/.exec(error.cause.stack)[0]));",
    '  await numbers.foreach((n) => console.log(require("node:path").basename("a/line"), String(n)));',
    "});",
  ];
  writeFileSync(script, `\n${lines.join("\n")}`);
  const { stdout } = await promisify(execFile)(process.execPath, [script]);
  expect(stdout).toBe("job.cjs:2\nline 0\nline 1\n");
});
