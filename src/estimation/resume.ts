import { outputPaths, type Paths } from '../autodiff/kernels.js';
import type { Recursion } from '../autodiff/recursion.js';
import type { Model } from '../models/model.js';
import { byName, type Numbers } from '../numerics/records.js';

export interface Stretch {
  /** Whether values are read from the column `value`, or drawn from `innovation` and `uniform`. */
  readonly mode: 'filter' | 'generate';
  readonly params: Numbers;
  /** The state from which the stretch begins. */
  readonly state: Numbers;
  /** Those of the mode, `time`, and the regressors'. */
  readonly columns: Readonly<Record<string, Float64Array>>;
  readonly outputs: readonly string[];
}

const stateInput = (name: string): string => `state ${name}`;

/** Runs a model's step on from a given state. Simulation and forecasting both rest on this. */
export function resume(model: Model, { mode, params, state, columns, outputs }: Stretch): Paths {
  const names = Object.keys(state);
  const parameters = Object.keys(model.parameters);
  const recursion: Recursion = {
    structure: `${mode} ${model.structure}`,
    inputs: [...model.inputs, ...names.toSorted().map(stateInput)],
    columns:
      mode === 'filter' ? model.columns : ['innovation', 'uniform', ...model.columns.slice(1)],
    pass: (inputs, average) => ({
      initial: byName(names, (name) => inputs[stateInput(name)]),
      step:
        mode === 'filter'
          ? model.pass(inputs, average).step
          : (current, observation) => model.generator!.step(inputs, current, observation),
    }),
  };
  const inputs = byName(parameters, (name) => params[name]);
  for (const name of names) inputs[stateInput(name)] = state[name];
  return outputPaths(recursion, { inputs, columns, length: columns.time.length }, outputs);
}
