import { type Node, reachable } from '../graph.js';
import { flatOperations, type Operation } from '../operations.js';
import type { Scalar } from '../recursion.js';
import { tf } from '../tfjs.js';
import { nodeOf, tensorOf } from './backend.js';
import { replay } from './replay.js';

/** Inputs and junctions are the variables in which one step is differentiated. */
export const isVariable = (node: Node): boolean =>
  node.operation === 'input' || node.operation === 'junction';

/** The operands through which a derivative flows. */
function smoothOperands(node: Node): readonly Node[] {
  if (isVariable(node) || flatOperations.has(node.operation)) return [];
  return node.operation === 'where' ? node.operands.slice(1) : node.operands;
}

const known = new WeakMap<Node, ReadonlyMap<Node, Node>>();

/**
 * The partial derivatives of a node in the variables beneath it. The expression is replayed on
 * tfjs's tape, and tfjs's own gradients land in the graph, where they can be differentiated again.
 */
export function partials(output: Node): ReadonlyMap<Node, Node> {
  if (known.has(output)) return known.get(output)!;
  const nodes = reachable([output], smoothOperands);
  const variables = nodes.filter(isVariable);
  const result = new Map<Node, Node>();
  if (variables.length > 0) {
    const tensors = new Map(variables.map((node) => [node, tensorOf(node)]));
    const run = (): Scalar => {
      for (const node of nodes.filter((each) => !isVariable(each))) {
        if (smoothOperands(node).length === 0) {
          tensors.set(node, tensorOf(node));
          continue;
        }
        const operands = node.operands.map((operand, index) =>
          node.operation === 'where' && index === 0
            ? tensorOf(operand, 'bool')
            : tensors.get(operand)!,
        );
        tensors.set(node, replay(node.operation as Operation, operands));
      }
      return tensors.get(output)!;
    };
    const { grads } = tf.engine().gradients(run, [...tensors.values()], undefined, true);
    grads.forEach((gradient, index) => gradient && result.set(variables[index], nodeOf(gradient)));
  }
  known.set(output, result);
  return result;
}
