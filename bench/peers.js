// Warm fits, from default starts and with sandwich errors, beside R and Python in the same run.
import { existsSync } from 'node:fs';
import { filter, fit, garch, simulate, switchingAR, Table, transitionTest } from 'volspec';
import { agree, dataFile, here, milliseconds, numbersFrom } from './measure.js';

const python =
  process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');
const inR = (job, y) => () => numbersFrom('Rscript', here('peers/speed.R'), job, dataFile(y));
const drifting = garch({ mean: 'zero', transitions: 1, presample: 'first-square' });

/** The two sides take three turns each, and keep their best, since a machine's speed wanders. */
function row(job, peerName, timeOurs, runPeer, gap) {
  const turns = [1, 2, 3].map(() => ({ ours: timeOurs(), peer: runPeer() }));
  const ours = Math.min(...turns.map((turn) => turn.ours));
  if (turns.some(({ peer }) => !peer)) return [job, peerName, ours, null, null, null];
  const theirs = Math.min(...turns.map(({ peer }) => peer[0]));
  return [job, peerName, ours, theirs, theirs / ours, gap(turns[0].peer.slice(1))];
}

/** `logLikelihoodOf` gives the likelihood at the peer's estimates, by our conventions. */
function fitRow(job, peerName, model, y, times, peer, logLikelihoodOf) {
  const ours = () => milliseconds(() => fit(model, y).standardErrors(), times);
  return row(job, peerName, ours, peer, (results) =>
    agree(`The maxima of ${job}`, fit(model, y).logLikelihood - logLikelihoodOf(results), 0.01),
  );
}

function replicationRow() {
  const truth = {
    omega: 0.005,
    alpha1: 0.05,
    beta1: 0.8,
    shift1: 0.015,
    slope1: 10,
    location1: 0.5,
  };
  const draw = (seed) => simulate(drifting, truth, { length: 2500, burnIn: 200, seed }).values;
  const test = (y) => {
    const result = fit(drifting, y, { start: truth });
    return [false, true].map((robust) => transitionTest(result, { robust }).statistic);
  };
  let seed = 0;
  const ours = () =>
    milliseconds(() => Array.from({ length: 200 }, () => test(draw(++seed))), 3) / 200;
  return row(
    'One replication, DGP 4, T = 2500',
    'R loop with Rsolnp',
    ours,
    inR('replication', draw(0)),
    ([lm]) => agree('The LM statistics', test(draw(0))[0] - lm, 0.01),
  );
}

export function againstPeers(vix, ibm) {
  const plain = garch({ mean: 'zero' });
  return new Table({
    columns: [
      'Job',
      'Peer',
      { label: 'volspec, ms', digits: 2 },
      { label: 'Peer, ms', digits: 1 },
      { label: 'Ratio', digits: 1 },
      { label: 'Gap', digits: 4 },
    ],
    rows: [
      fitRow(
        'GARCH(1,1), VIX',
        'tseries',
        plain,
        vix,
        501,
        inR('garch', vix),
        ([omega, alpha1, beta1]) => filter(plain, { omega, alpha1, beta1 }, vix).logLikelihood,
      ),
      fitRow(
        'One transition, VIX',
        'Rsolnp, one start',
        drifting,
        vix,
        31,
        inR('transition', vix),
        ([omega, alpha1, beta1, shift1, eta, location1]) =>
          filter(
            drifting,
            { omega, alpha1, beta1, shift1, slope1: eta / (1 - eta), location1 },
            vix,
          ).logLikelihood,
      ),
      fitRow(
        'Switching AR(1), IBM',
        'statsmodels',
        switchingAR(),
        ibm,
        61,
        () => numbersFrom(python, here('peers/speed.py'), dataFile(ibm)),
        ([logLikelihood]) => logLikelihood,
      ),
      replicationRow(),
    ],
  });
}
