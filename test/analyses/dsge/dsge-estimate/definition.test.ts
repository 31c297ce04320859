import { describe, expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean } from '../../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { conjugate, data, exact, x, y } from '../conjugate.ts';

function expectExactPosterior({ posterior, logMarginalLikelihood }: any) {
  for (const [name, [mean, sd]] of Object.entries(exact.moments)) {
    expect(Math.abs(posterior[name].mean - mean)).toBeLessThan((4 * sd) / Math.sqrt(posterior[name].ess));
    expectClose(posterior[name].sd / sd, 1, 0.05);
  }
  expect(Math.abs(logMarginalLikelihood.modifiedHarmonicMean - exact.logMarginalLikelihood)).toBeLessThan(0.05);
}

test.for([
  [true, 'random-walk'],
  [false, 'crank-nicolson'],
])('Metropolis recovers a closed-form posterior (findMode %s, %s)', async ([findMode, proposal]) => {
  const options = { draws: 20_000, chains: 2, findMode, proposal };
  const { values, warnings, outputs } = await runAnalysis('dsge-estimate', { modelText: conjugate, data, options });

  expectExactPosterior(values);
  if (findMode) {
    expectClose([values.mode.parameters.mu, values.mode.parameters['stderr u']], exact.mode, 1e-4);
    expect(values.logMarginalLikelihood.laplace).toBeCloseTo(exact.laplace, 3);
  }
  expect(warnings).toEqual([]);
  expect(values.timing.evaluations).toBeGreaterThanOrEqual(50_000);
  expect(values.timing.cpuSeconds).toBeGreaterThan(0);
  expect(outputs.draws.columns.map(({ name }) => name)).toEqual(['chain number', 'stderr u', 'mu']);
});

test.for([true, false])(
  'the default sampler recovers a closed-form posterior, and stops when it has converged (findMode %s)',
  async (findMode) => {
    const { values, warnings, summary } = await runAnalysis('dsge-estimate', {
      modelText: conjugate,
      data,
      options: { findMode },
    });
    expectExactPosterior(values);
    expect([values.convergence, warnings]).toEqual(['converged', []]);
    expect(summary).toContain('adaptive mixture sampler');
  },
);

test('the default sampler weights two modes by their masses', async () => {
  // The likelihood is even in mu, with no mass near 0. The expected mean is by quadrature.
  const modelText = conjugate
    .replace('y = mu + e', 'y = mu^2 + e')
    .replace('var e = 4', 'var e = 0.25')
    .replace('normal_pdf, 1, 0.5', 'normal_pdf, 0.3, 1');
  const grid = Float64Array.from({ length: 6001 }, (_, i) => i / 1000 - 3);
  const kernel = grid.map((mu) => Math.exp(-((mu - 0.3) ** 2) / 2 - (y.length * (mean(y) - mu * mu) ** 2) / 0.5));
  const expected = mean(kernel.map((density, i) => density * grid[i])) / mean(kernel);
  const { values, warnings } = await runAnalysis('dsge-estimate', { modelText, data, options: { restarts: 8 } });
  const { mean: actual, sd, ess, lower, upper } = values.posterior.mu;
  expect([Math.sign(lower), Math.sign(upper), values.convergence]).toEqual([-1, 1, 'converged']);
  expect(Math.abs(actual - expected)).toBeLessThan((4 * sd) / Math.sqrt(ess));
  expect(warnings.map(({ code }) => code)).not.toContain('several-modes');
});

test('a run that reaches maxDraws stops, and warns', async () => {
  const { summary, warnings } = await runAnalysis('dsge-estimate', {
    modelText: conjugate,
    data,
    options: { maxDraws: 100 },
  });
  expect(summary).toContain('2 chains of 100 draws');
  expect(warnings.map(({ code }) => code)).toEqual(['chains-short']);
});

test('sequential Monte Carlo recovers a closed-form posterior and its marginal likelihood', async () => {
  const options = { sampler: 'smc', draws: 2500 };
  const { values, warnings } = await runAnalysis('dsge-estimate', { modelText: conjugate, data, options });
  expectExactPosterior(values);
  expect(Math.abs(values.logMarginalLikelihood.smc - exact.logMarginalLikelihood)).toBeLessThan(0.05);
  expect([values.convergence, values.mode, warnings]).toEqual(['converged', undefined, []]);
});

