// A user's functions are traced once, when the model is defined. From then on the model is data.
import { applyFormula, type Formula } from '../../autodiff/portable.js';
import type { Scalar, Scalars } from '../../autodiff/recursion.js';
import { byName } from '../../numerics/records.js';
import { InputError, quote } from '../../validation/errors.js';
import { suggest } from '../../validation/options.js';

/** Symbolic inputs for the group `group`. Reading a name that it lacks is an error that says so. */
export function symbols(
  input: (name: string) => Scalar,
  group: string,
  names: readonly string[],
): Scalars {
  return new Proxy(
    byName(names, (name) => input(`${group}:${name}`)),
    {
      get(known, name) {
        if (typeof name === 'symbol' || name in known) return known[name as string];
        throw new InputError(
          `The equation reads ${quote(name)}, which is not among its ${group}. ${suggest(name, names)}`,
        );
      },
    },
  );
}

/** A list of lags, in which reading too far back is an error that says so. */
export function lagList<Item>(
  option: string,
  count: number,
  item: (index: number) => Item,
): readonly Item[] {
  return new Proxy(
    Array.from({ length: count }, (_, index) => item(index)),
    {
      get(known, key) {
        if (typeof key === 'symbol' || !(Number(key) >= count)) return known[key as never];
        throw new InputError(
          `The equation reads lag ${Number(key) + 1}, but ${option} is ${count}. Raise ${option}.`,
        );
      },
    },
  );
}

/** Runs a traced function on groups of inputs. */
export function applyToGroups(
  formula: Formula,
  groups: Readonly<Record<string, Scalars | readonly Scalar[]>>,
): Scalars {
  return applyFormula(formula, (name) => {
    const split = name.indexOf(':');
    return (groups[name.slice(0, split)] as Scalars)[name.slice(split + 1)];
  });
}

export function checkDefinition(
  owner: string,
  definition: object,
  functions: readonly string[],
): void {
  const parts = definition as Record<string, unknown>;
  if (typeof parts.name !== 'string') {
    throw new InputError(
      `${owner} needs a name, such as { name: 'My model', … }, but has ${quote(parts.name)}.`,
    );
  }
  const missing = functions.find((name) => typeof parts[name] !== 'function');
  if (missing)
    throw new InputError(`${owner} needs a function ${missing}, but has ${quote(parts[missing])}.`);
}

/** What a user's function returned, which must be an object of scalars. */
export function checkRecord(what: string, result: unknown): Scalars {
  if (typeof result === 'object' && result && !Array.isArray(result) && !('dataId' in result))
    return result as Scalars;
  throw new InputError(
    `${what} must be an object of named scalars, such as { square: shock.square() }.`,
  );
}
