import { aparch, ar, arch, arma, egarch, garch, gjr, stgarch, switchingAR, tgarch } from 'volspec';

const models = {
  arch: arch({ p: 3 }),
  garch: garch(),
  'garch-2-2': garch({ p: 2, q: 2 }),
  'garch-t': garch({ innovations: 't' }),
  'garch-ged': garch({ innovations: 'ged' }),
  'arma-garch': garch({ mean: arma(1, 1) }),
  gjr: gjr(),
  'gjr-skew-t': gjr({ innovations: 'skew-t' }),
  tgarch: tgarch(),
  egarch: egarch(),
  'ar-egarch-t': egarch({ mean: ar(1), innovations: 't' }),
  aparch: aparch(),
  stgarch: stgarch(),
  'transitions-1': garch({ transitions: 1 }),
  'transitions-2': garch({ mean: 'zero', transitions: 2 }),
  switching: switchingAR(),
  'switching-intercept': switchingAR({ switching: ['intercept'] }),
  'switching-all': switchingAR({ switching: ['intercept', 'scale', 'ar'] }),
  'switching-3': switchingAR({ regimes: 3 }),
};

/** The models named on the command line, or else all of them. */
export function benchModels() {
  const chosen = process.argv.slice(2);
  return Object.entries(models).filter(([name]) => chosen.length === 0 || chosen.includes(name));
}
