export { InputError } from './validation/errors.js';
export type { Series, SeriesLike } from './series/series.js';
export { Table } from './tables/table.js';
export type { Cell, Column, FormattedCell, TableContent } from './tables/table.js';
export { readSeries, type ReadOptions } from './series/read.js';
export { logReturns, type LogReturnOptions } from './series/returns.js';
export { sliceSeries, type SliceOptions } from './series/slice.js';
export { loadDataset, type Dataset, type DatasetOptions } from './replication/sources/datasets.js';
export { sp500 } from './replication/sources/sp500.js';
