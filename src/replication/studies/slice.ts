import { runBlock, type Sample } from '../../montecarlo/block.js';
import { type Plan, replicator } from './plan.js';

/** By statistic, and by its p-value, the values of the first replications; `null` if one failed. */
export type Slice = Readonly<Record<string, readonly (number | null)[]>>;

const SLICE_LENGTH = 3;

export function sliceOf({ draws, failures }: Sample, replications: number): Slice {
  const failed = new Set(failures.map(({ replication }) => replication));
  const head = (values: readonly (number | null)[]): (number | null)[] => {
    let next = 0;
    return Array.from({ length: Math.min(SLICE_LENGTH, replications) }, (_, replication) =>
      failed.has(replication) ? null : Number(values[next++]!.toFixed(5)),
    );
  };
  return Object.fromEntries(
    Object.entries(draws).flatMap(([name, { values, pValues }]) => [
      [name, head(values)],
      ...(pValues ? [[`${name} p`, head(pValues)]] : []),
    ]),
  );
}

/** The first replications of every experiment of a plan, computed now. */
export function computeSlices({ experiments, seed }: Plan): Record<string, Slice> {
  return Object.fromEntries(
    experiments.map((experiment) => {
      const count = Math.min(SLICE_LENGTH, experiment.replications);
      const job = { experiment: experiment.name, start: 0, count };
      return [experiment.name, sliceOf(runBlock(job, replicator(experiment, seed)), count)];
    }),
  );
}

/**
 * Where stored slices and fresh ones part, or nothing if they agree. Rounding moves a statistic by
 * far less than the tolerance, but now and then tips a search to another maximum. So one odd
 * replication of an experiment passes, unless more than 2% of all replications are odd.
 */
export function compareSlices(
  stored: Readonly<Record<string, Slice>>,
  fresh: Readonly<Record<string, Slice>>,
): string[] {
  const agree = (old?: number | null, now?: number | null): boolean =>
    typeof old === 'number' && typeof now === 'number'
      ? Math.abs(old - now) <= 0.002 * (1 + Math.abs(old))
      : (old ?? null) === (now ?? null);
  const odd = Object.keys({ ...stored, ...fresh }).map((experiment) => {
    const [old = {}, now = {}] = [stored[experiment], fresh[experiment]];
    const names = Object.keys({ ...old, ...now });
    return Array.from({ length: SLICE_LENGTH }, (_, index) => {
      const name = names.find((key) => !agree(old[key]?.[index], now[key]?.[index]));
      if (!name) return [];
      const change = `${name} was ${old[name]?.[index]}, and is ${now[name]?.[index]}`;
      return [`${experiment}, replication ${index}: ${change}`];
    }).flat();
  });
  const widespread = odd.flat().length > 0.02 * SLICE_LENGTH * odd.length;
  return odd.filter((changes) => widespread || changes.length > 1).flat();
}
