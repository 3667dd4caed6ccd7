import type { Sighting } from './model.js';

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
