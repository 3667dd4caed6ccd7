import { oneTo } from '../numerics/records.js';
import { checkInteger } from '../validation/options.js';

/** A number of lags that a sample of this length can bear. */
export function readLags(given: number | undefined, usual: number, length: number): number {
  const most = Math.max(1, Math.floor(length / 3));
  return checkInteger(
    `lags, with ${length} observations,`,
    given ?? Math.min(usual, most),
    1,
    most,
  );
}

/** The values at lags 1 to `count`, which are zero before the sample. */
export function paddedLags(values: Float64Array, count: number): Float64Array[] {
  return oneTo(count).map((lag) => {
    const column = new Float64Array(values.length);
    column.set(values.subarray(0, values.length - lag), lag);
    return column;
  });
}
