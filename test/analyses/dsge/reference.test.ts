import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Likelihood } from '../../../src-main/econometrics/dsge/estimation/likelihood.ts';
import { computeModeCurvature } from '../../../src-main/econometrics/dsge/estimation/curvature.ts';
import { findPosteriorMode } from '../../../src-main/econometrics/dsge/estimation/posterior-mode.ts';
import { getFileValues } from '../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { solveModel } from '../../../src-main/econometrics/dsge/solution/solve.ts';
import { at, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { readBundledRows, cases, features, observables, smetsWouters } from '../../reference/dsge/cases.ts';
import dynare from '../../reference/dsge/dynare.json' with { type: 'json' };
import reference from '../../reference/dsge/smets-wouters.json' with { type: 'json' };
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

const model = readModel({ name: 'sw.mod', text: smetsWouters });
const orderValues = (values: Record<string, number>) =>
  Float64Array.from(model.estimation.estimated, ({ name }) => values[name]);

describe.for(availableBuilds)('%s', (build) => {
  test.for(Object.keys(cases) as (keyof typeof cases)[])(
    "likelihood and prior are Dynare's: %s",
    async (name, context) => {
      selectBuild(build);
      context.onTestFinished(() => selectBuild(defaultBuild));
      const rows = readBundledRows(cases[name].gaps);
      const data = createTestFrame(
        Object.fromEntries(observables.map((column, j) => [column, rows.map((row) => row[j])])),
        '1954Q3',
      );

      const { values } = await runAnalysis('dsge-likelihood', { modelText: cases[name].text, data });

      expect(values.logLikelihood).toBeCloseTo(dynare[name].logLikelihood, 6);
      expect(values.logPrior).toBeCloseTo(dynare[name].logPrior, 6);
    },
  );
});

test("responses with long leads and lags and correlated shocks are Dynare's", async () => {
  const { values } = await runAnalysis('dsge-solve', { modelText: features, options: { periods: 8 } });
  const responses = Object.entries(dynare.features.irf);
  expect(responses.length).toBeGreaterThan(15);
  for (const [key, expected] of responses) expectClose(values.irf[key.slice(-3)][key.slice(0, -4)], expected, 1e-9);
  expectClose(Object.values<number>(values.steadyState), [0.4, 0.8, 1.5, 0, 0, Math.sqrt(0.4), 0], 1e-12);
});

test("Smets–Wouters has Dynare's responses, steady state and roots", async () => {
  const { values } = await runAnalysis('dsge-solve', { model: 'example:smets-wouters' });
  for (const [shock, responses] of Object.entries(reference.irf)) {
    for (const [variable, expected] of Object.entries(responses)) {
      expectClose(
        reference.irfPeriods.map((period) => values.irf[shock][variable][period - 1]),
        expected,
        1e-9,
      );
    }
  }
  expect(values.irf.eta_a.y).toHaveLength(40);
  expect(values.steadyState.robs).toBeCloseTo(1.589136, 6);
  const moduli = solveModel(model, model.simulation.calibration)
    .computeRoots()
    .map(({ modulus }) => modulus);
  expectClose(
    moduli.filter((modulus) => modulus > 1e-4 && modulus < 1e4),
    [...reference.stableModuli, ...reference.unstableModuli],
    1e-8,
  );
});

describe.skipIf(!hasShared)("on the authors' data", () => {
  const path = getSharedPath('reference/smets-wouters/usmodel_data.csv');
  const readAuthorsData = () => {
    const [header, ...lines] = readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(','));
    return fromRows(lines.slice(70).map((cells) => observables.map((name) => Number(cells[header.indexOf(name)]))));
  };

  test('the likelihood and prior at the mode, by first_obs or by date', async () => {
    const modelText = smetsWouters.replace('presample=4', 'first_obs=71, presample=4');
    for (const call of [{ modelText }, { modelText: modelText.replace('=71', '=9'), options: { from: '1965Q1' } }]) {
      const { values, warnings } = await runAnalysis('dsge-likelihood', { data: path, ...call });
      expect(values.logLikelihood).toBeCloseTo(-820.4932221864, 8);
      expect(values.logPrior).toBeCloseTo(-23.99406994775, 8);
      expect(warnings).toEqual([]);
    }
  });

  test('the second point, and lik_init=2', () => {
    const wide = readModel({ name: 'sw.mod', text: smetsWouters.replace('lik_init=1', 'lik_init=2') });
    const second = orderValues(reference.secondPoint);
    expect(new Posterior(model, readAuthorsData()).logKernel(second)).toBeCloseTo(-1047.346164265, 7);
    expect(new Posterior(wide, readAuthorsData()).logKernel(second)).toBeCloseTo(-1045.80580024, 7);
    expect(new Likelihood(wide, readAuthorsData()).evaluate(wide.estimation.calibration)).toBeCloseTo(
      -817.468026674,
      7,
    );
  });

  test('the forecasts', () => {
    const { means } = new Likelihood(model, readAuthorsData()).forecast(model.estimation.calibration, 12);
    for (const [name, expected] of Object.entries(reference.forecastMean)) {
      expectClose(
        reference.forecastHorizons.map((h) => at(means, h - 1, observables.indexOf(name))),
        expected,
        1e-9,
      );
    }
  });

  test.for(['the stored mode', 'the prior means'])('the search reaches the maximum from %s', (start) => {
    const posterior = new Posterior(model, readAuthorsData());
    const values = start === 'the prior means' ? posterior.space.getPriorMeans() : getFileValues(model.estimation);

    const mode = findPosteriorMode(posterior, posterior.space.toFree(values));

    expect(mode.logKernel).toBeCloseTo(-842.4433185, 5);
    expectClose(mode.values, orderValues(reference.reoptimised), 1e-3);
    const sds = orderValues(reference.posteriorSd); // Given to three digits.
    expectClose(
      computeModeCurvature(posterior, mode.values).sds.map((sd, i) => sd! / sds[i]),
      sds.map(() => 1),
      0.02,
    );
  });
});
