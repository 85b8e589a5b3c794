/** How to take one kind of tree apart and put it together. */
export interface TreeShape<Node> {
  readonly children: (node: Node) => readonly Node[];
  readonly withChildren: (node: Node, children: readonly Node[]) => Node;
}

/** Computes a result for each node from its children's, with a stack of its own so that any depth works. */
export function foldTree<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  combine: (node: Node, results: Result[], children: readonly Node[]) => Result,
): Result {
  const stack = [{ node: root, children: childrenOf(root), results: [] as Result[] }];
  for (;;) {
    const { node, children, results } = stack[stack.length - 1];
    if (results.length < children.length) {
      const child = children[results.length];
      stack.push({ node: child, children: childrenOf(child), results: [] });
      continue;
    }
    const result = combine(node, results, children);
    stack.pop();
    if (stack.length === 0) return result;
    stack[stack.length - 1].results.push(result);
  }
}

/** Rewrites children before their parents. A part in which nothing changed stays the same object. */
export function rewriteUp<Node>(shape: TreeShape<Node>, root: Node, rewrite: (node: Node) => Node): Node {
  return foldTree<Node, Node>(root, shape.children, (node, results, children) =>
    rewrite(sameItems(results, children) ? node : shape.withChildren(node, results)),
  );
}

/** Rewrites a parent first, and then the children of what it became. */
export function rewriteDown<Node>(shape: TreeShape<Node>, root: Node, rewrite: (node: Node) => Node): Node {
  const originals: (readonly Node[])[] = [];
  const rewrittenChildren = (node: Node): Node[] => {
    const children = shape.children(node);
    originals.push(children);
    return children.map((child) => rewrite(child));
  };
  return foldTree<Node, Node>(rewrite(root), rewrittenChildren, (node, results) =>
    sameItems(results, originals.pop() ?? []) ? node : shape.withChildren(node, results),
  );
}

/** Every node, parents first and from the left. */
export function nodesOf<Node>(root: Node, childrenOf: (node: Node) => readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.push(node);
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return nodes;
}

export function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}
