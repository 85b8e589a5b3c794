import type { Batch } from "../../io/columns/vector.js";

/** Runs a pipeline over a batch from row `from`, and gives the row at which it stopped. */
export type Kernel = (batch: Batch, from: number) => number;

type CompiledBody = (batch: Batch, from: number, constants: readonly unknown[]) => number;

/**
 * The source of one kernel, whose hoisted expressions may use `batch` and `from`. Only names that it makes and numerals
 * are ever written as text: every other value, users' strings among them, is handed to the kernel through `constant`.
 */
export class Code {
  private readonly constants: unknown[] = [];
  private readonly constantNames = new Map<unknown, string>();
  private readonly hoisted = new Map<string, string>();
  /** What the loop starts with: each one's declaration, and its value. */
  private readonly inputs: { readonly declaration: string; readonly name: string; readonly value: string }[] = [];
  private readonly body: string[] = [];
  private readonly exit: string[] = [];
  private readonly epilogue: string[] = [];
  private readonly scopes: Map<object, Map<string, unknown>>[] = [new Map()];
  private readonly tails: string[] = [];
  private names = 0;

  newName(prefix = "v"): string {
    return `${prefix}${this.names++}`;
  }

  /** A name for a value of this thread. */
  constant(value: unknown): string {
    let name = this.constantNames.get(value);
    if (name === undefined) {
      name = this.hoist(`constants[${this.constants.push(value) - 1}]`);
      this.constantNames.set(value, name);
    }
    return name;
  }

  /** A name for an expression that is evaluated once, before the loop. */
  hoist(expression: string): string {
    let name = this.hoisted.get(expression);
    if (name === undefined) {
      name = this.newName("k");
      this.hoisted.set(expression, name);
      this.inputs.push({ declaration: "const", name, value: expression });
    }
    return name;
  }

  /** A variable that lasts for the whole call. */
  state(initial: string): string {
    const name = this.newName("s");
    this.inputs.push({ declaration: "let", name, value: initial });
    return name;
  }

  /** A statement for the end of the loop, which sees its state. */
  atExit(statement: string): void {
    this.exit.push(statement);
  }

  /** A statement for after the loop, which sees only constants and hoisted names. */
  after(statement: string): void {
    this.epilogue.push(statement);
  }

  line(statement: string): void {
    this.body.push(statement);
  }

  /** Keeps the place for a line whose text is known only later. */
  reserveLine(): (statement: string) => void {
    const position = this.body.push("") - 1;
    return (statement) => {
      this.body[position] = statement;
    };
  }

  define(expression: string): string {
    const name = this.newName();
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  variable(initial: string): string {
    const name = this.newName();
    this.line(`let ${name} = ${initial};`);
    return name;
  }

  /** Opens a block that stays open for the rest of the pipeline. `tail` follows its closing brace. */
  open(head: string, tail = ""): void {
    this.tails.push(tail);
    this.line(`${head} {`);
    this.scopes.push(new Map());
  }

  block(head: string, fill: () => void): void {
    this.open(head);
    fill();
    this.close();
  }

  /** Emits `fill` for the case that `condition` is false, with no test where it is the constant `false`. */
  unless(condition: string, fill: () => void): void {
    if (condition === "false") fill();
    else this.block(`if (!(${condition}))`, fill);
  }

  /** What `make` gave for the same owner and form in this block or one around it, or else what it gives now. */
  remember<Result>(owner: object, form: string, make: () => Result): Result {
    for (const scope of this.scopes) {
      const known = scope.get(owner)?.get(form);
      if (known !== undefined) return known as Result;
    }
    const result = make();
    const scope = this.scopes[this.scopes.length - 1];
    scope.set(owner, (scope.get(owner) ?? new Map<string, unknown>()).set(form, result));
    return result;
  }

  /**
   * The loop is a function of its own that is handed plain arrays. Batches come in many hidden classes, and V8 would
   * throw the loop's machine code away for each new one that it met there.
   */
  compile(result: string): Kernel {
    while (this.scopes.length > 1) this.close();
    const { inputs } = this;
    const source = [
      '"use strict";',
      "function loop(inputs) {",
      ...inputs.map(({ declaration, name }, position) => `${declaration} ${name} = inputs[${position + 1}];`),
      ...this.body,
      ...this.exit,
      `return ${result}; }`,
      "return function kernel(batch, from, constants) {",
      ...inputs.map(({ name, value }) => `const ${name} = ${value};`),
      `const result = loop([null, ${inputs.map(({ name }) => name).join(", ")}]);`,
      ...this.epilogue,
      "return result; };",
    ];
    const body = compileOnce(source.join("\n"));
    const { constants } = this;
    return (batch, from) => body(batch, from, constants);
  }

  private close(): void {
    this.scopes.pop();
    this.line(`}${this.tails.pop()}`);
  }
}

const KEPT_KERNELS = 512;
const compiled = new Map<string, CompiledBody>();

/** Equal source gives the same function, so that the tasks of a stage share the machine code that V8 made for it. */
function compileOnce(source: string): CompiledBody {
  // oxlint-disable-next-line typescript/no-implied-eval -- turning generated text into code is this module's job
  const body = compiled.get(source) ?? (new Function(source)() as CompiledBody);
  compiled.delete(source);
  compiled.set(source, body);
  if (compiled.size > KEPT_KERNELS) compiled.delete(compiled.keys().next().value ?? source);
  return body;
}

/** The conditions joined by `||`, less those that are the constant `false`. */
export function anyOf(conditions: readonly string[]): string {
  const open = [...new Set(conditions)].filter((condition) => condition !== "false");
  return open.length === 0 ? "false" : `(${open.join(" || ")})`;
}

export function numeral(value: number): string {
  if (Object.is(value, -0)) return "(-0)";
  return value < 0 ? `(${value})` : String(value);
}
