import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Likelihood } from '../../../../src-main/econometrics/dsge/estimation/likelihood.ts';
import { getFileValues } from '../../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { fromColumns, fromRows, zeros } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../../src-main/numerics/native.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { readBundledRows, smetsWoutersSample } from '../../../reference/dsge/cases.ts';

/** The exact likelihood of y = e + θ e(−1) with unit shocks, by the innovations algorithm (Brockwell and Davis 1991). */
function computeMovingAverageTerms(y: number[], theta: number) {
  let [variance, prediction] = [1 + theta ** 2, 0];
  return y.map((value) => {
    const term = -0.5 * (Math.log(2 * Math.PI * variance) + (value - prediction) ** 2 / variance);
    prediction = (theta / variance) * (value - prediction);
    variance = 1 + theta ** 2 - theta ** 2 / variance;
    return term;
  });
}

describe.for(availableBuilds)('with as many shocks as series, %s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test.for([0, 0.5, -1, 1.02, 1.5, 40])('an MA(1) with θ = %d has its closed form, invertible or not', (theta) => {
    const random = new Random(1);
    for (const [periods, presample] of [
      [1, 0],
      [2, 1],
      [7, 3],
      [161, 4],
      [3000, 0],
    ]) {
      const text = `var y u; varexo e; model(linear); u = e; y = u + (${theta})*u(-1); end;
        shocks; var e = 1; end; varobs y; estimation(presample=${presample});`;
      const model = readModel({ name: 'ma.mod', text });
      const y = Array.from({ length: periods }, () => random.normal());
      const terms = computeMovingAverageTerms(y, theta).slice(presample);
      const expected = terms.reduce((total, term) => total + term);
      const actual = new Likelihood(model, fromColumns([y])).evaluate(model.estimation.calibration);
      expect(Math.abs(actual - expected)).toBeLessThan(1e-9 * (1 + Math.abs(expected)));
    }
  });

  test('Smets–Wouters has the likelihood of the filter far around its starting values', () => {
    const model = readModel({ name: 'smets-wouters.mod', text: smetsWoutersSample });
    const posterior = new Posterior(model, fromRows(readBundledRows().slice(42, 202)));
    // Only the filter gives the last state.
    const state = zeros(model.compiled.lagged.length + 1, model.compiled.lagged.length);
    const random = new Random(1);
    const values = getFileValues(model.estimation);
    const centre = posterior.space.toFree(values);
    let comparedCount = 0;
    for (let draw = 0; draw < 500; draw++) {
      posterior.space.fromFree(
        centre.map((free) => free + 0.3 * random.normal()),
        values,
      );
      const calibration = posterior.getCalibration(values);
      const [direct, filtered] = [undefined, state].map((last) => posterior.likelihood.tryEvaluate(calibration, last));
      if (typeof filtered === 'string') expect(direct).toBe(filtered);
      else expect(Math.abs(Number(direct) - filtered), `draw ${comparedCount++}`).toBeLessThan(1e-6);
    }
    expect(comparedCount).toBeGreaterThan(400);
  });
});
