import { normalCdf } from '../numerics/distributions.js';
import { Table } from '../tables/table.js';
import type { Fit } from './fit-result.js';
import type { CovarianceKind } from './information.js';

const kindNames = { sandwich: 'Sandwich', hessian: 'Hessian', opg: 'Outer-product', hac: 'HAC' };

/** The estimates with their errors, and below them the likelihood and any warnings. */
export function fitTable(fit: Fit, kind: CovarianceKind, errorNotes: readonly string[]): Table {
  const { model, params, estimated, data, meanEstimator } = fit;
  const errors = fit.standardErrors(kind);
  const span = data.dates ? `, ${data.dates[model.lags]} to ${data.dates.at(-1)}` : '';
  const fixed = Object.keys(model.parameters).filter((name) => !estimated.includes(name));
  const firstStep = meanEstimator === 'qml' ? '' : ` Mean by ${meanEstimator.toUpperCase()}.`;
  return new Table({
    title: model.name,
    columns: [
      'Parameter',
      'Estimate',
      'Std. error',
      { label: 'z', digits: 2 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: Object.entries(params).map(([name, value]) => {
      const error = errors[name];
      // Zero is no hypothesis for a scale, a slope or degrees of freedom.
      const { logarithmic = false } = model.parameters[name] ?? { logarithmic: true };
      const z = error === null || logarithmic ? null : value / error;
      return [name, value, error, z, z === null ? null : 2 * normalCdf(-Math.abs(z))];
    }),
    notes: [
      `${data.name}: ${fit.nobs} observations${span}. ${kindNames[kind]} standard errors.${firstStep}`,
      `Log-likelihood ${fit.logLikelihood.toFixed(3)}, AIC ${fit.aic.toFixed(2)}, BIC ${fit.bic.toFixed(2)}.`,
      ...(fixed.length > 0 ? [`Not estimated: ${fixed.join(', ')}.`] : []),
      ...errorNotes,
      ...fit.warnings.map((warning) => `Warning: ${warning}`),
    ],
  });
}
