import type { Numbers } from '../../numerics/records.js';
import { InputError, quote } from '../../validation/errors.js';
import { checkNumber, checkOptions } from '../../validation/options.js';
import {
  checkParameters,
  type Constraint,
  type Parameters,
  storedParameters,
} from '../parameters.js';

/** What every model of a user's own declares. */
export interface Declaration {
  readonly name: string;
  readonly parameters: Parameters;
  readonly constraints?: readonly Constraint[];
  /** Starts to try beside each parameter's own, for data with a standard deviation of 1. */
  readonly starts?: readonly Numbers[];
}

function checkList<Item>(field: string, list: readonly Item[] = []): readonly Item[] {
  if (Array.isArray(list)) return list;
  throw new InputError(`${field} must be a list, but is ${quote(list)}. Wrap it in [ ].`);
}

/** A list of values for some of the parameters, such as `starts`. */
export function readPoints(
  { name, parameters }: Declaration,
  field: string,
  points: readonly Numbers[] | undefined,
): Numbers[] {
  return checkList(field, points).map((point) => {
    checkOptions(`${name}, in ${field},`, point, Object.keys(parameters), 'parameter');
    for (const [key, value] of Object.entries(point)) checkNumber(`${key} in ${field}`, value);
    return { ...point };
  });
}

/**
 * Checks a definition given to `owner`, which needs `functions` and allows `extra` fields.
 * The result is a copy as plain data, so that later changes to the definition cannot reach it.
 */
export function readDeclaration(
  owner: string,
  definition: Declaration,
  functions: readonly string[],
  extra: readonly string[],
): Required<Declaration> {
  const fields = ['name', 'parameters', 'constraints', 'starts', ...functions, ...extra];
  checkOptions(owner, definition, fields, 'field');
  const { name, parameters } = definition;
  if (typeof name !== 'string') {
    throw new InputError(
      `${owner} needs a name, such as { name: 'My model', … }, but has ${quote(name)}.`,
    );
  }
  for (const field of functions) {
    const given: unknown = definition[field as 'name'];
    if (typeof given === 'function') continue;
    throw new InputError(`${owner} needs a function ${field}, but has ${quote(given)}.`);
  }
  const isRecord = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isRecord(parameters) || !Object.values(parameters).every(isRecord)) {
    throw new InputError(
      `The parameters of ${quote(name)} must each have a name and a start, and may have bounds, as in ` +
        'parameters: { alpha: { start: 0.1, lower: 0 } }.',
    );
  }
  const constraints = checkList('constraints', definition.constraints);
  checkParameters(name, parameters, constraints);
  return {
    name,
    parameters: storedParameters(parameters),
    constraints: constraints.map(({ label, weights, lower }) => {
      const terms = Object.entries(weights).map(
        ([key, weight]) => `${checkNumber(`The weight of ${key}`, weight)}·${key}`,
      );
      return { label: label ?? `${terms.join(' + ')} ≥ ${lower}`, weights: { ...weights }, lower };
    }),
    starts: readPoints(definition, 'starts', definition.starts),
  };
}
