// The models among which an analysis chooses. All have one mean, and so one sample.
import type { Fit } from '../../estimation/fit-result.js';
import { fit } from '../../estimation/fit.js';
import type { Innovations } from '../../models/innovations/laws.js';
import { ar } from '../../models/means/arma.js';
import { switchingAR } from '../../models/switching/switching-model.js';
import { aparch } from '../../models/variance/aparch.js';
import { garch } from '../../models/variance/garch.js';
import { gjr } from '../../models/variance/gjr.js';
import { constantVariance } from '../../models/volatility/least-squares-model.js';
import type { VolatilityModel } from '../../models/volatility/volatility-model.js';
import type { Series } from '../../series/series.js';
import { sliceSeries } from '../../series/slice.js';

/** What an analysis asks of a series. */
export type Question = 'mean' | 'clustering' | 'drift' | 'asymmetry' | 'nonlinearity' | 'regimes';

export interface Candidate {
  readonly name: string;
  readonly fit: Fit;
  /** The questions to which this model answers yes. */
  readonly features: readonly Question[];
}

const [mostLags, mostTransitions] = [5, 3];

/** By BIC. A fit that did not converge comes after all that did. */
export const byMerit = (left: Fit, right: Fit): number =>
  Number(right.converged) - Number(left.converged) || left.bic - right.bic;

export const bestOf = (candidates: readonly Candidate[]): Candidate =>
  candidates.toSorted((left, right) => byMerit(left.fit, right.fit))[0];

/** GARCH(1,1) under the best law. With normal innovations alone, fat tails would pass for regimes. */
export function fitLaw(returns: Series): Fit {
  const laws: Innovations[] = ['normal', 't', 'skew-t'];
  return laws.map((innovations) => fit(garch({ innovations }), returns)).sort(byMerit)[0];
}

/** Adds lags to the mean for as long as each lowers the BIC on the observations that it leaves. */
export function fitLags(shorter: Fit): Fit {
  const { data } = shorter;
  const model = shorter.model as VolatilityModel;
  if (model.lags === mostLags) return shorter;
  const longer = fit(model.with({ mean: ar(model.lags + 1) }), data);
  const rival = fit(model, sliceSeries(data, { from: 1 }));
  return byMerit(longer, rival) < 0 ? fitLags(longer) : shorter;
}

function withTransitions(
  { name, fit: steady, features }: Candidate,
  transitions: number,
): Candidate {
  return {
    name: `ATV-${name}${transitions > 1 ? `, ${transitions} transitions` : ''}`,
    fit: fit((steady.model as VolatilityModel).with({ transitions }), steady.data),
    features: [...new Set<Question>([...features, 'clustering', 'drift'])],
  };
}

/**
 * The rivals of a GARCH fit. The costly ones are fitted only where there is a sign of them:
 * `suspected` says whether the test of a question rejected.
 */
export function fitCandidates(base: Fit, suspected: (question: Question) => boolean): Candidate[] {
  const { data } = base;
  const { mean, innovations } = (base.model as VolatilityModel).composition;
  const options = { mean, innovations };
  const plain: Candidate = { name: 'GARCH', fit: base, features: ['clustering'] };
  const equations: Candidate[] = [
    plain,
    { name: 'GJR', fit: fit(gjr(options), data), features: ['clustering', 'asymmetry'] },
  ];
  if (suspected('asymmetry') || suspected('nonlinearity') || bestOf(equations) !== plain) {
    const features: Question[] = ['clustering', 'asymmetry', 'nonlinearity'];
    equations.push({ name: 'APARCH', fit: fit(aparch(options), data), features });
  }
  const others: Candidate[] = [
    { name: 'Constant variance', fit: fit(constantVariance(options), data), features: [] },
    {
      name: 'Two regimes',
      fit: fit(switchingAR({ order: mean.lags }), data),
      features: ['clustering', 'regimes'],
    },
  ];

  // Drift is tried on the best equation, so that neither can stand in for the other.
  const steady = bestOf(equations);
  const drifting = [withTransitions(steady, 1)];
  for (let transitions = 2; transitions <= mostTransitions; transitions++) {
    const hasGained = bestOf([steady, ...drifting]) === drifting.at(-1);
    // A level that rises and falls again needs two transitions, and may gain nothing from one.
    if (!hasGained && !(transitions === 2 && suspected('drift'))) break;
    drifting.push(withTransitions(steady, transitions));
  }
  return [others[0], ...equations, ...drifting, others[1]];
}
