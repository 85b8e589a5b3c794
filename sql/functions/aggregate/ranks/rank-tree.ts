interface Node<Item> {
  readonly item: Item;
  readonly priority: number;
  weight: number;
  /** The weight of the whole subtree. */
  total: number;
  left: Node<Item> | undefined;
  right: Node<Item> | undefined;
}

/** A sorted multiset that adds, removes and finds an item by its rank in logarithmic time. It is a treap. */
export class RankTree<Item> {
  private root: Node<Item> | undefined;

  constructor(private readonly compare: (a: Item, b: Item) => number) {}

  get size(): number {
    return this.root?.total ?? 0;
  }

  /** Adds an item `weight` times. A negative weight takes back what was added. */
  add(item: Item, weight: number): void {
    if (weight !== 0) this.root = this.addBelow(this.root, item, weight);
  }

  /** The item that has `rank` items before it, which must be fewer than `size`. */
  at(rank: number): Item {
    let node = this.root as Node<Item>;
    for (let rest = rank; ; ) {
      const before = node.left?.total ?? 0;
      if (rest < before) {
        node = node.left as Node<Item>;
        continue;
      }
      rest -= before + node.weight;
      if (rest < 0 || node.right === undefined) return node.item;
      node = node.right;
    }
  }

  private addBelow(node: Node<Item> | undefined, item: Item, weight: number): Node<Item> | undefined {
    if (!node) return { item, priority: Math.random(), weight, total: weight, left: undefined, right: undefined };
    node.total += weight;
    const order = this.compare(item, node.item);
    if (order === 0) {
      node.weight += weight;
      return node.weight > 0 ? node : joined(node.left, node.right);
    }
    const child = this.addBelow(order < 0 ? node.left : node.right, item, weight);
    if (order < 0) node.left = child;
    else node.right = child;
    return child && child.priority > node.priority ? lifted(child, node) : node;
  }
}

function lifted<Item>(child: Node<Item>, parent: Node<Item>): Node<Item> {
  if (parent.left === child) {
    parent.left = child.right;
    child.right = parent;
  } else {
    parent.right = child.left;
    child.left = parent;
  }
  child.total = parent.total;
  parent.total = parent.weight + (parent.left?.total ?? 0) + (parent.right?.total ?? 0);
  return child;
}

function joined<Item>(low: Node<Item> | undefined, high: Node<Item> | undefined): Node<Item> | undefined {
  if (!low || !high) return low ?? high;
  if (low.priority > high.priority) {
    low.total += high.total;
    low.right = joined(low.right, high);
    return low;
  }
  high.total += low.total;
  high.left = joined(low, high.left);
  return high;
}
