import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range } from '../../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { autoregression, createAutoregressionDraws, localLevel, outputAndRate } from './models.ts';

const z95 = 1.6448536269514722;

/** Each tail holds 5% of the simulated paths at every horizon from `first`, within four standard errors. */
function expectCoverage(paths: number[][], { lower, upper }: { lower: number[]; upper: number[] }, first = 0) {
  const tolerance = 4 * Math.sqrt((0.05 * 0.95) / paths.length);
  for (const h of range(first, lower.length - 1)) {
    const tails = [paths.map((path) => Number(path[h] < lower[h])), paths.map((path) => Number(path[h] > upper[h]))];
    expectClose(tails.map(mean), [0.05, 0.05], tolerance);
  }
}

describe('forecast bands have nominal coverage under direct simulation of the equations', () => {
  const random = new Random(7);
  const simulations = range(1, 40_000);

  test('with uncertain parameters', async () => {
    const rho = range(1, 120).map(() => 0.95 * random.uniform());
    const sd = rho.map(() => 0.5 + random.uniform());
    const { values, outputs, warnings } = await runAnalysis('dsge-forecast', {
      modelText: autoregression,
      data: createTestFrame({ y: [1, 3, 0, 7] }),
      datasets: { draws: createAutoregressionDraws(rho, sd) },
      options: { draws: 'draws', horizon: 6 },
    });
    const paths = simulations.map((i) => {
      let y = 7;
      return range(1, 6).map(() => (y = 2 + rho[i % 120] * (y - 2) + sd[i % 120] * random.normal()));
    });
    expectCoverage(paths, values.forecast.y);
    expectClose(values.forecast.y.mean[1], 2 + 5 * mean(rho.map((each) => each ** 2)), 1e-12);
    expect(outputs.forecast.columns.map(({ name }) => name)).toEqual(['y', 'y lower', 'y upper']);
    expect(values.periods[0]).toBe('1981Q1');
    expect(warnings).toEqual([]);
  });

  test('with a rate held by its own shock', async () => {
    const { values } = await runAnalysis('dsge-forecast', {
      modelText: outputAndRate,
      data: createTestFrame({ y: [0, -1, 1], r: [-0.6, 0, 0.5] }),
      options: { horizon: 5, conditions: [{ variable: 'r', start: 2, values: [1, 1], shock: 'm' }] },
    });
    const paths = simulations.map(() => {
      let [y, r] = [1, 0.5];
      return range(1, 5).map((h) => {
        const e = random.normal();
        r = h === 2 || h === 3 ? 1 : 0.6 * r + 0.4 * y + 0.3 * e + 0.5 * random.normal();
        return (y = 0.8 * y - 0.5 * r + e);
      });
    });
    expectCoverage(paths, values.scenario.forecast.y);
    expect(values.scenario.forecast.r.sd.slice(1, 3)).toEqual([0, 0]);
  });
});

test('all shocks together meet a condition as the conditional normal does', async () => {
  const run = (value: number) =>
    runAnalysis('dsge-forecast', {
      modelText: outputAndRate,
      data: createTestFrame({ y: [0, -1, 1], r: [-0.6, 0, 0.5] }),
      options: { horizon: 1, conditions: [{ variable: 'r', values: [value] }] },
    });
  // r = 0.7 + 0.3 e + m and y = 0.45 + 0.85 e − 0.5 m: Var r = 0.34, Var y = 0.785 and their covariance is 0.13.
  const { values, warnings } = await run(0.7 + Math.sqrt(0.34) * z95);
  const weight = z95 / Math.sqrt(0.34);
  const { forecast, shocks, pValue } = values.scenario;
  expectClose([forecast.y.mean, forecast.y.sd], [0.45 + 0.13 * weight, Math.sqrt(0.785 - 0.13 ** 2 / 0.34)], 1e-10);
  expectClose([shocks.e.mean, shocks.m.mean, pValue], [0.3 * weight, 0.25 * weight, 0.1], 1e-10);
  expect(warnings.map(({ code }) => code)).toEqual(['no-parameter-uncertainty']);
  expect((await run(4)).warnings.map(({ code }) => code)).toContain('implausible-shocks');
});

