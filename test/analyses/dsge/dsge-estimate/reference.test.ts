import { expect, test } from 'vitest';
import { observables } from '../../../reference/dsge/cases.ts';
import { diffuseCases, rowsInLevels, withoutPriors } from '../../../reference/dsge/estimation-cases.ts';
import dynare from '../../../reference/dsge/estimation.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { conjugate, data, x, y } from '../conjugate.ts';

const createLevelsFrame = (gaps = false) => {
  const rows = rowsInLevels(gaps);
  return createTestFrame(Object.fromEntries(observables.map((name, j) => [name, rows.map((row) => row[j])])));
};

test.for(Object.keys(diffuseCases) as (keyof typeof diffuseCases)[])(
  "the diffuse likelihood is Dynare's: %s",
  async (name) => {
    const { text, gaps } = diffuseCases[name];
    const { values } = await runAnalysis('dsge-likelihood', { modelText: text, data: createLevelsFrame(gaps) });
    expect(values.logLikelihood).toBeCloseTo(dynare.diffuse[name], 7);
  },
);

test("without priors, the maximum and its standard errors are Dynare's", async () => {
  const { values, summary, outputs } = await runAnalysis('dsge-estimate', {
    modelText: withoutPriors,
    data: createLevelsFrame(),
  });
  const orderValues = ({ shocks_std, measurement_errors_std, parameters }: typeof dynare.maximum.estimates) =>
    [shocks_std, measurement_errors_std, parameters].flatMap((part) => Object.values(part));
  const actual = Object.values<any>(values.estimates);
  const errors = orderValues(dynare.maximum.standardErrors);

  expect(summary).toContain('maximum likelihood');
  expect(values.logLikelihood).toBeCloseTo(dynare.maximum.logLikelihood, 4);
  expectClose(
    actual.map(({ estimate }) => estimate),
    orderValues(dynare.maximum.estimates),
    1e-3,
  );
  expectClose(
    actual.map(({ standardError }, i) => standardError / errors[i]),
    errors.map(() => 1),
    0.01,
  );
  expect(outputs.draws.periods).toHaveLength(1);
});

const unweighted = conjugate.replace('normal_pdf, 1, 0.5', '0').replace('inv_gamma_pdf, 1, inf', '1');

test('maximum likelihood estimates match the closed form, and a variance of zero is on its bound', async () => {
  const { values } = await runAnalysis('dsge-estimate', { modelText: unweighted, data });
  const sd = Math.hypot(...x) / Math.sqrt(12);
  const { mu, 'stderr u': size } = values.estimates;
  expectClose([mu.estimate, mu.standardError], [y.reduce((a, b) => a + b) / 12, 2 / Math.sqrt(12)], 1e-4);
  expectClose([size.estimate, size.standardError], [sd, sd / Math.sqrt(24)], 1e-4);

  const modelText = unweighted.replace('var e = 4', 'var e = 40').replace('stderr u, 1;', 'stderr y, 1;');
  const { warnings } = await runAnalysis('dsge-estimate', { modelText, data });
  expect(warnings.find(({ code }) => code === 'mode-at-bound')?.message).toContain('stderr y');
});

test('some priors but not all, or particles without priors, are refused', async () => {
  const calls = [
    { modelText: conjugate.replace('normal_pdf, 1, 0.5', '0') },
    { modelText: unweighted, options: { sampler: 'smc' } },
  ];
  for (const call of calls) {
    expect((await captureFailure(runAnalysis('dsge-estimate', { data, ...call }))).message).toContain('has no prior');
  }
});
