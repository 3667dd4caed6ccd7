// A user need not state the linear form of an equation. Its coefficients are read off by moving one
// lagged shock or variance at a time, and the form is kept only if it then retraces a rough path.
import { evaluate, type Operation } from '../../autodiff/operations.js';
import type { Formula } from '../../autodiff/portable.js';
import { mapValues, type Numbers } from '../../numerics/records.js';
import { type LinearForm, powerOfVariance } from '../moments/linear-form.js';
import { lagGroups, type TracedEquation } from './traced-equation.js';
import { fromGroups } from './tracing.js';

const roughPath = [0.7, -1.9, 0.02, 6, -0.4, -0.01, 0.1, 2.3, -40, 1.1, 25, -0.8];

function calculate({ steps, outputs }: Formula, groups: Record<string, Numbers>): Numbers {
  const input = fromGroups(groups);
  const values: number[] = [];
  for (const [kind, ...parts] of steps) {
    if (kind === 'input') values.push(input(String(parts[0])));
    else if (kind === 'constant') values.push(Number(parts[0]));
    else
      values.push(
        evaluate(
          kind as Operation,
          parts.map((part) => values[Number(part)]),
        ),
      );
  }
  return mapValues(outputs, (step) => values[step]);
}

function formInPower(
  equation: TracedEquation,
  parameters: Numbers,
  power: number,
): LinearForm | undefined {
  const toVariance = (x: number): number => (power > 0 ? x ** (2 / power) : Math.exp(x));
  const terms = (innovation: number, x: number): Numbers => {
    const variance = toVariance(x);
    const now = { shock: innovation * Math.sqrt(variance), variance };
    return calculate(equation.rememberBefore, { parameters, now });
  };
  const next = (past: readonly Numbers[], time: number): Numbers =>
    calculate(equation.variance, { parameters, now: { time }, ...lagGroups(past) });
  const response = (past: readonly Numbers[]): number =>
    powerOfVariance(next(past, 0.5).variance, power);
  const everyLag = <Item>(item: Item): Item[] => new Array(equation.lags).fill(item);

  // A logarithm starts from 0 and moves by 1. A power starts next to 0 and moves by its intercept.
  const calm = everyLag(terms(0, power > 0 ? 1e-100 ** power : 0));
  const intercept = response(calm);
  const [unit, base] = power > 0 ? [intercept, intercept] : [1, 0];
  const effect = (lag: number, innovation: number, x: number): number =>
    (response(calm.with(lag, terms(innovation, x))) - intercept) / unit;
  const [rise, fall] = [1, -1].map((sign) =>
    calm.map((_, lag) => effect(lag, sign, base) - effect(lag, 0, base)),
  );
  const memory = calm.map((_, lag) => effect(lag, 0, unit));

  let [past, history] = [everyLag(terms(0, base)), everyLag({ z: 0, x: base })];
  for (let t = 0; t < roughPath.length + equation.lags; t++) {
    const values = next(past, (0.618 * t) % 1);
    const x = powerOfVariance(values.variance, power);
    const linear = history.reduce((total, { z, x: earlier }, lag) => {
      const size = power > 0 ? Math.abs(z) ** power * earlier : Math.abs(z);
      return total + (z > 0 ? rise : fall)[lag] * size + memory[lag] * earlier;
    }, intercept);
    if (!(Math.abs(linear - x) < 1e-9 * (Math.abs(x) + unit))) return undefined;
    const z = roughPath[t % roughPath.length];
    const now = { ...values, shock: z * Math.sqrt(values.variance) };
    past = [calculate(equation.remember, { parameters, now }), ...past].slice(0, equation.lags);
    history = [{ z, x }, ...history].slice(0, equation.lags);
  }
  // Differences leave rounding errors where a coefficient is zero.
  const tidy = (list: number[]): number[] =>
    list.map((each) => (Math.abs(each) < 1e-13 ? 0 : each));
  return { power, intercept, rise: tidy(rise), fall: tidy(fall), memory: tidy(memory) };
}

/** The linear form in the variance, the volatility, the logarithm, or the power that ω carries. */
export function findLinearForm(equation: TracedEquation, params: Numbers): LinearForm | undefined {
  const { units = 2 } = equation.parameters.omega ?? {};
  for (const power of new Set([typeof units === 'string' ? params[units] : units, 2, 1, 0])) {
    const form = formInPower(equation, params, power);
    if (form) return form;
  }
  return undefined;
}
