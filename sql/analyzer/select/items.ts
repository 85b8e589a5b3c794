import { type Position, SparkError } from "../../../errors.js";
import { findFunction } from "../../functions/registry.js";
import { newColumn } from "../../plan/build.js";
import type { ColumnRef, Expr, GeneratorCall } from "../../plan/expr.js";
import { columnsIn, partsOf } from "../../plan/expr-tree.js";
import type { Generate } from "../../plan/plan.js";
import type { Term } from "../../plan/unresolved-expr.js";
import { type Attribute, attributeOf, type Match, type Name } from "../scope/scope.js";
import { refuseGenerator } from "../terms/checks.js";
import { resolveTerm } from "../terms/resolve-term.js";
import type { Resolved, Sight } from "../terms/sight.js";
import { expandStar } from "../terms/stars.js";

/** One column of a SELECT list. */
export interface Item {
  /** The column under which other items and HAVING know it. */
  readonly column: ColumnRef;
  readonly value: Expr;
  /** The input column that the item merely hands on. */
  readonly attribute: Attribute | undefined;
  /** Unset for a column that a star or the DataFrame API supplied. */
  readonly term: Term | undefined;
}

export type Generator = Pick<Generate, "generator" | "columns" | "outer">;

/** Resolves a SELECT list from the left, so that an item can use the aliases before it. */
export class SelectList {
  readonly items: Item[] = [];
  readonly generators: Generator[] = [];
  private readonly aliases = new Map<string, Item[]>();
  private readonly usedAliases = new Set<number>();
  private readonly sight: Sight;

  /** With `blanksKeys`, grouping sets may turn any value into null. */
  constructor(
    sight: Sight,
    private readonly blanksKeys = false,
  ) {
    this.sight = { ...sight, findAlias: (term) => this.lateralAlias(term) };
  }

  add(term: Term): void {
    if (term.kind === "star") {
      for (const column of expandStar(term, this.sight)) this.addResolved(column);
      return;
    }
    let inner: Term = term;
    while (inner.kind === "alias") inner = inner.input;
    const names = term.kind === "alias" ? term.names : undefined;
    const resolved = resolveTerm(inner, this.sight);
    const { expr } = resolved;
    this.check(expr, inner.at);
    if (expr.kind === "generator") {
      const generator = generatorOf(expr, names ?? [], false, term.at);
      this.generators.push(generator);
      for (const column of generator.columns) this.addAlias(column.name, column, term);
    } else if (!names) {
      this.addResolved(resolved, term);
    } else if (names.length === 1) {
      this.addAlias(names[0], expr, term);
    } else {
      throw new SparkError("MULTI_ALIAS_WITHOUT_GENERATOR", "Only a generator such as `explode` takes several names.", {
        at: term.at,
      });
    }
  }

  addResolved({ expr, text, name, castOf, attribute }: Resolved, term?: Term): Item {
    const nullable = expr.nullable || (this.blanksKeys && expr.kind !== "aggregate");
    const item = {
      column: newColumn(name ?? castOf ?? text, { ...expr, nullable }),
      value: expr,
      attribute,
      term,
    };
    this.items.push(item);
    return item;
  }

  /** The items that have this alias. */
  aliased(name: string): readonly Item[] {
    return this.aliases.get(this.sight.scope.key(name)) ?? [];
  }

  /** The first alias of this list that the expression uses. */
  aliasIn(expr: Expr): ColumnRef | undefined {
    return this.usedAliases.size === 0 ? undefined : columnsIn(expr).find(({ id }) => this.usedAliases.has(id));
  }

  isUsedAlias({ column }: Item): boolean {
    return this.usedAliases.has(column.id);
  }

  private addAlias(name: string, expr: Expr, term: Term): void {
    const item = this.addResolved({ expr, text: name }, term);
    this.aliases.set(this.sight.scope.key(name), [...this.aliased(name), item]);
  }

  private lateralAlias({ parts, at }: Name): Match | undefined {
    const found = this.aliased(parts[0]);
    if (found.length === 0) return undefined;
    if (found.length > 1) {
      const detail = `The SELECT list has ${found.length} aliases \`${parts[0]}\`. Give them different names.`;
      throw new SparkError("AMBIGUOUS_LATERAL_COLUMN_ALIAS", detail, { at });
    }
    this.usedAliases.add(found[0].column.id);
    return { attribute: attributeOf(found[0].column), fields: parts.slice(1) };
  }

  private check(expr: Expr, at: Position | undefined): void {
    if (expr.kind !== "generator") refuseGenerator(expr, "a lambda or a window", at);
    if (!this.aliasIn(expr)) return;
    for (const part of partsOf(expr)) {
      const alias = (part.kind === "aggregate" || part.kind === "window") && this.aliasIn(part);
      if (!alias) continue;
      throw new SparkError(
        `UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${part.kind === "window" ? "WINDOW" : "AGGREGATE_FUNC"}`,
        `\`${part.name}\` cannot use \`${alias.name}\`, an alias of the same SELECT list. Repeat its expression.`,
        { at },
      );
    }
  }
}

/** Names a generator's columns: all of them, or none to keep its own names. */
export function generatorOf(
  call: GeneratorCall,
  names: readonly string[],
  keepsEmpty: boolean,
  at?: Position,
): Generator {
  const fields = call.type.kind === "struct" ? call.type.fields : [];
  if (names.length > 0 && names.length !== fields.length) {
    const own = fields.map(({ name }) => name).join(", ");
    const detail = `\`${call.name}\` gives ${fields.length} columns (${own}), but has ${names.length} names.`;
    throw new SparkError("UDTF_ALIAS_NUMBER_MISMATCH", detail, { at });
  }
  const definition = findFunction(call.name);
  const outer = keepsEmpty || (definition?.kind === "generator" && definition.outer === true);
  const columns = fields.map(({ name, type, nullable }, i) =>
    newColumn(names[i] ?? name, { type, nullable: nullable || outer }),
  );
  return { generator: call, columns, outer };
}
