export { InputError } from './validation/errors.js';
export type { Series, SeriesLike } from './series/series.js';
export { Table } from './tables/table.js';
export type { Cell, Column, FormattedCell, TableContent } from './tables/table.js';
export { readSeries, type ReadOptions } from './series/read.js';
export { logReturns, type LogReturnOptions } from './series/returns.js';
export { sliceSeries, type SliceOptions } from './series/slice.js';
export { loadDataset, type Dataset, type DatasetOptions } from './replication/sources/datasets.js';
export { sp500 } from './replication/sources/sp500.js';
export type { Seed } from './numerics/random.js';
export { TestResult } from './inference/test-result.js';
export { summarize, type Summary } from './inference/descriptive/summary.js';
export { acf, pacf } from './inference/descriptive/correlogram.js';
export type { Correlogram, CorrelogramOptions } from './inference/descriptive/correlogram.js';
export { kernelDensity } from './inference/descriptive/kernel-density.js';
export type {
  KernelDensity,
  KernelDensityOptions,
} from './inference/descriptive/kernel-density.js';
export { chart, type Chart, type ChartSpec } from './report/charts/chart.js';
export type { AxisOptions, ChartOptions } from './report/charts/frame.js';
export type { Band, Curve, Curves } from './report/charts/curves.js';
export { lineChart, type LineChartOptions } from './report/charts/line-chart.js';
export { correlogramChart } from './report/charts/correlogram-chart.js';
export { densityChart, type DensityChartOptions } from './report/charts/density-chart.js';
export { heatMap, type HeatMapOptions } from './report/charts/heat-map.js';
export { panels, type PanelOptions } from './report/charts/panels.js';
export { andersonDarlingTest } from './inference/anderson-darling.js';
