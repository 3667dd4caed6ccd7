import { join } from 'node:path';
import { fingerprint } from '../../montecarlo/checkpoint.js';
import { checkWorkers } from '../../montecarlo/pool.js';
import { frequency } from '../../montecarlo/rates.js';
import { runExperiments, sampleFrom } from '../../montecarlo/run.js';
import { Table } from '../../tables/table.js';
import { InputError } from '../../validation/errors.js';
import { checkInteger } from '../../validation/options.js';
import { projectPath } from '../folders.js';
import {
  bootstrapDesign,
  bootstrapExperiments,
  bootstrapStudyTask,
  transitionForms,
} from './bootstrap-design.js';
import { readRows } from './cells.js';
import { writeFiles } from './files.js';
import { manifestOf, type StudyOptions } from './run.js';

/** The rate that Ahlgren, Back and Teräsvirta report for the χ² test. */
function publishedRate(dgp: number | string, statistic: string): number {
  const design = Object.entries({ ...bootstrapDesign, dgp, transitions: 0 });
  const path = (table: number): string =>
    projectPath(`data/published/monte-carlo/ahlgren-back-terasvirta-table-${table}.csv`);
  return [3, 4]
    .flatMap((table) => readRows(path(table)))
    .find((row) => design.every(([key, value]) => (row[key] ?? value) === value))![
    statistic
  ] as number;
}

/** Runs the study of the bootstrap's size and power, and saves it if there is a folder. */
export async function runBootstrapStudy(options: StudyOptions = {}): Promise<Table> {
  const { replications, seed = 1, out, progress = true } = options;
  const { length, level, draws } = bootstrapDesign;
  const workers = checkWorkers(options.workers);
  if (replications !== undefined) checkInteger('replications', replications, 1, 10_000_000);
  if (out === '') throw new InputError("out must be the path of a folder, but is ''.");
  const experiments = bootstrapExperiments.map((each) => ({
    ...each,
    replications: replications ?? each.replications,
  }));
  const identity = {
    seed: checkInteger('seed', seed, 0),
    design: fingerprint([bootstrapDesign, experiments]),
    request: { study: 'bootstrap', replications },
  };
  const blocks = await runExperiments(bootstrapStudyTask, experiments, {
    shared: { seed },
    workers,
    progress,
    checkpoint: out ? { path: join(out, 'checkpoint.jsonl'), identity } : undefined,
  });

  const records = experiments.flatMap((experiment) => {
    const sample = sampleFrom(blocks, experiment);
    const { dgp } = experiment.process;
    return Object.keys(transitionForms).flatMap((statistic) =>
      ['asymptotic', 'bootstrap'].map((method) => {
        const { rate, standardError } = frequency(
          sample.draws[`${statistic} ${method}`].values,
          Boolean,
        );
        return {
          ...{
            dgp,
            length,
            statistic,
            method,
            draws: method === 'bootstrap' ? draws : null,
            level,
          },
          rate: Number(rate.toFixed(6)),
          published: method === 'bootstrap' ? null : publishedRate(dgp, statistic),
          standardError: Number(standardError.toFixed(6)),
          failures: sample.failures.length,
          replications: experiment.replications,
        };
      }),
    );
  });
  if (out) {
    const results = new Table({
      columns: Object.keys(records[0]),
      rows: records.map(Object.values),
    });
    const manifest = manifestOf(identity, blocks, { shards: 1, workers });
    writeFiles(out, {
      'results.csv': results.toCSV(),
      'manifest.json': `${JSON.stringify(manifest, null, 2)}\n`,
    });
  }
  const percent = (label: string) => ({ label, format: 'percent', digits: 1 }) as const;
  return new Table({
    title: `Rejections by the transition tests at the ${100 * level}% level, T = ${length}`,
    columns: [
      ...['DGP', 'Test', 'p-value'],
      ...['Rate', 'Std. error', 'Published'].map(percent),
      'Failed',
    ],
    rows: records.map(({ dgp, statistic, method, rate, standardError, published, failures }) => [
      ...[dgp, statistic, method],
      ...[rate, standardError, published, failures],
    ]),
    notes: [`The bootstrap draws ${draws} series from resampled residuals. Seed ${seed}.`],
  });
}
