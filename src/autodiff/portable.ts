// A user's function as data, so that it can go to a worker or into a saved fit without its source.
import { byName, mapValues } from '../numerics/records.js';
import { InputError, quote } from '../validation/errors.js';
import { constant } from './extensions.js';
import { Graph, reachable } from './graph.js';
import { formulas, type Operation } from './operations.js';
import type { Scalar, Scalars } from './recursion.js';
import { tf } from './tfjs.js';
import { nodeOf, tensorOf, trace } from './trace/backend.js';
import { replay } from './trace/replay.js';

/** A traced function. Each step is an input's name, a constant, or an operation on earlier steps. */
export interface Formula {
  readonly steps: readonly (readonly [kind: string, ...parts: (string | number)[]])[];
  readonly outputs: Readonly<Record<string, number>>;
}

/** Traces `run`, which asks for each of its inputs by name. */
export function recordFormula(run: (input: (name: string) => Scalar) => Scalars): Formula {
  const graph = new Graph();
  const names = new Map<number, string>();
  const outputs = trace(graph, () => {
    const results = run((name) => {
      const node = graph.input(name, true);
      names.set(node.id, name);
      return tensorOf(node);
    });
    return mapValues(results, (result, name) => {
      if (result instanceof tf.Tensor) return nodeOf(result);
      if (typeof result === 'number') return graph.constant(result);
      throw new InputError(
        `A model's equation gave ${quote(result)} for ${quote(name)}. Return a tfjs scalar.`,
      );
    });
  });
  const nodes = reachable(Object.values(outputs));
  return {
    steps: nodes.map(({ id, operation, operands, value }) => {
      if (operation === 'input') return [operation, names.get(id)!];
      // As text, since JSON has no infinity.
      if (operation === 'constant') return [operation, String(value)];
      return [operation, ...operands.map((operand) => nodes.indexOf(operand))];
    }),
    outputs: mapValues(outputs, (node) => nodes.indexOf(node)),
  };
}

/** Runs a traced function through tfjs again, on any backend. */
export function applyFormula(formula: Formula, input: (name: string) => Scalar): Scalars {
  const values: Scalar[] = [];
  for (const [kind, ...parts] of formula.steps) {
    if (kind === 'input') values.push(input(String(parts[0])));
    else if (kind === 'constant') values.push(constant(Number(parts[0])));
    else if (Object.hasOwn(formulas, kind)) {
      values.push(
        replay(
          kind as Operation,
          parts.map((part) => values[Number(part)]),
        ),
      );
    } else {
      throw new InputError(
        `A saved model holds the unknown operation ${quote(kind)}. The file is damaged, or was ` +
          'written by a later volspec: save it again, or upgrade.',
      );
    }
  }
  return byName(Object.keys(formula.outputs), (name) => values[formula.outputs[name]]);
}

/** The names of the inputs on which a traced function depends. */
export function formulaInputs(formula: Formula): string[] {
  return formula.steps.filter(([kind]) => kind === 'input').map(([, name]) => String(name));
}
