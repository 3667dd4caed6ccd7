import { estimateOf, Fit } from '../estimation/fit-result.js';
import { fit } from '../estimation/fit.js';
import { normal } from '../models/innovations/normal.js';
import { ar } from '../models/means/arma.js';
import { chiSquareTail } from '../numerics/distributions.js';
import { meanOf } from '../numerics/least-squares.js';
import type { SeriesLike } from '../series/series.js';
import { formatNumber } from '../tables/format.js';
import { toSample } from './descriptive/sample.js';
import { hasVarianceEquation } from './score/derivatives.js';
import { verdict } from './score/validity.js';
import { TestResult } from './test-result.js';

/**
 * Jarque and Bera's (1980) test that a series, or the standardised residuals of a fit, are normal:
 * n·(skewness²/6 + (kurtosis − 3)²/24). Estimating a mean and a variance equation leaves it χ²(2).
 */
export function jarqueBeraTest(subject: Fit | SeriesLike): TestResult {
  const isFit = subject instanceof Fit;
  const data = isFit ? subject.standardizedResiduals : subject;
  const { values, standardized } = toSample('jarqueBeraTest', data, 8);
  const [second, third, fourth] = [2, 3, 4].map((power) =>
    meanOf(standardized.map((value) => value ** power)),
  );
  const [skewness, kurtosis] = [third / second ** 1.5, fourth / second ** 2];
  const statistic = values.length * (skewness ** 2 / 6 + (kurtosis - 3) ** 2 / 24);
  const pValue = chiSquareTail(statistic, 2);
  const shape = `The skewness is ${formatNumber(skewness, 3)} and the kurtosis ${formatNumber(kurtosis, 3)}.`;
  const common = { name: 'Jarque–Bera test', statistic, df: 2 };
  const repeat = {
    module: import.meta.url,
    test: jarqueBeraTest,
    methods: ['parametric'],
  } as const;
  if (!isFit) {
    return new TestResult({
      ...common,
      pValue,
      nullHypothesis: 'the observations are independent draws from one normal law.',
      notes: [shape],
      recipe: { ...repeat, nullFit: () => fit(ar(0), values) },
    });
  }
  const estimate = estimateOf(subject);
  const law = hasVarianceEquation(estimate) ? estimate.model.law : undefined;
  const unfit = `No p-value holds: ${subject.model.name} does not make its residuals normal.`;
  const judged = verdict(subject, pValue, law ? [] : [unfit]);
  const aside = law && law !== normal ? [`The model takes them to be ${law.name} instead.`] : [];
  return new TestResult({
    ...common,
    pValue: judged.pValue,
    nullHypothesis: 'the innovations are normal.',
    notes: [...judged.notes, ...aside, shape],
    // Draws from another law would not impose the null.
    recipe: law && law !== normal ? undefined : { ...repeat, fit: subject },
  });
}
