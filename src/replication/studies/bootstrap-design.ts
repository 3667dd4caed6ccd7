// Past the papers: whether the bootstrap mends the size of the transition tests at T = 1000.
import type { Fit } from '../../estimation/fit-result.js';
import { fit } from '../../estimation/fit.js';
import { simulate } from '../../estimation/simulate.js';
import type { TestResult } from '../../inference/test-result.js';
import { transitionTest } from '../../inference/transition-test.js';
import { garch } from '../../models/variance/garch.js';
import { type Block, type Job, type Outcomes, runBlock } from '../../montecarlo/block.js';
import { bootstrapSeed, nullModelOf, resampler } from '../../montecarlo/resample.js';
import { chiSquareTail } from '../../numerics/distributions.js';
import type { Seed } from '../../numerics/random.js';
import { byName } from '../../numerics/records.js';
import { atvProcesses } from './ahlgren-back-terasvirta.js';

/** With 39 draws, a bootstrap test has the exact level 2/40 if its statistic is pivotal. */
export const bootstrapDesign = { length: 1000, burnIn: 200, level: 0.05, draws: 39 } as const;

/** DGPs 1 and 2 are the persistent nulls. DGP 6 is the null DGP 3 with a small transition. */
export const bootstrapExperiments = [
  { dgp: 1, replications: 4000 },
  { dgp: 2, replications: 4000 },
  { dgp: 3, replications: 2000 },
  { dgp: 6, replications: 1000 },
].map(({ dgp, replications }) => ({
  name: `bootstrap dgp=${dgp}`,
  replications,
  process: atvProcesses.find((process) => process.dgp === dgp)!,
}));

export const transitionForms = { LM: { robust: false }, LMr: { robust: true } } as const;

/**
 * For each form of the test, whether `bootstrap` with this seed would reject. Once too many draws
 * have reached a statistic the answer is no, so most of the draws need never be made.
 */
export function bootstrapRejects(
  fitted: Fit,
  statistics: readonly number[],
  seed: Seed,
): boolean[] {
  const { level, draws } = bootstrapDesign;
  const { draw, refit } = resampler(nullModelOf(fitted), 'residuals');
  const allowed = statistics.map(() => Math.round(level * (draws + 1)));
  for (let index = 0; index < draws && allowed.some((left) => left > 0); index++) {
    const again = refit(draw(bootstrapSeed(seed, index)));
    Object.values(transitionForms).forEach((form, which) => {
      if (allowed[which] > 0 && transitionTest(again, form).statistic >= statistics[which])
        allowed[which]--;
    });
  }
  return allowed.map((left) => left > 0);
}

interface Replication {
  readonly fitted: Fit;
  readonly tests: readonly TestResult[];
  readonly stream: Seed;
}

/** Every fit is the default search, as a user would run it. */
function replicate(job: Job, seed: number, outcomes: (own: Replication) => Outcomes): Block {
  const { length, burnIn } = bootstrapDesign;
  const { process } = bootstrapExperiments.find(({ name }) => name === job.experiment)!;
  const truth = garch({ mean: 'zero', transitions: process.transitions });
  const model = garch({ mean: 'zero' });
  return runBlock(job, (replication) => {
    const stream = [seed, Number(process.dgp), replication];
    const fitted = fit(model, simulate(truth, process.params, { length, burnIn, seed: stream }));
    const tests = Object.values(transitionForms).map((form) => transitionTest(fitted, form));
    return outcomes({ fitted, tests, stream });
  });
}

/** Whether each test rejects, by χ² and by the bootstrap. */
export function decisionBlock(job: Job, seed: number): Block {
  return replicate(job, seed, ({ fitted, tests, stream }) => {
    const statistics = tests.map(({ statistic }) => statistic);
    const rejects = bootstrapRejects(fitted, statistics, stream);
    return Object.fromEntries(
      Object.keys(transitionForms).flatMap((name, which) => [
        // As in the paper, χ²(3) is used even where α is 0 and the test withholds its p-value.
        [`${name} asymptotic`, chiSquareTail(statistics[which], 3) < bootstrapDesign.level],
        [`${name} bootstrap`, rejects[which]],
      ]),
    );
  });
}

/** The statistics and the fitted persistence of the same samples, which cost little. */
export function statisticBlock(job: Job, seed: number): Block {
  return replicate(job, seed, ({ fitted: { params }, tests }) => ({
    ...byName(Object.keys(transitionForms), (_, which) => tests[which].statistic),
    persistence: params.alpha1 + params.beta1,
  }));
}

export const decisionTask = { module: import.meta.url, run: decisionBlock };
export const statisticTask = { module: import.meta.url, run: statisticBlock };
