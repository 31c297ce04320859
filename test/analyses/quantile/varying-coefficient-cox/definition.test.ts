import { describe, expect, test } from 'vitest';
import r from '../../../reference/structured/cox.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { listWarningCodes, getPredictionColumn, loadPresetVariants, type Changes } from '../preset-variants.ts';

describe('varying-coefficient-cox', async () => {
  const { run, column } = await loadPresetVariants('varying-coefficient-cox', { pathLength: 30 });
  const getVerdicts = ({ values }: any) =>
    Object.fromEntries(values.effects.map((effect: any) => [effect.name, effect.verdict]));

  test('finds the effects that the example was simulated with', async () => {
    const result = await run();
    expect(getVerdicts(result)).toMatchObject({
      debt_service: 'varying',
      credit_score: 'constant',
      loan_size: 'irrelevant',
    });
    expect(result.values.effects[1].refitted.constant).toBeCloseTo(-0.012, 2);
  });

  test('reports the norm of g₀, the root mean square of its curve over the mapped index', async () => {
    const { values } = await run({ map: 'range', penalty: 'none', predictors: ['debt_service'] });
    const curve = values.curves.find(({ name }) => name === 'loan_to_value').values as number[];
    // Simpson's rule on the 41 points of the curve.
    const weights = Array.from(curve, (_, i) => (i % 40 === 0 ? 1 : 2 + 2 * (i % 2)) / 120);
    expect(values.indexNorm).toBeCloseTo(
      Math.sqrt(weights.reduce((total, weight, i) => total + weight * curve[i] ** 2, 0)),
      3,
    );
  });

  test.for(['lasso', 'hierarchical', 'whole-variable', 'adaptive'])('%s does not depend on units', async (penalty) => {
    const options = { penalty, criterion: 'aic', threshold: 0.05, horizon: 24 };
    const plain = await run(options);
    const other = await run(
      { ...options, horizon: 2 },
      { months: (v) => v / 12, credit_score: (v) => 1e6 * v + 3e7, loan_to_value: (v) => v / 100 - 1 },
    );
    expect(getVerdicts(other)).toEqual(getVerdicts(plain));
    expectClose(getPredictionColumn(other, 'survival'), getPredictionColumn(plain, 'survival'), 1e-6);
  });

  test('predicts survival as survival::coxph does, also for a row without a duration', async () => {
    // Dummies have no non-linear part, so the model is the plain one.
    const dummy = r.x[0].map((value) => Number(value > 0));
    const data = createTestFrame({ stop: [...r.tied, NaN], event: [...r.event, NaN], dummy: [...dummy, 1] }, null);
    const options = { duration: 'stop', event: 'event', predictors: ['dummy'], model: 'additive', penalty: 'none' };
    const result = await runAnalysis('varying-coefficient-cox', {
      data,
      options: { ...options, ties: 'breslow', horizon: 3 },
    });
    expect(result.values.effects[0].refitted.constant).toBeCloseTo(r.dummy.coefficient, 7);
    expect(getPredictionColumn(result, 'survival').at(-1)).toBeCloseTo(r.dummy.survival, 7);
  });

  test.for([undefined, 'z'])('splitting spells changes nothing, with the index %s', async (index) => {
    const repeatTwice = (values: number[]) => [...values, ...values];
    const [zeros, halves] = [r.tied.map(() => 0), r.tied.map((time) => time / 2)];
    const whole = { x: r.x[0], w: r.x[1], z: r.z, id: [...r.z.keys()] };
    const split = Object.fromEntries(Object.entries(whole).map(([name, values]) => [name, repeatTwice(values)]));
    const options = { duration: 'stop', event: 'event', predictors: ['x', 'w'], index, map: 'range', pathLength: 20 };
    const [one, two] = await Promise.all([
      runAnalysis('varying-coefficient-cox', {
        data: createTestFrame({ ...whole, stop: r.tied, event: r.event }, null),
        options,
      }),
      runAnalysis('varying-coefficient-cox', {
        data: createTestFrame(
          { ...split, start: [...zeros, ...halves], stop: [...halves, ...r.tied], event: [...zeros, ...r.event] },
          null,
        ),
        options: { ...options, start: 'start', subject: 'id' },
      }),
    ]);
    expect(two.values.criterion).toBeCloseTo(one.values.criterion, 5);
    expect(two.values.logLikelihood).toBeCloseTo(one.values.logLikelihood, 7);
  });

  test.for(['lasso', 'scad'])('a group without events is named, and the penalised %s fit is kept', async (penalty) => {
    const separated: Changes = { floating_rate: (_, i) => Number(i % 3 === 0 && column('defaulted')[i] === 0) };
    const { warnings } = await run({ penalty }, separated);
    expect(warnings.find(({ code }) => code === 'no-refit')?.message).toMatch(/floating_rate.*separation/);
    expect(await captureFailure(run({ penalty: 'none' }, separated))).toMatchObject({ code: 'not-converged' });
  });

  test('warns when the Lasso keeps every predictor', async () => {
    const { warnings } = await run({
      penalty: 'lasso',
      criterion: 'aic',
      predictors: ['debt_service', 'credit_score', 'region'],
    });
    const message = warnings.find(({ code }) => code === 'weak-verdicts')?.message;
    expect(message).toMatch(/region_south/);
    expect(message).not.toMatch(/debt_service/);
    expect(listWarningCodes({ warnings })).toContain('end-of-path');
  });

  test('a model with no selected predictor still predicts survival', async () => {
    const result = await run({ predictors: ['loan_size'], index: undefined });
    expect(result.summary).toMatch(/none of the predictors/);
    expect(listWarningCodes(result)).not.toContain('not-a-number');
  });

  test.for<[string, RegExp, object, Changes?]>([
    ['no-events', /None of the 800/, {}, { defaulted: () => 0 }],
    ['not-binary', /takes the value 2/, {}, { defaulted: (v) => v + 1 }],
    ['bad-duration', /row 3 /, {}, { months: (v, i) => (i === 2 ? -1 : v) }],
    ['constant-series', /loan_size/, {}, { loan_size: () => 5 }],
    ['collinear-regressors', /loan_size/, { penalty: 'none' }, { loan_size: (_, i) => 2 * column('credit_score')[i] }],
    ['overlapping-spells', /at risk twice/, { subject: 'region' }],
    ['two-roles', /credit_score/, { index: 'credit_score' }],
    ['bad-index', /additive/, { model: 'additive' }],
    ['horizon-too-long', /60/, { horizon: 61 }],
  ])('fails with %s', async ([code, message, options, changes]) => {
    expect(await captureFailure(run(options, changes))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});