test.for([
  ['a bound', conjugate.replace('mu, normal_pdf', 'mu, 1, -9, 1.2, normal_pdf')],
  [
    'a region without a solution',
    conjugate.replace('var y x', 'var y x z').replace('x = u;', 'x = u; z = (mu > 1.2)*2*z(-1);'),
  ],
])('the marginal likelihood leaves out %s, and a proposal there is no evaluation', async ([, modelText]) => {
  const expected = exact.logMarginalLikelihood + Math.log(exact.probabilityOfMuBelow(1.2));
  const { values } = await runAnalysis('dsge-estimate', { modelText, data, options: { sampler: 'smc', draws: 1000 } });
  expect(Math.abs(values.logMarginalLikelihood.smc - expected)).toBeLessThan(0.08);
  const options = { draws: 1000, burnIn: 0, chains: 1, findMode: false };
  const { timing } = (await runAnalysis('dsge-estimate', { modelText, data, options })).values;
  expect(timing.evaluations < 1000).toBe(modelText.includes('z(-1)'));
});

test('a flat Hessian names its parameters, and the chains still find the posterior', async () => {
  const modelText = conjugate
    .replace('parameters mu; mu = 1;', 'parameters a b; a = 1; b = 1;')
    .replace('y = mu', 'y = a + b')
    .replace('mu, normal_pdf, 1, 0.5;', 'a, uniform_pdf, , , -9, 9; b, uniform_pdf, , , -2, 3;');
  const { values, warnings } = await runAnalysis('dsge-estimate', { modelText, data, options: { draws: 5000 } });
  expect(warnings.find(({ code }) => code === 'hessian-not-positive')?.message).toContain('in a and b:');
  expect(values.logMarginalLikelihood.laplace).toBeNull();
  expectClose([values.posterior.b.mean, values.posterior.b.sd], [0.5, 5 / Math.sqrt(12)], 0.15);
});

test('restarts find the higher of two modes', async () => {
  // The mean is mu², and the prior leans to the positive root; the file and the prior mean lie in the other basin.
  const modelText = conjugate
    .replace('mu = 1', 'mu = -1')
    .replace('y = mu + e', 'y = 4*(mu - 0.2)^2*(1 - 0.9*(mu < 0.2)) + e')
    .replace('mu, normal_pdf, 1, 0.5', 'mu, normal_pdf, 0, 1');
  const findModeWith = async (restarts: number) =>
    runAnalysis('dsge-estimate', { modelText, data, options: { sampler: 'metropolis', draws: 10, restarts } });
  const [withoutRestarts, withRestarts] = [await findModeWith(0), await findModeWith(4)];
  expect([withoutRestarts, withRestarts].map(({ values }) => Math.sign(values.mode.parameters.mu))).toEqual([-1, 1]);
  expect(withRestarts.warnings.map(({ code }) => code)).toContain('several-modes');
});

test('stochastic singularity names the linearly dependent series', async () => {
  const modelText = `var y x total other; varexo e u v idle;
    model(linear); y = e; x = u; total = y + x; other = v + idle; end;
    shocks; var e = 1; var u = 1; var v = 1; end; varobs y other x total;`;
  const tied = createTestFrame({ y, x, total: y.map((value, t) => value + x[t]), other: y.toReversed() });
  const { message } = await captureFailure(runAnalysis('dsge-likelihood', { modelText, data: tied }));
  expect(message).toMatch(/combination of y, x, total exactly.*is 3\. No variance is given to idle/);
});

test('short chains and a mode on a bound are reported', async () => {
  const modelText = conjugate.replace('mu, normal_pdf', 'mu, 0.2, 0, 0.3, normal_pdf');
  const { values, warnings } = await runAnalysis('dsge-estimate', {
    modelText,
    data,
    options: { sampler: 'metropolis', draws: 40 },
  });
  expect(values.mode.parameters.mu).toBeCloseTo(0.3, 5);
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(['chains-not-converged', 'mode-at-bound']));
});

test('observables map other columns, and a missing one is named', async () => {
  const renamed = createTestFrame({ growth: y, x });
  const direct = await runAnalysis('dsge-likelihood', { modelText: conjugate, data });
  const mapped = await runAnalysis('dsge-likelihood', {
    modelText: conjugate,
    data: renamed,
    options: { observables: { y: 'growth' } },
  });
  expect(mapped.values).toEqual(direct.values);
  const failure = await captureFailure(runAnalysis('dsge-likelihood', { modelText: conjugate, data: renamed }));
  expect(failure).toMatchObject({ code: 'no-such-column', message: expect.stringContaining('"y"') });
});