describe('a diffuse level with two observations', () => {
  const call = { modelText: localLevel, data: createTestFrame({ y: [100, 103] }) };
  // Least squares: the second level is (y₁ + 2 y₂)/3, with a variance of 2/3, and the first likewise.

  test('the forecast allows for the error in the level', async () => {
    const { values } = await runAnalysis('dsge-forecast', { ...call, options: { variables: ['level'], horizon: 2 } });
    const sds = [Math.sqrt(5 / 3), Math.sqrt(8 / 3)];
    expectClose([values.forecast.level.mean, values.forecast.level.sd], [[102, 102], sds], 1e-10);
    expectClose(values.forecast.level.upper[0], 102 + z95 * sds[0], 1e-10);
  });

  test('the smoothed bands allow for the error in the level', async () => {
    const options = { variables: ['level'], outputGap: { variable: 'y', less: 'level' } };
    const { smoothed, shocks } = (await runAnalysis('dsge-history', { ...call, options })).values;
    const half = z95 * Math.sqrt(2 / 3);
    expectClose([smoothed.level.mean, smoothed['output gap'].mean], [101, 102, -1, 1], 1e-10);
    const edges = [smoothed.level.lower, smoothed.level.upper].flat();
    expectClose(
      edges.map((edge, i) => (edge - 101 - (i % 2)) / half),
      [-1, -1, 1, 1],
      1e-10,
    );
    // The second period's shock is the change in the level, which is also measured with a variance of 2/3.
    const [{ mean: means, upper }] = Object.values<Record<string, number[]>>(shocks);
    expectClose([means[1], upper[1]], [1, 1 + half], 1e-10);
  });
});

test('bands of responses and moments are the quantiles of their closed forms', async () => {
  const rho = range(0, 100).map((i) => 0.008 * i);
  const { values, warnings } = await runAnalysis('dsge-responses', {
    modelText: autoregression,
    datasets: { draws: createAutoregressionDraws(rho) },
    options: { draws: 'draws', periods: 3 },
  });
  expectClose([values.irf.e.y.lower, values.irf.e.y.upper], [1, 0.04, 0.04 ** 2, 1, 0.76, 0.76 ** 2], 1e-10);
  expectClose(values.moments.y.sd.upper, 1 / Math.sqrt(1 - 0.76 ** 2), 1e-10);
  expectClose(values.moments.y.autocorrelation.mean[0], 0.4, 1e-10);
  // These draws increase monotonically, so they fail the convergence check.
  expect(warnings).toMatchObject([{ code: 'chains-not-converged', message: expect.stringContaining('rho') }]);
});

test('moments exist exactly for the variables that repeated, seasonal and complex unit roots leave stationary', async () => {
  const { values, warnings } = await runAnalysis('dsge-responses', {
    modelText: `var a g s x da ds spread still; varexo e u;
      model(linear); a = a(-1) + g(-1); g = g(-1) + e; s = s(-4) + u; x = a + spread; spread = 0.6*spread(-1) + u;
        da = x - spread - 2*a(-1) + a(-2); ds = s - s(-4); still = 0.5*still(-1); end;
      shocks; var e = 4; var u = 9; end;`,
  });
  const sds = Object.values<any>(values.moments).map(({ sd }) => sd.mean);
  expectClose(sds, [null, null, null, null, 2, 3, 3.75, 0], 1e-8);
  expectClose(values.varianceSharesByHorizon[4].x.e.mean, 56 / (56 + (9 * (1 - 0.36 ** 4)) / 0.64), 1e-10);
  expect(warnings.find(({ code }) => code === 'unit-root')?.message).toContain('a, g, s and x');
});

test('a nonlinear model under loglinear is forecast in logarithms', async () => {
  const { values, sections } = await runAnalysis('dsge-forecast', {
    modelText: `var y; varexo e; model; y = 2*sqrt(y(-1))*exp(e); end; initval; y = 3; end;
      shocks; var e; stderr 0.1; end; varobs y; estimation(loglinear);`,
    data: createTestFrame({ y: [3, 5, 9] }),
    options: { horizon: 1 },
  });
  expectClose([values.forecast.y.mean, values.forecast.y.sd], [Math.log(6), 0.1], 1e-8);
  expect(sections[0].text).toContain('logarithms');
});
