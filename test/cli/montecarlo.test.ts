import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { mergeStudy, runShard, runStudy } from '../../src/replication/studies/run.js';

const root = fs.mkdtempSync(join(tmpdir(), 'volspec-study-'));
afterAll(() => fs.rmSync(root, { recursive: true }));
const at = (...parts) => join(root, ...parts);
const read = (...parts) => fs.readFileSync(at(...parts), 'utf8');

const study = 'halunga-orme/table-1';
const settings = { replications: 12, length: 500, seed: 7, progress: false };
const command = ['dist/cli/main.js', 'montecarlo'];
const flags = [study, '--replications', '12', '--length', '500', '--seed', '7'];
const volspec = (...words) =>
  spawnSync(process.execPath, [...command, ...words], { encoding: 'utf8' });

/** Every statistic of a run at full precision, whatever the order in which its blocks finished. */
const statistics = (folder) =>
  fs
    .readdirSync(at(folder))
    .filter((name) => name.endsWith('.jsonl'))
    .flatMap((name) => read(folder, name).trimEnd().split('\n').slice(1))
    .map((line) => JSON.parse(line))
    .map(({ experiment, start, draws }) => JSON.stringify([experiment, start, draws]))
    .sort();

function expectSameAsReference(folder) {
  expect(read(folder, 'results.csv')).toBe(read('reference', 'results.csv'));
  expect(statistics(folder)).toEqual(statistics('reference'));
}

beforeAll(() => runStudy(study, { ...settings, workers: 1, out: at('reference') }));

it('writes a row for each cell, and the timings beside them', () => {
  const [header, ...rows] = read('reference', 'results.csv').trimEnd().split('\n');
  expect(header).toMatch(
    /^study,mean,variance,innovations,length,statistic,level,rate,published,standardError,failures/,
  );
  expect(rows).toHaveLength(48);
  expect(rows[0]).toMatch(/^halunga-orme\/table-1,zero,H,normal,500,T_A,0.05,[\d.]+,0.049,/);
  const manifest = JSON.parse(read('reference', 'manifest.json'));
  expect(manifest).toMatchObject({ seed: 7, replications: 144 });
  expect(manifest.cpuSeconds).toBeGreaterThan(0);
});

it('gives the same results with three workers', () => {
  const { status, stdout } = volspec(...flags, '--workers', '3', '--out', at('workers'));
  expect(status).toBe(0);
  expect(stdout).toContain('Halunga and Orme, Table 1');
  expectSameAsReference('workers');
});

it('continues after a kill, and keeps every finished block', async () => {
  const words = [...command, ...flags, '--workers', '1', '--out', at('killed')];
  const child = spawn(process.execPath, words);
  const exit = once(child, 'exit');
  const file = at('killed', 'checkpoint.jsonl');
  const lines = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : []);
  while (lines().length < 5 && child.exitCode === null) await pause(1);
  child.kill('SIGKILL');
  expect((await exit)[1]).toBe('SIGKILL');
  const finished = lines().slice(0, -1);
  expect(finished.length).toBeLessThan(145);
  fs.appendFileSync(file, '{"experiment":"half a li');

  await runStudy(study, { ...settings, workers: 1, out: at('killed') });
  expect(lines().slice(0, finished.length)).toEqual(finished);
  expectSameAsReference('killed');
});

it('merges shards to the same results, and names the missing, doubled and unfinished', async () => {
  const options = { ...settings, workers: 1, out: at('shards') };
  const merge = (...others) =>
    mergeStudy([at('shards'), ...others.map((o) => at(o))], at('shards'));
  expect(volspec(...flags, '--workers', '1', '--shard', '2/3', '--out', at('shards')).status).toBe(
    0,
  );
  expect(merge).toThrow('Shards 1/3, 3/3 are missing');

  await runShard(study, '1/3', options);
  await runShard(study, '3/3', options);
  const third = read('shards', 'shard-3-of-3.jsonl');
  fs.writeFileSync(at('shards', 'shard-3-of-3.jsonl'), third.slice(0, -10));
  expect(merge).toThrow('Shard 3/3 is unfinished, with 47 of 48 blocks');
  await runShard(study, '3/3', options);

  fs.cpSync(at('shards', 'shard-1-of-3.jsonl'), at('copy', 'shard-1-of-3.jsonl'));
  expect(() => merge('copy')).toThrow(/Shard 1\/3 is doubled, in '.*shards.*' and '.*copy.*'/);
  await runShard(study, '1/3', { ...options, replications: 1, out: at('other') });
  expect(() => merge('other')).toThrow('another design (replications 1, not 12)');

  expect(volspec('merge', at('shards')).status).toBe(0);
  expectSameAsReference('shards');
});

it.each([
  [{ seed: 8 }, 'another seed (7, not 8)'],
  [{ replications: 13 }, 'another design (replications 12, not 13)'],
])('refuses the checkpoint of another run, and leaves it alone', async (change, message) => {
  const before = read('reference', 'checkpoint.jsonl');
  const run = runStudy(study, { ...settings, ...change, out: at('reference') });
  await expect(run).rejects.toThrow(message);
  expect(read('reference', 'checkpoint.jsonl')).toBe(before);
});

it.each([
  [(text) => text.replace('"version":1', '"version":2'), 'format version 2'],
  [() => 'date,close\n', 'is not a volspec checkpoint'],
  [(text) => text.replace('"values":[', '"values":[1'), 'Line 2 of the checkpoint'],
])('refuses a checkpoint that it cannot trust', async (spoil, message) => {
  fs.mkdirSync(at('spoilt'), { recursive: true });
  fs.writeFileSync(at('spoilt', 'checkpoint.jsonl'), spoil(read('reference', 'checkpoint.jsonl')));
  await expect(runStudy(study, { ...settings, out: at('spoilt') })).rejects.toThrow(message);
});

it.each([
  [['halunga-orme/table1'], "Did you mean 'halunga-orme/table-1'?"],
  [['all', '--replications', '1e3'], 'must be a whole number'],
  [['all', '--length', '800'], 'Only the halunga-orme studies take it'],
  [['all', '--shard', '0/3', '--out', at('unused')], 'i from 1 to n'],
  [['all', '--slurm', '4'], 'Add --out DIR'],
])('answers %j with a plain message', (words, message) => {
  const { status, stderr } = volspec(...words);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
