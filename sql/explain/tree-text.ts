/** Deeper levels are not indented further, so that the text of a very deep plan stays linear in size. */
const MAX_INDENT = 600;

/** A tree as Spark draws plans: one line for each node, under `+-` and `:-` branches. */
export function treeText<Node>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  lineOf: (node: Node) => string,
): string {
  const lines: string[] = [];
  const pending = [{ node: root, branch: "", indent: "" }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, branch, indent } = next;
    lines.push(branch + lineOf(node));
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) {
      const [fork, below] = i === children.length - 1 ? ["+- ", "   "] : [":- ", ":  "];
      const deeper = indent.length < MAX_INDENT ? indent + below : indent;
      pending.push({ node: children[i], branch: indent + fork, indent: deeper });
    }
  }
  return lines.join("\n");
}
