export { InputError } from './validation/errors.js';
export type { Series, SeriesLike } from './series/series.js';
