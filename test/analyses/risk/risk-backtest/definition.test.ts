import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { forecastRisks } from '../../../../src-main/econometrics/risk/forecasts.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { getWarningCodes } from '../samples.ts';

const profit = new Random(1).normals(600);
const data = createTestFrame({ profit, limit: profit.map(() => 2), beyond: profit.map(() => 2.4) }, null);
const bank = { type: 'columns', valueAtRisk: 'limit', shortfall: 'beyond' };
const runBacktest = (...models: object[]) =>
  runAnalysis('risk-backtest', { data, options: { series: 'profit', models } });

test("a bank's forecasts and a rolling model are aligned with the returns of their days", async () => {
  const { values } = await runBacktest(bank, { type: 'historical', window: 200 });
  const later = profit.subarray(200);
  const belowFifthLowest = later.filter((value, t) => value < profit.slice(t, t + 200).sort()[4]);
  expect(values).toMatchObject({
    days: 400,
    models: [{ exceedances: later.filter((value) => value < -2).length }, { exceedances: belowFifthLowest.length }],
  });
});

test.for([
  ['wrong-sign', { ...bank, sign: 'return' }],
  ['shortfall-inside-var', { ...bank, valueAtRisk: 'beyond', shortfall: 'limit' }],
  ['too-few-observations', { type: 'garch' }],
  ['too-few-exceedances', { type: 'pareto-tail', window: 100 }],
] as const)('fails with %s', async ([code, model]) => {
  expect(await captureFailure(runBacktest(model))).toMatchObject({ code });
});

test('rejects yields given as returns', async () => {
  const call = { data: 'example:us-treasury-daily', options: { series: 'DGS10', models: [{ type: 'historical' }] } };
  expect(await captureFailure(runAnalysis('risk-backtest', call))).toMatchObject({ code: 'prices-as-returns' });
});

test('parameters stay fixed between refits, also across task blocks', async () => {
  const computePathForScheme = async (scheme: object) => {
    const options = { series: 'profit', models: [{ type: 'garch', name: 'm', window: 100 }], ...scheme };
    const { outputs } = await runAnalysis('risk-backtest', { data, options });
    return outputs.forecasts.columns[1].values;
  };
  const computeExpected = (day: number, count: number) =>
    forecastRisks({ type: 'garch', errors: 'normal', window: 100 }, profit, day, count, 0.025).risks.map(
      ({ valueAtRisk }) => -valueAtRisk,
    );
  expect([...(await computePathForScheme({ scheme: 'fixed' }))]).toEqual(computeExpected(100, 500));
  expect([...(await computePathForScheme({ refitEvery: 200 }))]).toEqual([
    ...computeExpected(100, 200),
    ...computeExpected(300, 200),
    ...computeExpected(500, 100),
  ]);
});

describe("a bank's own file", () => {
  // Profit in thousands, and under each date the next trading day's RiskMetrics VaR and ES as positive losses.
  let variance = 1;
  const days = Array.from(profit, (z, t) => {
    const [outcome, limit] = [z * Math.sqrt(variance), 1.96 * Math.sqrt(variance)];
    variance = 0.02 + 0.9 * variance + 0.08 * outcome ** 2;
    const date = new Date(Date.UTC(2020, 0, 6 + 7 * Math.floor(t / 4) + (t % 4))).toISOString().slice(0, 10);
    const cells = [
      outcome,
      ...[1.96, 2.338].map((multiple) => multiple * Math.sqrt(variance)),
      2,
      2.4,
      Math.abs(t - 450) < 126 ? 40 : 15,
    ];
    const holiday = t === 303 ? `\n${new Date(Date.parse(date) + 864e5).toISOString().slice(0, 10)},,,,,,` : '';
    return {
      hit: t > 0 && outcome < -limit,
      line: `${date},${cells.map((cell) => (1000 * cell).toFixed(2)).join()}${holiday}`,
    };
  });
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  afterAll(() => rmSync(directory, { recursive: true }));
  const file = join(directory, 'desk.csv');
  writeFileSync(file, `Date,P&L,VaR,ES,Limit,Beyond,VIX\n${days.map(({ line }) => line).join('\n')}\n`);
  const run = (datedBy: string, more = {}) => {
    const models = [
      { type: 'columns', valueAtRisk: 'VaR', shortfall: 'ES', datedBy },
      { type: 'columns', valueAtRisk: 'Limit', shortfall: 'Beyond' },
    ];
    return runAnalysis('risk-backtest', { data: file, options: { series: 'P&L', models, ...more } });
  };

  test('is aligned with the next trading day if dated by origin, and gets a warning if read a day early', async () => {
    const right = await run('origin');
    expect(right.values.days).toBe(599);
    expect(right.values.models[0].exceedances).toBe(days.filter(({ hit }) => hit).length);
    expect(getWarningCodes(right)).not.toContain('forecast-sees-outcome');
    expect(getWarningCodes(await run('outturn'))).toContain('forecast-sees-outcome');
  });

  test('gets a coverage warning if made for another tail probability', async () => {
    expect(getWarningCodes(await run('origin', { tail: 0.4 }))).toContain('coverage-far-off');
  });

  test.for([[[]], [['VIX']]])(
    'offers a model confidence set under stress, with the factors %j',
    async ([stressFactors]) => {
      const {
        followUps: [{ analysis, options }],
        outputs,
      } = await run('origin', { stressFactors });
      const { values } = await runAnalysis(analysis, { data: outputs.losses, options: { ...options, draws: 200 } });
      expect(values).toMatchObject({ observations: 599, regimes: [{ name: 'Stress', observations: 252 }] });
    },
  );
});
