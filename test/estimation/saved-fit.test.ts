import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import {
  ar,
  fit,
  fitFromJSON,
  forecast,
  garch,
  gjr,
  InputError,
  loadFit,
  saveFit,
  simulate,
  switchingAR,
} from '../../src/index.js';
import { bareGarch, days, ownAR, ownGarch } from './own-models.js';

const folder = mkdtempSync(join(tmpdir(), 'volspec-'));
afterAll(() => rmSync(folder, { recursive: true }));

const { values } = simulate(
  garch(),
  { mu: 0, omega: 0.1, alpha1: 0.15, beta1: 0.75 },
  { length: 400, seed: 3 },
);
const y = { name: 'Made up', values, dates: days(400), notes: ['A note.'] };
const monday = values.map((_, t) => Number(t % 5 === 0));

it.each([
  ['two steps', garch({ mean: ar(1), innovations: 't' }), { meanEstimator: 'ols' }, {}],
  [
    'regressors and fixed values',
    gjr({
      mean: ar(0, { regressors: { a: monday } }),
      regressors: { b: monday },
      fixed: { alpha1: 0.05 },
    }),
    {},
    { a: [1, 0], b: [1, 0] },
  ],
  ['a transition', garch({ transitions: 1 }), {}, {}],
  ['regimes', switchingAR(), {}, {}],
  ['an own variance and mean', ownGarch({ mean: ownAR }), {}, {}],
  ['an own likelihood', bareGarch, {}, {}],
])('a fit with %s loads back whole', async (name, model, options, regressors) => {
  const fitted = fit(model, y, options);
  const path = join(folder, 'fits', `${name}.json`);
  await saveFit(fitted, path);
  const loaded = await loadFit(path);
  expect(JSON.parse(JSON.stringify(loaded))).toEqual(JSON.parse(JSON.stringify(fitted)));
  expect(String(loaded)).toBe(String(fitted));
  expect(loaded.volatility).toEqual(fitted.volatility);
  const settings = { horizon: 2, paths: 500, regressors };
  expect(forecast(loaded, settings)).toEqual(forecast(fitted, settings));
  expect(readdirSync(join(folder, 'fits')).every((file) => file.endsWith('.json'))).toBe(true);
});

it('still reads a file of format version 1', async () => {
  const loaded = await loadFit(
    fileURLToPath(new URL('fixtures/fit-version-1.json', import.meta.url)),
  );
  expect(loaded.model.name).toBe(
    'Own GARCH with 1 transition, AR(1)-X mean, Student t innovations',
  );
  expect(loaded.meanEstimator).toBe('ols');
  expect(loaded.volatility.dates!.at(-1)).toBe('2001-07-19');
  expect(forecast(loaded, { regressors: { monday: [1] } }).valueAtRisk[0]).toBeCloseTo(
    1.5997723835,
    8,
  );
});

it('says plainly that a file is damaged, later or missing', async () => {
  const saved = fit(garch(), y).toJSON();
  const path = join(folder, 'cut.json');
  writeFileSync(path, JSON.stringify(saved).slice(0, 500));
  await expect(loadFit(path)).rejects.toThrow(/damaged.*not complete JSON/);
  await expect(loadFit(join(folder, 'none.json'))).rejects.toThrow(/no such file/);
  await expect(saveFit(fitFromJSON(saved), folder)).rejects.toThrow(/is a folder/);
  expect(() => fitFromJSON({ ...saved, version: 2 })).toThrow(/version 2.*Upgrade/);
  expect(() => fitFromJSON({ ...saved, params: { ...saved.params, beta1: 0.5 } })).toThrow(
    /log-likelihood/,
  );
  expect(() => fitFromJSON({ ...saved, data: { ...saved.data, notes: 'text' } })).toThrow(
    /notes must be a list/,
  );
  for (const key of [
    'format',
    'version',
    'model',
    'data',
    'params',
    'estimated',
    'warnings',
    'converged',
  ]) {
    for (const wrong of [undefined, null, 'text', {}, [3]]) {
      expect(() => fitFromJSON({ ...saved, [key]: wrong })).toThrow(InputError);
    }
  }
});
