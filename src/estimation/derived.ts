// Quantities that a model reports beside its parameters, with derivatives for the delta method.
import { type Data, derivativePaths, outputPaths } from '../autodiff/kernels.js';
import { recordFormula } from '../autodiff/portable.js';
import type { Recursion } from '../autodiff/recursion.js';
import type { Model } from '../models/model.js';
import { byName, mapValues, type Numbers } from '../numerics/records.js';

const knownNames = new Map<string, string[]>();

export function derivedNames(model: Model): string[] {
  if (!model.derived) return [];
  if (!knownNames.has(model.structure)) {
    const formula = recordFormula((input) =>
      model.derived!(byName(Object.keys(model.parameters), input)),
    );
    knownNames.set(model.structure, Object.keys(formula.outputs));
  }
  return knownNames.get(model.structure)!;
}

function derivation(model: Model, params: Numbers): [Recursion, Data] {
  const recursion: Recursion = {
    structure: `derived ${model.structure}`,
    inputs: Object.keys(model.parameters),
    columns: [],
    pass: (inputs) => ({
      initial: {},
      step: (state) => ({ state, outputs: model.derived!(inputs) }),
    }),
  };
  return [recursion, { inputs: params, columns: {}, length: 1 }];
}

export function derivedValues(model: Model, params: Numbers): Numbers {
  const names = derivedNames(model);
  if (names.length === 0) return {};
  return mapValues(outputPaths(...derivation(model, params), names).outputs, ([value]) => value);
}

export function derivedGradient(
  model: Model,
  params: Numbers,
  name: string,
  free: readonly string[],
): number[] {
  return derivativePaths(...derivation(model, params), name, free).map(([slope]) => slope);
}
