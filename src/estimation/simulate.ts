import type { Mean } from '../models/means/mean.js';
import type { Model } from '../models/model.js';
import { readRegressors, regressorColumn, type Regressors } from '../models/regressors.js';
import { meanOf } from '../numerics/least-squares.js';
import { type Random, randomStream, type Seed } from '../numerics/random.js';
import type { Numbers } from '../numerics/records.js';
import { makeSeries, type Series, type SeriesLike, toSeries } from '../series/series.js';
import { InputError, quote } from '../validation/errors.js';
import { checkInteger, checkOptions } from '../validation/options.js';
import { completeParams } from './check-params.js';
import { estimateOf, Fit } from './fit-result.js';
import { toModel } from './fit.js';
import { resume } from './resume.js';

export interface SimulateOptions {
  /** The number of observations. For a fit it defaults to the length of its data. */
  readonly length?: number;
  /** The same seed gives the same series. Without one, every call differs. */
  readonly seed?: Seed;
  /** Observations drawn first, at time 0, and dropped: 500 for a model, and none for a fit. */
  readonly burnIn?: number;
  /**
   * Standardised innovations in place of the model's own: a function that draws one from a uniform
   * source, or a series with one for each drawn observation, the burn-in's first.
   */
  readonly innovations?: SeriesLike | ((random: Random) => number);
  /** In place of the model's own, with one value for each observation. */
  readonly regressors?: Regressors;
}

interface Origin {
  readonly model: Model;
  readonly params: Numbers;
  readonly state?: Numbers;
  /** Observations that open the series as they are. */
  readonly opening: Float64Array;
  readonly defaults: { readonly length?: number; readonly burnIn: number };
}

function drawInnovations(
  { model, params }: Origin,
  given: SimulateOptions['innovations'],
  count: number,
  random: Random,
): Float64Array {
  if (typeof given === 'string') {
    throw new InputError(
      `innovations is ${quote(given)}, but here takes a series or a function that makes one draw. ` +
        "For a built-in law, give it to the model: garch({ innovations: 't' }).",
    );
  }
  if (given !== undefined && typeof given !== 'function') {
    const { values } = toSeries(given, 'innovations');
    if (values.length === count) return values;
    throw new InputError(
      `innovations has ${values.length} values, but ${count} observations are drawn, counting the ` +
        'burn-in. Give one for each, or set length and burnIn to match.',
    );
  }
  const draw = given ? (): number => given(random) : model.generator!.sampler(params, random);
  const values = new Float64Array(count);
  for (let t = 0; t < count; t++) values[t] = draw();
  return values;
}

function regressorColumns(
  { model, opening }: Origin,
  given: Regressors | undefined,
  length: number,
  burnIn: number,
): Record<string, Float64Array> {
  const replaced = readRegressors(given);
  checkOptions(model.name, replaced, Object.keys(model.regressors), 'regressor');
  const entries = Object.entries({ ...model.regressors, ...replaced }).map(([name, { values }]) => {
    if (values.length !== length) {
      throw new InputError(
        `The regressor '${name}' has ${values.length} values, but length is ${length}. ` +
          'Pass the option regressors, with one value for each observation.',
      );
    }
    const column = new Float64Array(burnIn + length - opening.length).fill(meanOf(values));
    column.set(values.subarray(opening.length), burnIn);
    return [regressorColumn(name), column];
  });
  return Object.fromEntries(entries);
}

function draw(origin: Origin, options: SimulateOptions): Series {
  checkOptions('simulate', options, ['length', 'seed', 'burnIn', 'innovations', 'regressors']);
  const { model, params, opening, defaults } = origin;
  if (!model.generator) {
    throw new InputError(
      `${model.name} gives a likelihood but no way to draw data. Write it with varianceModel to simulate it.`,
    );
  }
  const length = checkInteger('length', options.length ?? defaults.length, opening.length + 1, 1e8);
  const burnIn = checkInteger('burnIn', options.burnIn ?? defaults.burnIn, 0, 1e8);
  const random = randomStream(options.seed ?? Math.floor(Math.random() * 2 ** 52));
  const kept = length - opening.length;
  const innovation = drawInnovations(origin, options.innovations, burnIn + kept, random);
  const [time, uniform] = [new Float64Array(burnIn + kept), new Float64Array(burnIn + kept)];
  for (let t = 0; t < kept; t++) time[burnIn + t] = (t + 1) / kept;
  if (model.generator.drawsRegime) for (let t = 0; t < uniform.length; t++) uniform[t] = random();
  const columns = {
    innovation,
    uniform,
    time,
    ...regressorColumns(origin, options.regressors, length, burnIn),
  };
  const state = origin.state ?? model.generator.rest(params);
  const { value } = resume(model, {
    mode: 'generate',
    params,
    state,
    columns,
    outputs: ['value'],
  }).outputs;
  if (!Number.isFinite(meanOf(value))) {
    throw new InputError(
      `Simulating ${model.name} gave a value that is not finite. At these parameters it explodes, ` +
        'or its variance turns negative. Check them, and any innovations of your own.',
    );
  }
  const values = new Float64Array(length);
  values.set(opening);
  values.set(value.subarray(burnIn), opening.length);
  return makeSeries({ name: 'Simulated', values, notes: [`Simulated from ${model.name}.`] });
}

/**
 * Draws a series from a model at given parameters, or from a fit. A model starts at rest, with a
 * burn-in. A fit starts as its data did: from the same first observations and the same state.
 */
export function simulate(
  model: Model | Mean,
  params: Numbers,
  options: SimulateOptions & { readonly length: number },
): Series;
export function simulate(fit: Fit, options?: SimulateOptions): Series;
export function simulate(
  source: Model | Mean | Fit,
  second: Numbers | SimulateOptions = {},
  third: SimulateOptions = {},
): Series {
  if (source instanceof Fit) {
    const { model, params, paths, series } = estimateOf(source);
    const [opening, defaults] = [
      series.values.subarray(0, model.lags),
      { length: series.values.length, burnIn: 0 },
    ];
    return draw({ model, params, state: paths.initialState, opening, defaults }, second);
  }
  const model = toModel(source, 'simulate');
  const params = completeParams(model, second as Numbers);
  return draw({ model, params, opening: new Float64Array(0), defaults: { burnIn: 500 } }, third);
}
