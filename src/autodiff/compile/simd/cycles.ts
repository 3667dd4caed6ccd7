import type { Node } from '../../graph.js';

/**
 * Tarjan's strongly connected components, each after those that it depends on.
 * A component of several nodes is a recursion: its values wait for the previous observation's.
 */
export function components(
  nodes: readonly Node[],
  dependencies: (node: Node) => readonly Node[],
): Node[][] {
  const result: Node[][] = [];
  const stack: Node[] = [];
  const lowest = new Map<Node, number>();
  const visit = (node: Node): number => {
    if (lowest.has(node)) return lowest.get(node)!;
    const depth = stack.push(node) - 1;
    lowest.set(node, depth);
    const reach = Math.min(depth, ...dependencies(node).map(visit));
    lowest.set(node, reach);
    if (reach < depth) return reach;
    const component = stack.splice(depth).sort((left, right) => left.id - right.id);
    for (const member of component) lowest.set(member, Infinity);
    result.push(component);
    return Infinity;
  };
  nodes.forEach(visit);
  return result;
}
