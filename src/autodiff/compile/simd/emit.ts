// A loop as WebAssembly whose two lanes are two successive observations. Whatever is not part of a
// recursion is computed for both at once. A recursion is evaluated twice: the first round gets
// lane one right, which the second round hands to lane two.
import type { Node } from '../../graph.js';
import { productRange } from '../javascript.js';
import type { ScheduledLoop } from '../program.js';
import { components } from './cycles.js';
import { exp, log, type Workspace } from './elementary.js';
import * as wasm from './encoding.js';
import { type Code, get, lanes, set } from './encoding.js';

const comparisons = ['less', 'lessEqual', 'equal'] as const;
const direct = ['add', 'sub', 'mul', 'neg', 'abs', 'sqrt'] as const;
const supported: readonly string[] = [
  ...direct,
  ...comparisons,
  'reciprocal',
  'exp',
  'log',
  'where',
  'input',
];

export const canVectorise = (loop: ScheduledLoop): boolean =>
  loop.body.every((node) => supported.includes(node.operation));

/** Where a loop finds its numbers in memory, counted in float64s. The scalars start at 0. */
export interface Layout {
  /** Two lanes for each sum. */
  readonly sums: number;
  readonly columns: readonly number[];
  readonly paths: readonly number[];
  /** The constants come last, since their number is not known beforehand. */
  readonly constants: number;
}

export function emitVectorLoop(
  loop: ScheduledLoop,
  layout: Layout,
): { bytes: Uint8Array; constants: Float64Array } {
  const [end, position] = [0, 1];
  let locals = 2;
  const before: Code[] = [];
  let code: Code[] = [];
  const constants: number[] = [];
  const values = new Map<Node, Code>();

  const keep = (value: Code): Code => {
    code.push(set(locals, value));
    return get(locals++);
  };
  const number = (value: number): Code => {
    if (!constants.some((known) => Object.is(known, value))) constants.push(value, value);
    const index = constants.findIndex((known) => Object.is(known, value));
    return wasm.load(wasm.whole(0), 8 * (layout.constants + index));
  };
  /** A local that lives from one pair of observations to the next. */
  const lasting = (start: Code): number => {
    before.push(set(locals, start));
    return locals++;
  };
  const workspace: Workspace = { number, keep };
  const valueOf = (node: Node): Code => values.get(node) ?? wasm.loadIntoBoth(8 * loop.slot(node));

  const mask = (node: Node): Code => {
    const comparison = comparisons.find((name) => name === node.operation);
    return comparison && node.varying
      ? lanes[comparison](...node.operands.map(valueOf))
      : lanes.notEqual(valueOf(node), number(0));
  };
  const compute = (node: Node): Code => {
    const { operation, operands } = node;
    if (operation === 'input') {
      return wasm.load(get(position), 8 * layout.columns[loop.columns.indexOf(node)]);
    }
    const [a, b, c] = operands.map(valueOf);
    if (operation === 'reciprocal') return lanes.div(number(1), a);
    if (operation === 'exp') return exp(workspace, a);
    if (operation === 'log') return log(workspace, a);
    if (operation === 'where') return lanes.choose(b, c, mask(operands[0]));
    if (comparisons.some((name) => name === operation)) return lanes.and(mask(node), number(1));
    return lanes[operation as (typeof direct)[number]](...operands.map(valueOf));
  };

  // The second lane of `last` is the carry's value at the first observation of this pair.
  const carries = new Map(
    loop.carries.map((carry) => [
      carry.current,
      { ...carry, last: lasting(wasm.loadIntoBoth(8 * loop.slot(carry.final))) },
    ]),
  );
  const dependencies = (node: Node): Node[] =>
    (carries.has(node) ? [carries.get(node)!.next] : node.operands).filter((each) => each.varying);
  for (const component of components(loop.body, dependencies)) {
    const isRecursive = component.length > 1 || dependencies(component[0]).includes(component[0]);
    for (const isFirstRound of isRecursive ? [true, false] : [false]) {
      for (const { current, last, next } of component.flatMap((node) => carries.get(node) ?? [])) {
        values.set(
          current,
          keep(wasm.straddle(get(last), isFirstRound ? get(last) : valueOf(next))),
        );
      }
      for (const node of component) if (!carries.has(node)) values.set(node, keep(compute(node)));
    }
  }
  for (const { last, next } of carries.values()) code.push(set(last, valueOf(next)));
  loop.paths.forEach((node, index) => {
    code.push(wasm.store(get(position), 8 * layout.paths[index], valueOf(node)));
  });

  /** The code that `write` adds, kept apart from the rest. */
  const apart = (write: () => void): Code => {
    const [outer, inner] = [code, [] as Code[]];
    code = inner;
    write();
    code = outer;
    return inner;
  };
  const after = loop.sums.map(({ term, logarithmic }, index): Code => {
    const sum = lasting(number(0));
    const report = wasm.store(wasm.whole(0), 8 * (layout.sums + 2 * index), get(sum));
    if (!logarithmic) {
      code.push(set(sum, lanes.add(get(sum), valueOf(term))));
      return report;
    }
    const product = lasting(number(1));
    const fold = apart(() => {
      const logarithm = log(workspace, get(product));
      code.push(set(sum, lanes.add(get(sum), logarithm)), set(product, number(1)));
    });
    const [low, high] = productRange.map(number);
    const inRange = lanes.and(lanes.less(low, get(product)), lanes.less(get(product), high));
    code.push(set(product, lanes.mul(get(product), valueOf(term))));
    code.push(wasm.unless(lanes.allTrue(inRange), fold));
    return [fold, report];
  });
  for (const { last, final } of carries.values()) {
    after.push(wasm.storeSecond(8 * loop.slot(final), get(last)));
  }
  return {
    bytes: wasm.encodeModule(locals - 2, [before, wasm.repeat(position, end, code), after]),
    constants: Float64Array.from(constants),
  };
}