test.for([
  ['stochastic-singularity', conjugate.replace('x = u', 'x = 2*e + 0*u')],
  ['unit-root', conjugate.replace('x = u', 'x = x(-1) + u')],
  ['prefilter-with-constants', `${conjugate} estimation(prefilter=1);`],
  ['empty-sample', `${conjugate} estimation(nobs=13);`],
  ['sample-too-short', `${conjugate} estimation(presample=12);`],
  ['no-observables', conjugate.replace('varobs y x;', '')],
])('%s is explained', async ([code, modelText]) => {
  for (const analysis of ['dsge-likelihood', 'dsge-estimate']) {
    expect(await captureFailure(runAnalysis(analysis, { modelText, data }))).toMatchObject({ fault: 'input', code });
  }
});

test('annual rates in a quarterly model are noticed, and quarterly ones are not', async () => {
  const getWarningCodesForModel = async (scale: number) => {
    const quarterly = (await runAnalysis('summary-statistics', { data: 'example:sw-observables' })).outputs.transformed;
    const columns = quarterly.columns.map((column) => ({
      ...column,
      values: column.values.map((value) => scale * value),
    }));
    const { warnings } = await runAnalysis('dsge-likelihood', {
      model: 'example:smets-wouters',
      data: { ...quarterly, columns },
    });
    return warnings.map(({ code }) => code);
  };
  expect([await getWarningCodesForModel(1), await getWarningCodesForModel(4)]).toEqual([[], ['means-differ']]);
});

describe('in a competition', () => {
  const createAutoregression = (value: number) => `var y; varexo e; parameters rho; rho = ${value};
    model(linear); y = rho*y(-1) + e; end; shocks; var e = 1; end; varobs y;
    estimated_params; rho, ${value}, beta_pdf, 0.5, 0.2; end;`;
  let last = 0;
  const series = new Random(5).normals(50).map((z) => (last = 0.6 * last + z));
  const population = new Random(6).normals(50).map((z) => 3 + 0.01 * z);
  const runCompetition = (dsge: object, { values = series, target = 'y', value = 0.9 } = {}) =>
    runAnalysis('competition', {
      modelText: createAutoregression(value),
      data: createTestFrame({
        y: values,
        people: population.slice(0, values.length),
        total: values.map((each, t) => 4 * each + population[t]),
      }),
      options: {
        targets: [target],
        models: [{ type: 'mean' }, { type: 'dsge', draws: 300, ...dsge }],
        window: { scheme: 'rolling', length: 40 },
        horizons: [1, 3],
      },
    });
  const getForecasts = async (result: ReturnType<typeof runCompetition>, until = '9999'): Promise<number[]> =>
    (await result).values.forecasts
      .filter((row: any) => row.model === 'dsge' && row.origin <= until)
      .map((row: any) => row.forecast);

  test.for([0, 300])("neither later data nor the file's values reach a forecast (%i draws)", async (draws) => {
    const changed = series.map((value, t) => (t > 43 ? 5 - value : value));
    const original = await getForecasts(runCompetition({ draws }), '1990Q4');
    expect(original).toHaveLength(10);
    expect(await getForecasts(runCompetition({ draws }, { values: changed, value: 0.1 }), '1990Q4')).toEqual(original);
  });

  test('a window gets a warning only if its forecast has a large Monte Carlo error', async () => {
    // After an outlier, the forecast is sensitive to the parameter.
    const values = series.with(39, 20).slice(0, 44);
    const getWarningCodesForOptions = async (dsge: object) =>
      (await runCompetition(dsge, { values })).warnings.map(({ code }) => code);
    expect(await getWarningCodesForOptions({ draws: undefined })).not.toContain('forecast-not-converged');
    expect(await getWarningCodesForOptions({ draws: 10, burnIn: 0 })).toContain('forecast-not-converged');
  });

  test('a mapped target is scaled, and its added series forecast', async () => {
    const targets = { total: { observable: 'y', scale: 4, plus: 'people' } };
    const [direct, mapped] = [
      await getForecasts(runCompetition({ draws: 0 })),
      await getForecasts(runCompetition({ draws: 0, targets }, { target: 'total' })),
    ];
    expectClose(
      mapped,
      direct.map((forecast) => 4 * forecast + mean(population)),
      0.02,
    );
  });

  test('a target in other units is refused, unmapped or wrongly mapped', async () => {
    expect(await captureFailure(runCompetition({}, { target: 'total' }))).toMatchObject({
      code: 'target-not-observed',
    });
    const failure = await captureFailure(
      runCompetition({ targets: { total: { observable: 'y', scale: 4 } } }, { target: 'total' }),
    );
    expect(failure).toMatchObject({ code: 'target-mismatch', message: expect.stringContaining('mean of 3.00') });
  });
});
