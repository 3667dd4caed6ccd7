import type { Numbers } from '../numerics/records.js';
import type { Scout, Sighting, Start } from './model.js';

/** Sightings from the highest likelihood down. */
export function bestFirst<Seen extends Sighting>(sightings: readonly Seen[]): Seen[] {
  return sightings.toSorted((left, right) => right.logLikelihood - left.logLikelihood || 0);
}

/** The best `count` sightings, passing over any that is `alike` a better one. */
export function bestUnlike<Seen extends Sighting>(
  sightings: readonly Seen[],
  count: number,
  alike: (left: Seen, right: Seen) => boolean,
): Seen[] {
  const chosen: Seen[] = [];
  for (const sighting of bestFirst(sightings)) {
    if (chosen.length < count && !chosen.some((other) => alike(sighting, other)))
      chosen.push(sighting);
  }
  return chosen;
}

/** Those of the nested models that restrict an estimated parameter, each with the ones it holds. */
export function restrictions(nests: readonly Numbers[], { free }: Scout): Required<Start>[] {
  return nests
    .map((values) => ({ values, hold: Object.keys(values).filter((name) => free.includes(name)) }))
    .filter(({ hold }) => hold.length > 0);
}
