export { InputError } from './validation/errors.js';
export type { Series, SeriesLike } from './series/series.js';
export { Table } from './tables/table.js';
export type { Cell, Column, FormattedCell, TableContent } from './tables/table.js';
