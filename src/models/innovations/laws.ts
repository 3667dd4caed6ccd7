import { outputPaths } from '../../autodiff/kernels.js';
import { constant } from '../../autodiff/extensions.js';
import type { Recursion } from '../../autodiff/recursion.js';
import { realLineRule } from '../../numerics/quadrature.js';
import type { Numbers } from '../../numerics/records.js';
import { ged } from './ged.js';
import type { Law } from './law.js';
import { normal } from './normal.js';
import { skewedStudent, student } from './student.js';

export const laws = { normal, t: student, 'skew-t': skewedStudent, ged } as const;

export type Innovations = keyof typeof laws;

/** A law at given parameters, as far as the moments of a variance equation need it. */
export interface Moments {
  /** E f(z), by quadrature. The caller sees to it that this is finite. */
  expect(of: (innovation: number) => number): number;
  /** E|z|ᵏ is finite for k below this. */
  readonly limit: number;
  /** E exp(a|z|) is finite for a below this. */
  readonly exponentialLimit: number;
  readonly symmetric: boolean;
}

let rule: ReturnType<typeof realLineRule> | undefined;

/** The quadrature allows for a kink at `kink`. */
export function momentsOf(law: Law, params: Numbers, kink: number = 0): Moments {
  const recursion: Recursion = {
    structure: `density ${law.name}`,
    inputs: Object.keys(law.parameters),
    columns: ['innovation'],
    pass: (inputs) => ({
      initial: {},
      step: (state, { innovation }) => ({
        state,
        outputs: { density: law.logDensity(inputs, innovation, constant(1)).exp() },
      }),
    }),
  };
  let density: Float64Array | undefined;
  return {
    limit: law.momentLimit(params),
    exponentialLimit: law.exponentialLimit(params),
    symmetric: law.isSymmetric(params),
    expect(of) {
      const { nodes: offsets, weights } = (rule ??= realLineRule());
      const nodes = kink === 0 ? offsets : offsets.map((offset) => kink + offset);
      const data = { inputs: params, columns: { innovation: nodes }, length: nodes.length };
      density ??= outputPaths(recursion, data, ['density']).outputs.density;
      return density.reduce(
        (total, height, index) =>
          height > 0 ? total + height * weights[index] * of(nodes[index]) : total,
        0,
      );
    },
  };
}
