import type { JoinModel } from "./join-model.js";

export interface JoinTree {
  readonly leaves: readonly number[];
  readonly rows: number;
  /** Left out for a single leaf. */
  readonly sides?: readonly [JoinTree, JoinTree];
}

/** The exact search takes 3 to the power of this many steps. */
const MAX_EXACT_LEAVES = 10;

export function searchOrder(model: JoinModel): JoinTree {
  return (model.leafRows.length <= MAX_EXACT_LEAVES ? cheapestTree(model) : undefined) ?? greedyTree(model);
}

function leafTree(model: JoinModel, leaf: number): JoinTree {
  return { leaves: [leaf], rows: model.leafRows[leaf] };
}

/** The side with the leaf that was written first stays on the left. The engine picks the build side itself. */
function joined(a: JoinTree, b: JoinTree, rows: number): JoinTree {
  const [left, right] = a.leaves[0] < b.leaves[0] ? [a, b] : [b, a];
  return { leaves: [...left.leaves, ...right.leaves], rows, sides: [left, right] };
}

/**
 * The tree without a cross join that handles the fewest rows, if there is one: those that its joins give, and those in
 * their hash tables. Sets of leaves are bit masks, so every subset of a set comes before it.
 */
function cheapestTree(model: JoinModel): JoinTree | undefined {
  const all = (1 << model.leafRows.length) - 1;
  const linkBetween = linkFinder(model);
  const rows = new Float64Array(all + 1).fill(1);
  const costs = new Float64Array(all + 1).fill(Infinity);
  const splits = new Int32Array(all + 1);
  for (let set = 1; set <= all; set++) {
    const last = 31 - Math.clz32(set);
    const rest = set ^ (1 << last);
    rows[set] = rows[rest] * model.growth(last, (leaf) => (rest & (1 << leaf)) !== 0);
    if (rest === 0) costs[set] = 0;
    for (let left = rest; left > 0; left = (left - 1) & rest) {
      const right = set ^ left;
      const below = costs[left] + costs[right];
      const link = below < costs[set] ? linkBetween(left, right) : undefined;
      if (!link) continue;
      const work = link === "equality" ? Math.min(rows[left], rows[right]) : rows[left] * rows[right];
      if (below + work + rows[set] >= costs[set]) continue;
      costs[set] = below + work + rows[set];
      splits[set] = left;
    }
  }
  const treeOf = (set: number): JoinTree =>
    splits[set] === 0
      ? leafTree(model, 31 - Math.clz32(set))
      : joined(treeOf(splits[set]), treeOf(set ^ splits[set]), rows[set]);
  return costs[all] < Infinity ? treeOf(all) : undefined;
}

function linkFinder(model: JoinModel): (left: number, right: number) => "equality" | "other" | undefined {
  const maskOf = (leaves: readonly number[]): number => leaves.reduce((mask, leaf) => mask | (1 << leaf), 0);
  const keys = model.keys.map(({ leaves }) => maskOf(leaves));
  const predicates = model.predicates.map(({ leaves, isEquality }) => ({ mask: maskOf(leaves), isEquality }));
  return (left, right) => {
    for (const mask of keys) if (mask & left && mask & right) return "equality";
    let link: "other" | undefined;
    for (const { mask, isEquality } of predicates) {
      if (!(mask & left && mask & right) || mask & ~(left | right)) continue;
      if (isEquality) return "equality";
      link = "other";
    }
    return link;
  };
}

/**
 * Grows a tree from the smallest leaf by the linked leaf that adds the fewest rows. It crosses only when none is
 * linked.
 */
function greedyTree(model: JoinModel): JoinTree {
  const waiting = new Set(model.leafRows.keys());
  const has = (leaf: number): boolean => !waiting.has(leaf);
  let tree: JoinTree | undefined;
  do {
    const linked = [...waiting].filter((leaf) => model.isLinked(leaf, has));
    const choices = (linked.length > 0 ? linked : [...waiting]).map((leaf) => ({
      leaf,
      growth: model.growth(leaf, has),
    }));
    const { leaf, growth } = choices.reduce((best, choice) => (choice.growth < best.growth ? choice : best));
    waiting.delete(leaf);
    tree = tree ? joined(tree, leafTree(model, leaf), tree.rows * growth) : leafTree(model, leaf);
  } while (waiting.size > 0);
  return tree;
}
