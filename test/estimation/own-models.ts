import { constant, likelihoodModel, meanModel, varianceModel } from '../../src/index.js';

const parameters = {
  omega: { start: 0.1, lower: 1e-10, units: 2 },
  alpha1: { start: 0.1, lower: 0 },
  beta1: { start: 0.8, lower: 0, upper: 1 },
};

/** GARCH(1,1) as a user would write it, so that the built-in one says what its results must be. */
export const ownGarch = varianceModel({
  name: 'Own GARCH',
  parameters,
  remember: ({ shock, variance }) => ({ square: shock.square(), variance }),
  variance: ({ omega, alpha1, beta1 }, [last]) =>
    omega.add(alpha1.mul(last.square)).add(beta1.mul(last.variance)),
});

export const ownAR = meanModel({
  name: 'own AR',
  parameters: { mu: { start: 0, units: 1 }, phi1: { start: 0 } },
  lags: 1,
  mean: ({ mu, phi1 }, { lags }) => mu.add(phi1.mul(lags[0])),
});

export const bareGarch = likelihoodModel({
  name: 'Bare GARCH',
  parameters,
  initial: (_, { variance }) => ({ variance }),
  step: ({ omega, alpha1, beta1 }, { variance }, { value }) => ({
    variance,
    logDensity: constant(Math.log(2 * Math.PI))
      .add(variance.log())
      .add(value.square().div(variance))
      .mul(-0.5),
    state: { variance: omega.add(alpha1.mul(value.square())).add(beta1.mul(variance)) },
  }),
});

/** Consecutive days from 1 January 2001. */
export const days = (count: number) =>
  Array.from({ length: count }, (_, day) =>
    new Date(Date.UTC(2001, 0, 1 + day)).toISOString().slice(0, 10),
  );
