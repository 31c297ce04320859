import { drawEncompassingStatistics } from '../../src-main/econometrics/risk/encompassing/bootstrap.ts';
import { computeRiskEncompassingTest } from '../../src-main/econometrics/risk/encompassing/combination.ts';
import { computeUpperTailPValue } from '../../src-main/econometrics/regression/bootstrap.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import {
  applyChiSquareTest,
  simulateQuantileDesign,
  simulateEncompassingRejectionRates,
  simulateShortfallDesign,
  type Simulated,
  type PValueTest,
} from '../econometrics/risk/encompassing-designs.ts';
import { formatMarkdownRows } from './harness.ts';

const samples = 500;
/** Three standard errors of a warp-speed rate, whose critical value is itself estimated. */
const tolerance = 0.04;

type Design = (random: Random) => Simulated;
const createQuantileDesign =
  (n: number, choices?: Parameters<typeof simulateQuantileDesign>[2]): Design =>
  (random) =>
    simulateQuantileDesign(n, random, choices);
const createJointDesign =
  (n: number, choices?: Parameters<typeof simulateShortfallDesign>[2]): Design =>
  (random) =>
    simulateShortfallDesign(n, random, choices);
const omitShortfall =
  (design: Design): Design =>
  (random) => ({ ...design(random), shortfall: undefined });

const inFull: [string, Design][] = [
  ['VaR, n = 1000', createQuantileDesign(1000)],
  ['VaR and ES, n = 1000', createJointDesign(1000)],
];
const variants: [string, Design][] = [
  ['VaR, n = 2500', createQuantileDesign(2500)],
  ['VaR, n = 1000, 1% tail', createQuantileDesign(1000, { tail: 0.01 })],
  ['VaR, n = 1000, two-step', createQuantileDesign(1000, { estimator: 'two-step' })],
  [
    "VaR, n = 1000, Liu's design, t errors, current instruments",
    omitShortfall(createJointDesign(1000, { errors: 't', density: 'kernel', instruments: 'current' })),
  ],
  ['VaR and ES, n = 2500', createJointDesign(2500)],
  ['VaR and ES, n = 1000, t errors', createJointDesign(1000, { errors: 't' })],
  ['VaR and ES, n = 1000, current instruments', createJointDesign(1000, { instruments: 'current' })],
  ['VaR and ES, n = 1000, two-step', createJointDesign(1000, { estimator: 'two-step' })],
  ['VaR and ES, n = 1000, joint loss', createJointDesign(1000, { estimator: 'joint-loss' })],
];

const applyBootstrapTest: PValueTest = (problem, fit, random) =>
  computeUpperTailPValue(
    computeRiskEncompassingTest(problem, fit, 0).statistic,
    drawEncompassingStatistics(problem, 0, 19, random),
  );

export default () => {
  const rows = [...inFull, ...variants].map(([name, design], seed) => {
    const warp = seed >= inFull.length;
    const rates = simulateEncompassingRejectionRates(
      design,
      { samples, seed, warp },
      { chiSquare: applyChiSquareTest, full: warp ? () => 1 : applyBootstrapTest },
    );
    const size = warp ? rates.bootstrap : rates.full;
    const holds = Math.abs(size - 0.05) <= tolerance;
    if (!holds) process.exitCode = 1;
    return [
      name,
      warp ? 'warp speed' : 'full',
      rates.fitted,
      rates.chiSquare.toFixed(3),
      size.toFixed(3),
      holds ? 'yes' : '**no**',
    ];
  });
  return `## The bootstrap of the encompassing tests

The table shows how often a true model is rejected at 5%, one step ahead, in ${samples} samples. VaR alone is tested on
Giacomini and Komunjer's design (5% tail), and VaR with ES on Liu's (2.5% tail). The options are the defaults, unless
the row says otherwise. The bootstrap is in neither paper. The full method makes 19 draws in each sample, and the
warp-speed method pools one draw from each sample to get the critical value. A row holds if the bootstrap's rate is
within ${tolerance} of 0.05.

${formatMarkdownRows(['Design', 'Method', 'Samples fitted', 'Chi-square', 'Bootstrap', 'Holds'], rows)}`;
};
