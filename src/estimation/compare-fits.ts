import { formatNumber } from '../tables/format.js';
import { type Cell, type FormattedCell, Table } from '../tables/table.js';
import { InputError } from '../validation/errors.js';
import { checkChoice, checkOptions } from '../validation/options.js';
import { Fit } from './fit-result.js';
import { type CovarianceKind, covarianceKinds } from './information.js';
import { halfLife, hasMoments, persistence } from './moments.js';
import { type Fits, namedFits } from './named-fits.js';

export interface CompareOptions {
  /** The kind of standard error, `'sandwich'` by default. `'none'` leaves them out. */
  readonly errors?: CovarianceKind | 'none';
}

type Row = (Cell | FormattedCell)[];

/** Every parameter once. One that is new goes before the next that an earlier fit has too. */
function mergedNames(fits: readonly Fit[]): string[] {
  const merged: string[] = [];
  for (const names of fits.map(({ params }) => Object.keys(params))) {
    names.forEach((name, index) => {
      if (merged.includes(name)) return;
      const next = names.slice(index).find((later) => merged.includes(later));
      merged.splice(next ? merged.indexOf(next) : merged.length, 0, name);
    });
  }
  return merged;
}

function sameSample(left: Fit, right: Fit): boolean {
  const [first, second] = [left, right].map(({ data, nobs }) => data.values.subarray(-nobs));
  return first.length === second.length && first.every((value, t) => value === second[t]);
}

/** Fits side by side: estimates over their standard errors, then persistence and likelihood. */
export function compareFits(fits: Fits, options: CompareOptions = {}): Table {
  const named = namedFits(fits, 'compareFits');
  if (options instanceof Fit) {
    throw new InputError('compareFits takes its fits in one list, as in [first, second].');
  }
  checkOptions('compareFits', options, ['errors']);
  const kind = checkChoice('errors', options.errors ?? 'sandwich', [...covarianceKinds, 'none']);
  const all = named.map(([, fit]) => fit);
  const errors = kind === 'none' ? undefined : all.map((fit) => fit.standardErrors(kind));
  const bracket = (error?: number | null): string =>
    error === undefined ? '' : `(${error === null ? '–' : formatNumber(error)})`;
  const estimates = mergedNames(all).flatMap((name): Row[] => [
    [name, ...all.map(({ params }) => params[name] ?? '')],
    ...(errors ? [['', ...errors.map((each) => bracket(each[name]))]] : []),
  ]);
  const row = (label: string, digits: number, value: (fit: Fit) => number | null): Row => [
    label,
    ...all.map((fit) => ({ value: value(fit), digits })),
  ];
  const finite =
    (measure: (fit: Fit) => number) =>
    (fit: Fit): number | null =>
      hasMoments(fit) && Number.isFinite(measure(fit)) ? measure(fit) : null;
  const comparable = all.every((fit) => sameSample(fit, all[0]));
  const notes = [
    errors && `In brackets: standard errors (${kind}).`,
    !comparable &&
      'Warning: the fits do not rest on the same observations, so their likelihoods, AIC and BIC ' +
        'cannot be compared. A mean with p lags leaves out the first p.',
    ...named.flatMap(([name, { warnings }]) => warnings.map((warning) => `${name}: ${warning}`)),
  ];
  return new Table({
    title: comparable ? `Fits to ${all[0].data.name}` : 'Fits',
    columns: ['Parameter', ...named.map(([name]) => name)],
    rows: [
      ...estimates,
      ...(all.some(hasMoments)
        ? [row('Persistence', 4, finite(persistence)), row('Half-life', 1, finite(halfLife))]
        : []),
      row('Log-likelihood', 2, (fit) => fit.logLikelihood),
      row('AIC', 2, (fit) => fit.aic),
      row('BIC', 2, (fit) => fit.bic),
      row('Observations', 0, (fit) => fit.nobs),
    ],
    notes: notes.filter((note) => typeof note === 'string'),
  });
}
