import { type Data, logLikelihoodKernel } from '../../autodiff/kernels.js';
import type { Model } from '../../models/model.js';
import { maximise, type Problem, type Summit } from '../../numerics/optimise/trust-region.js';
import { slack } from '../../numerics/optimise/faces.js';
import type { SearchSpace } from './space.js';

/** A model's log-likelihood over a search space, and the ways up it. */
export class Landscape {
  readonly #space: SearchSpace;
  readonly #problem: Problem;
  readonly #value: (point: Float64Array) => number;
  readonly #stepwise: readonly string[];
  readonly #rough: readonly string[];

  constructor(model: Model, data: Data, space: SearchSpace) {
    const value = logLikelihoodKernel(model, data, space.free, 0);
    const natural = new Float64Array(space.free.length);
    this.#space = space;
    this.#value = (point) => value(space.natural(point, natural))[0];
    this.#problem = {
      expand: space.pullBack(logLikelihoodKernel(model, data, space.free, 2)),
      halfSpaces: space.limits,
      snap: (point) => space.snap(point),
      observations: data.length,
    };
    this.#stepwise = space.free.filter((name) => model.parameters[name].stepwise);
    this.#rough = space.free.filter(
      (name) => model.rough.includes(name) || this.#stepwise.includes(name),
    );
  }

  /** The log-likelihood, or −∞ where it is not finite. */
  height(point: Float64Array): number {
    const value = this.#value(point);
    return Number.isFinite(value) ? value : -Infinity;
  }

  /** Newton's climb in the parameters that are not held. */
  ascend(
    start: Float64Array,
    hold: readonly string[],
    mostIterations?: number,
    toBeat?: number,
  ): Summit {
    const moving = this.#space.free.flatMap((name, index) =>
      hold.includes(name) || this.#stepwise.includes(name) ? [] : [index],
    );
    return maximise(this.#problem, start, { moving, mostIterations, toBeat });
  }

  /** A whole climb, which also settles a maximum that lies on a kink or a step. */
  climb(start: Float64Array, toBeat: number): Summit {
    if (this.#stepwise.length > 0)
      return this.#alternate(this.ascend(start, []), this.#stepwise, 0.3);
    const summit = this.ascend(start, [], undefined, toBeat);
    if (summit.status !== 'stalled' || this.#rough.length === 0) return summit;
    return this.#alternate(summit, this.#rough, 1 / Math.sqrt(this.#problem.observations));
  }

  /**
   * Takes turns between Newton steps in the smooth parameters and probes in the others. It has
   * converged when the first have, and no probe of any length gains.
   */
  #alternate(from: Summit, probed: readonly string[], reach: number): Summit {
    let summit = from;
    for (let round = 0; round < 30 && summit.value > -Infinity; round++) {
      summit = this.ascend(summit.point, probed);
      if (summit.status === 'stalled') summit = this.ascend(summit.point, this.#rough);
      const point = summit.point.slice();
      const gain = this.#probe(point, probed, reach);
      if (gain < 1e-6) return summit;
      summit = this.ascend(point, [], 30);
    }
    return { ...summit, status: 'unfinished' };
  }

  /** Moves `point` along each named axis by ever shorter steps, and returns the gain. */
  #probe(point: Float64Array, names: readonly string[], reach: number): number {
    const { free, limits } = this.#space;
    const before = this.height(point);
    let best = before;
    for (let step = reach; step > 1e-5 * reach; step /= 3) {
      for (const index of names.map((name) => free.indexOf(name))) {
        for (const move of [step, -step]) {
          const trial = point.with(index, point[index] + move);
          const value = limits.every((limit) => slack(limit, trial) >= -1e-13)
            ? this.height(trial)
            : -Infinity;
          if (value <= best) continue;
          point.set(trial);
          best = value;
        }
      }
    }
    return best - before;
  }
}
