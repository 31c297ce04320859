/** One quick call of each risk analysis on a given series of returns. */
import { Random } from '../../../src-main/numerics/random/random.ts';
import { drawPairSample, createStudentSampler } from '../../econometrics/risk/covar-designs.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(1);
const [systemReturns, bank] = drawPairSample(createStudentSampler(4, 0.7), 750, random);
export const returns = systemReturns;
export const noise = random.normals(750);
const [first, second] = [0, 1].map(() => random.normals(750).map((z) => 2 + z / 5));

const series = { series: 'y' };
const rivals = { outcome: 'y', tail: 0.05, draws: 39, estimator: 'two-step' };
const models = ['first', 'second'].map((name) => ({ valueAtRisk: name, shortfall: `${name} ES` }));
const pair = { system: 'y', institutions: ['bank'], filter: 'none' };

export const calls = {
  garch: series,
  caviar: { ...series, tail: 0.05 },
  'risk-backtest': {
    ...series,
    tail: 0.05,
    models: [
      { type: 'historical', window: 250 },
      { type: 'columns', ...models[0] },
    ],
  },
  'var-encompassing': { ...rivals, forecasts: ['first', 'second'] },
  'shortfall-encompassing': { ...rivals, models },
  'tail-fit': { ...series, draws: 50 },
  'extreme-expectiles': { ...series, window: 740, draws: 50 },
  'risk-by-class': { loss: 'loss', tail: 0.02, shortfallTail: 0.1, share: 0.15, draws: 50 },
  covar: { ...pair, draws: 200 },
  'covar-backtest': { ...pair, window: 500, every: 125, distress: 0.1, methods: ['logistic', 'empirical'] },
  'simultaneous-bands': { ...series, draws: 200 },
};

export type RiskAnalysis = keyof typeof calls;

export function runRiskAnalysis(id: RiskAnalysis, y: Float64Array, options: object = {}, columns: object = {}) {
  const computeShortfall = (path: Float64Array) => path.map((value) => 1.4 * value);
  const forecasts = { first, second, 'first ES': computeShortfall(first), 'second ES': computeShortfall(second) };
  const data = createTestFrame(
    { y, bank, loss: y.map((value) => Math.max(0, -value)), ...forecasts, ...columns },
    null,
  );
  return runAnalysis(id, { data, options: { ...calls[id], ...options } });
}

export const getWarningCodes = ({ warnings }: { warnings: readonly { code: string }[] }) =>
  warnings.map(({ code }) => code);
