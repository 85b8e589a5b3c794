// Finds what a function's source text takes from outside itself.
import { createRequire } from "node:module";
import type * as Acorn from "acorn";
import type * as EslintScope from "eslint-scope";
import type { ClassExpression, Node, ObjectExpression, Program } from "estree";
import { PARENT_CLASS } from "./recipe.js";

const require = createRequire(import.meta.url);

export interface FreeVariable {
  isAssigned: boolean;
  /** The properties that are read from it, or `undefined` if it is also used whole. */
  members: Set<string> | undefined;
}

export interface SourceFacts {
  /** An expression that gives the function again, with its lines where they were. */
  readonly expression: string;
  readonly isStrict: boolean;
  readonly isClass: boolean;
  readonly hasParent: boolean;
  /** The position in `expression` that the inspector gives as the function's location. */
  readonly anchor: number;
  readonly free: ReadonlyMap<string, FreeVariable>;
  /** Something of the surrounding code that no scope holds, such as an arrow function's `this`. */
  readonly unreachable: string | undefined;
}

const MAX_REMEMBERED = 2000;
const remembered = new Map<string, SourceFacts | undefined>();

/** `undefined` for text that does not parse by itself. */
export function factsOf(source: string): SourceFacts | undefined {
  if (remembered.has(source)) return remembered.get(source);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  const facts = examine(source);
  remembered.set(source, facts);
  return facts;
}

function examine(source: string): SourceFacts | undefined {
  for (const isStrict of [true, false]) {
    const whole = tryParse(`(${source}\n)`, isStrict);
    if (whole) {
      const node = expressionIn(whole);
      if (node.type !== "ClassExpression") return describe(whole, `(${source})`, isStrict, false);
      const bare = withoutDefinitionCode(`(${source})`, node);
      return describe(tryParse(bare, true) as Program, bare, true, true);
    }
    const holder = tryParse(`({${source}\n})`, isStrict);
    if (holder) {
      // A method's own key may be computed from variables that are gone, so it gets a fixed one.
      const [method] = (expressionIn(holder) as ObjectExpression).properties;
      if (method.type !== "Property" || method.value.type !== "FunctionExpression") return undefined;
      const prefix = `${method.value.async ? "async " : ""}${method.value.generator ? "*" : ""}`;
      const text = `({${prefix}method${`({${source}`.slice(rangeOf(method.value)[0])}}).method`;
      return describe(tryParse(text, isStrict) as Program, text, isStrict, false);
    }
  }
  return undefined;
}

function tryParse(text: string, isStrict: boolean): Program | undefined {
  try {
    return (require("acorn") as typeof Acorn).parse(text, {
      ecmaVersion: "latest",
      sourceType: isStrict ? "module" : "script",
      ranges: true,
      allowSuperOutsideMethod: true,
      checkPrivateFields: false,
    }) as unknown as Program;
  } catch {
    return undefined;
  }
}

function expressionIn(program: Program): Node {
  return (program.body[0] as { expression: Node }).expression;
}

function rangeOf(node: Node): [number, number] {
  return node.range as [number, number];
}

/** The parent class and the static fields travel as values, so the code that made them must not run again. */
function withoutDefinitionCode(text: string, node: ClassExpression): string {
  const edits: [Node, string][] = node.superClass ? [[node.superClass, PARENT_CLASS]] : [];
  for (const member of node.body.body) {
    const isPublicField = member.type === "PropertyDefinition" && member.key.type !== "PrivateIdentifier";
    if (member.type === "StaticBlock" || (isPublicField && member.static)) edits.push([member, ";"]);
  }
  for (const [target, replacement] of edits.toReversed()) {
    const [start, end] = rangeOf(target);
    text = text.slice(0, start) + replacement + text.slice(start + 1, end).replace(/[^\n]/g, " ") + text.slice(end);
  }
  return text;
}

function describe(program: Program, expression: string, isStrict: boolean, isClass: boolean): SourceFacts {
  const { memberNames, unreachable } = survey(program, isClass);
  const free = new Map<string, FreeVariable>();
  const { analyze } = require("eslint-scope") as typeof EslintScope;
  const scopes = analyze(program, { ecmaVersion: 2022, sourceType: "module", fallback: "iteration" });
  for (const reference of scopes.globalScope?.through ?? []) {
    const { name } = reference.identifier;
    if (name === PARENT_CLASS) continue;
    const variable = free.get(name) ?? { isAssigned: false, members: new Set() };
    free.set(name, variable);
    variable.isAssigned ||= reference.isWrite();
    const member = memberNames.get(reference.identifier);
    if (member === undefined) variable.members = undefined;
    else variable.members?.add(member);
  }
  const root = expressionIn(program);
  const hasParent = root.type === "ClassExpression" && Boolean(root.superClass);
  return {
    expression,
    isStrict,
    isClass,
    hasParent,
    anchor: anchorOf(root, expression),
    free,
    unreachable: free.has("arguments") ? "arguments" : unreachable,
  };
}

/** The start of an arrow function or of a class with no constructor, and otherwise the parameters. */
function anchorOf(root: Node, expression: string): number {
  let node: Node | undefined = root;
  if (root.type === "MemberExpression") node = (root.object as ObjectExpression).properties[0];
  if (root.type === "ClassExpression") {
    node = root.body.body.find((member) => member.type === "MethodDefinition" && member.kind === "constructor");
  }
  if (node === undefined || node.type === "ArrowFunctionExpression") return rangeOf(root)[0];
  return expression.indexOf("(", rangeOf(node)[0]);
}

function survey(program: Program, isClass: boolean): { memberNames: Map<unknown, string>; unreachable?: string } {
  const memberNames = new Map<unknown, string>();
  let unreachable: string | undefined;
  const pending: { node: Node; hasOwnThis: boolean; isInClass: boolean }[] = [
    { node: program, hasOwnThis: false, isInClass: isClass },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node } = next;
    const isInClass = next.isInClass || node.type === "ClassBody";
    const hasOwnThis = next.hasOwnThis || /^(Function|ClassBody)/.test(node.type);
    if (node.type === "ThisExpression" && !hasOwnThis) unreachable = "this";
    if (node.type === "Super" && !isInClass) unreachable ??= "super";
    if (node.type === "PrivateIdentifier" && !isInClass) unreachable ??= `#${node.name}`;
    if (node.type === "MetaProperty" && node.meta.name === "import") unreachable ??= "import.meta";
    if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      memberNames.set(node.object, node.property.name);
    }
    for (const child of Object.values(node).flat() as unknown[]) {
      if (isNode(child)) pending.push({ node: child, hasOwnThis, isInClass });
    }
  }
  return { memberNames, unreachable };
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}
