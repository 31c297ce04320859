import { expect, test } from 'vitest';
import { analyses, captureFailure, runAnalysis } from '../../support/analysis.ts';
import { calls, returns, runRiskAnalysis, type RiskAnalysis } from './samples.ts';

/** By path, with the limits of an interval under one name, since they are swapped when the sign changes. */
function collectNumbers(value: unknown, path = '', found = new Map<string, number[]>()) {
  if (typeof value === 'number') found.set(path, [...(found.get(path) ?? []), value]);
  if (typeof value !== 'object' || value === null) return found;
  for (const [key, part] of Object.entries(value))
    collectNumbers(part, /^(\d+|lower|upper|min|max)$/.test(key) ? path : `${path}.${key}`, found);
  return found;
}

const getMagnitudes = (values: number[] = []) => values.map(Math.abs).sort((a, b) => a - b);
const countNegatives = (values: number[] = []) => values.filter((value) => value < 0);

/** The paths at which signs differ. Fails if any size does. */
function listFlippedSigns(one: unknown, other: unknown) {
  const [first, second] = [collectNumbers(one), collectNumbers(other)];
  expect([...second.keys()].sort()).toEqual([...first.keys()].sort());
  for (const [path, values] of first) expect(getMagnitudes(second.get(path)), path).toEqual(getMagnitudes(values));
  return [...first.keys()].filter(
    (path) => String(countNegatives(first.get(path))) !== String(countNegatives(second.get(path))),
  );
}

function expectOrderedLimits(value: any) {
  if (typeof value !== 'object' || value === null) return;
  const [lower, upper] = value.interval ?? value.symmetric ?? [value.lower, value.upper].map((x) => x?.[0] ?? x);
  if (typeof lower === 'number' && typeof upper === 'number') expect(lower).toBeLessThanOrEqual(upper);
  Object.values(value).forEach(expectOrderedLimits);
}

/** Which of `values` are losses, and which outputs hold some. */
const losses: Record<RiskAnalysis, [values: RegExp, outputs: string[]]> = {
  garch: [/^.(valueAtRisk|shortfall)$/, []],
  caviar: [/^.(valueAtRisk|shortfall|estimates.value)$/, ['VaR', 'ES']],
  'risk-backtest': [/^$/, ['HS 250 VaR', 'HS 250 ES', 'first VaR', 'first ES']],
  'var-encompassing': [/^.weights.value$/, ['Combination VaR']],
  'shortfall-encompassing': [/^.weights.value$/, ['Combination VaR', 'Combination ES']],
  'tail-fit': [/^.(threshold|risks.\w+\..*)$/, []],
  'extreme-expectiles': [/^.losses/, ['benchmark', 'fromQuantile', 'byIntermediate', 'byExtreme', 'byLimit']],
  'risk-by-class': [/^.classes.(threshold|(valueAtRisk|shortfall)(?!.standardError|.adjustedTail).*)$/, []],
  covar: [/^.institutions.(covar|interval|valueAtRisk|byMethod.*)$/, ['bank']],
  'covar-backtest': [/^$/, ['bank VaR', 'bank logistic', 'bank empirical']],
  'simultaneous-bands': [/^.bands(.estimate)?$/, []],
};
const ids = Object.keys(calls) as RiskAnalysis[];

test('these are all the risk analyses', () => {
  const listed = analyses.filter(({ group }) => group === 'risk').map(({ id }) => id);
  expect(listed.sort()).toEqual(ids.toSorted());
});

test.for(ids)('%s shows losses as positive, or on request as negative, and changes nothing else', async (id) => {
  const [positive, negative] = [
    await runRiskAnalysis(id, returns),
    await runRiskAnalysis(id, returns, { showLosses: 'negative' }),
  ];
  const [values, outputs] = losses[id];
  expect(listFlippedSigns(positive.values, negative.values)).toEqual(
    [...collectNumbers(positive.values).keys()].filter((path) => values.test(path)),
  );
  const getColumns = (result: typeof positive) => Object.values(result.outputs).flatMap(({ columns }) => columns);
  const changed = getColumns(positive).filter(
    (column, j) => listFlippedSigns(column, getColumns(negative)[j]).length > 0,
  );
  expect(changed.map(({ name }) => name)).toEqual(outputs);
  for (const column of changed) expect(countNegatives([...column.values])).toEqual([]);

  expect(listFlippedSigns(positive.tables, negative.tables).length > 0).toBe(!id.endsWith('backtest'));
  expect(listFlippedSigns(positive.charts, negative.charts).length > 0).toBe(id !== 'garch');
  expect(negative.warnings.map(({ code }) => code)).toEqual(positive.warnings.map(({ code }) => code));
  expect(negative.summary === positive.summary).toBe(/backtest|encompassing/.test(id));
  expect(positive.summary).not.toMatch(/risk (is|of) −/);
  for (const [sign, result] of Object.entries({ positive, negative })) {
    expect(result.tables[0].note).toContain(`Losses are shown as ${sign}.`);
    expectOrderedLimits([result.values, result.charts]);
  }
});

test('the follow-ups of a backtest inherit showLosses, and give the same tests with either sign', async () => {
  const runFollowUps = async (showLosses: string) => {
    const { followUps, outputs } = await runRiskAnalysis('risk-backtest', returns, { showLosses });
    const results = followUps.map(({ analysis, data = [], options }, i) => {
      const quick = i === 0 ? { draws: 200 } : { draws: 39, estimator: 'two-step' };
      return runAnalysis(analysis, {
        data: outputs[data[0].replace('run:this/', '')],
        options: { ...options, ...quick },
      });
    });
    return Promise.all(results);
  };
  const [positive, negative] = [await runFollowUps('positive'), await runFollowUps('negative')];
  expect(negative[0].values).toEqual(positive[0].values);
  for (const test of [1, 2]) {
    expect(negative[test].values.tests).toEqual(positive[test].values.tests);
    expect(negative[test].provenance.options.showLosses).toBe('negative');
  }
});

test("a bank's file gives the same backtest in either sign", async () => {
  const limit = returns.map((_, t) => 2 + Math.sin(t) / 4);
  const read = (sign: string, own: Float64Array, y = returns, position = 'long') =>
    runRiskAnalysis('risk-backtest', y, { position, models: [{ type: 'columns', valueAtRisk: 'own', sign }] }, { own });
  const negateValues = (values: Float64Array) => values.map((value) => -value);
  const { values, outputs } = await read('loss', limit);
  expect(outputs.forecasts.columns[1].values).toEqual(limit);
  for (const other of [
    await read('return', negateValues(limit)),
    await read('loss', limit, negateValues(returns), 'short'),
  ])
    expect([other.values, other.outputs]).toEqual([values, outputs]);
  expect(await captureFailure(read('loss', negateValues(limit)))).toMatchObject({ code: 'wrong-sign' });
});

test.for(ids)('%s explains a level given in place of a tail probability', async (id) => {
  const level = { 'tail-fit': { tails: [0.99] }, 'simultaneous-bands': { highestTail: 0.99 } }[id as string];
  const { remedy } = await captureFailure(runRiskAnalysis(id, returns, level ?? { tail: 0.99 }));
  expect(remedy).toContain('0.01 is the worst 1%');
});
