import type { Expr } from "../../plan/expr.js";
import { type ColumnEstimate, type Estimate, unknownColumn } from "../statistics/column-estimate.js";
import { estimateOf } from "../statistics/estimate.js";
import { compositeDomain, keyDomain } from "../statistics/join-estimate.js";
import { selectivity } from "../statistics/selectivity.js";
import type { JoinGraph } from "./join-graph.js";

/** A set of equal columns, which links any two of its leaves. */
interface KeyLink {
  readonly leaves: readonly number[];
  readonly domain: number;
}

/** Any other condition, which applies once all its leaves are joined. */
interface PredicateLink {
  readonly leaves: readonly number[];
  readonly share: number;
  readonly isEquality: boolean;
}

type Has = (leaf: number) => boolean;

/** Estimates the size of a join of any set of leaves, without building its plan. */
export class JoinModel {
  readonly leafRows: readonly number[];
  readonly keys: readonly KeyLink[];
  readonly predicates: readonly PredicateLink[];
  private readonly tableRows: number[];
  private readonly keysOfLeaf: readonly KeyLink[][];
  private readonly predicatesOfLeaf: readonly PredicateLink[][];

  constructor({ leaves, keys, predicates }: JoinGraph) {
    const estimates = leaves.map(({ plan }) => estimateOf(plan));
    const columns = new Map(estimates.flatMap((estimate) => [...estimate.columns]));
    this.leafRows = estimates.map(({ rows }) => Math.max(1, rows));
    this.tableRows = [...this.leafRows];
    this.keys = keys.map((members) => {
      const known = members.map(({ leaf, column }): ColumnEstimate => {
        const estimate = columns.get(column.id) ?? unknownColumn(this.leafRows[leaf]);
        this.tableRows[leaf] = Math.max(this.tableRows[leaf], estimate.table.rows);
        return estimate;
      });
      return { leaves: [...new Set(members.map(({ leaf }) => leaf))], domain: keyDomain(known) };
    });
    this.predicates = predicates.map(({ condition, needs }) => this.linkOf(condition, needs, columns));
    this.keysOfLeaf = leaves.map((_, leaf) => this.keys.filter((key) => key.leaves.includes(leaf)));
    this.predicatesOfLeaf = leaves.map((_, leaf) => this.predicates.filter((one) => one.leaves.includes(leaf)));
  }

  /** By what factor the rows of a join grow when one more leaf is added. */
  growth(leaf: number, has: Has): number {
    const kept = this.completedBy(leaf, has).reduce((all, { share }) => all * share, 1);
    return (this.leafRows[leaf] * kept) / this.domainOf(leaf, this.sharedKeys(leaf, has), has);
  }

  isLinked(leaf: number, has: Has): boolean {
    return this.sharedKeys(leaf, has).length > 0 || this.completedBy(leaf, has).some((one) => one.leaves.length > 1);
  }

  private linkOf(condition: Expr, leaves: readonly number[], columns: Estimate["columns"]): PredicateLink {
    const isEquality = leaves.length > 1 && condition.kind === "compare" && ["=", "<=>"].includes(condition.operator);
    const smallest = leaves.reduce((least, leaf) => Math.min(least, this.leafRows[leaf]), Infinity);
    return { leaves, isEquality, share: isEquality ? 1 / smallest : selectivity(condition, columns) };
  }

  private sharedKeys(leaf: number, has: Has): KeyLink[] {
    return this.keysOfLeaf[leaf].filter((key) => key.leaves.some(has));
  }

  private completedBy(leaf: number, has: Has): PredicateLink[] {
    return this.predicatesOfLeaf[leaf].filter(({ leaves }) => leaves.every((one) => one === leaf || has(one)));
  }

  /** Keys that the leaf shares with one and the same partner count as one key of several columns. */
  private domainOf(leaf: number, keys: readonly KeyLink[], has: Has): number {
    const independent = keys.reduce((all, { domain }) => all * domain, 1);
    if (keys.length < 2) return independent;
    let least = independent;
    for (const partner of new Set(keys.flatMap(({ leaves }) => leaves.filter(has)))) {
      const domains = keys.filter(({ leaves }) => leaves.includes(partner)).map(({ domain }) => domain);
      const together = compositeDomain(domains, Math.min(this.tableRows[leaf], this.tableRows[partner]));
      least = Math.min(least, domains.reduce((rest, domain) => rest / domain, independent) * together);
    }
    return least;
  }
}
