import { expect, test } from 'vitest';
import { createChainFactory, decodePoint } from '../../../../src-main/econometrics/dsge/data-rich/chain.ts';
import { EquationLayout } from '../../../../src-main/econometrics/dsge/data-rich/layout.ts';
import { createDataRichSpecification } from '../../../../src-main/econometrics/dsge/data-rich/specification.ts';
import {
  buildIndicatorPriors,
  createInitialEquations,
} from '../../../../src-main/econometrics/dsge/data-rich/indicator-priors.ts';
import { listMarginalMoves } from '../../../../src-main/econometrics/dsge/data-rich/marginal-moves.ts';
import { DataRichSampler } from '../../../../src-main/econometrics/dsge/data-rich/sampler.ts';
import { buildSnapshotPredictive, takeSnapshots } from '../../../../src-main/econometrics/dsge/data-rich/snapshot.ts';
import { getFileValues, ParameterSpace } from '../../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { HamiltonianProposer } from '../../../../src-main/econometrics/mcmc/gibbs/hamiltonian.ts';
import type { IndicatorPriors } from '../../../../src-main/numerics/state-space/indicator-panel.ts';
import {
  at,
  buildMatrix,
  dot,
  fromRows,
  row,
  transpose,
  zeros,
} from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../../../src-main/numerics/statistics.ts';
import { concatenate } from '../../../../src-main/numerics/linear-algebra/vectors.ts';
import { readBundledRows, smetsWoutersSample } from '../../../reference/dsge/cases.ts';
import { expectClose } from '../../../support/close.ts';

/** Smets–Wouters with one indicator for each observed variable, whose error variance is `errorVariance`. */
function createNearStandardModel(rows: number[][], errorVariance: number, scales?: Float64Array) {
  const model = readModel({ name: 'sw.mod', text: smetsWoutersSample.replace('presample=4', 'presample=0') });
  const standardPosterior = new Posterior(model, fromRows(rows), undefined, { firstObservation: 1, scales });
  const design = createDataRichSpecification(
    model,
    model.observed.map((concept) => ({ concept, names: [`${concept}`] })),
    [],
  );
  const sampler = new DataRichSampler(design, standardPosterior.space, transpose(fromRows(rows)), scales);
  const solved = sampler.structure.solve(standardPosterior.space.toFree(getFileValues(model.estimation)))!;
  const priors = buildIndicatorPriors(design, sampler.getUnscaledSeries(), solved.dynamics);
  const equations = createInitialEquations(priors);
  equations.variance.fill(errorVariance);
  return { plain: standardPosterior, sampler, priors, position: { solved, equations } };
}

test('with one indicator for each concept and negligible error, the posterior equals the standard one, with or without gaps', () => {
  const rows = readBundledRows().slice(42, 202);
  for (const data of [
    rows,
    rows.map((values, t) => values.map((value, j) => ((3 * t + j) % 17 === 0 ? NaN : value))),
  ]) {
    const { plain: standardPosterior, sampler, position } = createNearStandardModel(data, 1e-10);
    const { point } = position.solved;
    expect(sampler.logDensity(point, position.equations)).toBeCloseTo(standardPosterior.logDensityOfFree(point), 6);
  }
});

test('with scaled periods and a ragged edge, the density and forecasts equal those of the standard model', () => {
  const rows = readBundledRows().slice(142, 202);
  rows[59] = rows[59].map((value, j) => (j < 4 ? NaN : value));
  const scales = Float64Array.of(...range(1, 57).map(() => 1), 3, 9, 4, 2.5, 1.5);
  const { plain: standardPosterior, sampler, priors, position } = createNearStandardModel(rows, 1e-10, scales);
  const { solved, equations } = position;
  expect(sampler.logDensity(solved.point, equations)).toBeCloseTo(standardPosterior.logDensityOfFree(solved.point), 6);
  const draws = 400;
  const point = concatenate([solved.point, new EquationLayout(sampler.design, priors).encode(equations)]);
  const snapshots = takeSnapshots(
    sampler,
    priors,
    range(1, draws).map(() => point),
    3,
    new Random(1),
  );
  const exact = standardPosterior.likelihood.forecast(
    standardPosterior.getCalibration(standardPosterior.space.convertToValues(position.solved.point)),
    3,
  );
  buildSnapshotPredictive(snapshots).forEach((ahead, j) =>
    ahead.forEach(({ means, sds }, h) => {
      // Only the state's part is simulated; the limits are four of its standard errors.
      const between = variance(means);
      expect(Math.abs(mean(means) - at(exact.means, h, j))).toBeLessThan(4 * Math.sqrt(between / draws));
      expect(Math.abs(between + sds[0] ** 2 - at(exact.variances, h, j))).toBeLessThan(
        4 * between * Math.sqrt(2 / draws),
      );
    }),
  );
});

/** x is an AR(1) about mu, and y = x/(1 − 0.5 rho) + u solves its forward-looking equation. */
const smallModel = readModel({
  name: 'small.mod',
  text: `var x y; varexo e u; parameters rho mu; rho = 0.5; mu = 0;
    model(linear); x = mu + rho*(x(-1) - mu) + e; y = 0.5*y(+1) + x - mu + u; end;
    shocks; var e = 1; var u = 0.25; end;
    varobs x;
    estimated_params; stderr e, uniform_pdf, , , 0.5, 1.5; rho, uniform_pdf, , , 0, 0.8; mu, normal_pdf, 0, 1; end;`,
});
const smallDesign = createDataRichSpecification(
  smallModel,
  [{ concept: 0, names: ['anchor', 'core'] }],
  ['non-core'],
  [0, 1],
);
const smallSpace = new ParameterSpace(smallModel);
const smallPriors: IndicatorPriors = {
  means: fromRows([
    [1, 0, 0],
    [0.5, 0, 1],
    [0, 0.2, 0],
  ]),
  sds: fromRows([
    [0, 0, 0],
    [0.5, 0, 0.5],
    [0.5, 0.5, 0.5],
  ]),
  varianceScales: Float64Array.of(0.5, 1, 2),
  degreesOfFreedom: 10,
  persistenceSd: 0.4,
};
const smallLayout = new EquationLayout(smallDesign, smallPriors);
const periods = 7;
/** For the sample and two horizons. */
const smallScales = Float64Array.of(1, 1, 4, 1, 2.5, 1, 3, 2, 1.5);
const missing = [[3], [0, 6], [2, 3, 5]];

function drawFromPrior(random: Random) {
  const { means, sds, varianceScales, degreesOfFreedom, persistenceSd } = smallPriors;
  const drawStationaryPersistence = (value = 1): number =>
    Math.abs(value) < 1 ? value : drawStationaryPersistence(persistenceSd * random.normal());
  return {
    values: Float64Array.of(0.5 + random.uniform(), 0.8 * random.uniform(), random.normal()),
    equations: {
      coefficients: { ...means, data: means.data.map((centre, i) => centre + sds.data[i] * random.normal()) },
      persistence: varianceScales.map(() => drawStationaryPersistence()),
      variance: varianceScales.map((scale) => (scale * degreesOfFreedom) / random.chiSquare(degreesOfFreedom)),
    },
  };
}
type Unknowns = ReturnType<typeof drawFromPrior>;

const encodePoint = ({ values, equations }: Unknowns) =>
  concatenate([smallSpace.toFree(values), smallLayout.encode(equations)]);

/** From the closed-form solution. Overwrites `series`. */
function simulate({ values: [sd, rho, mu], equations }: Unknowns, series: Float64Array, random: Random) {
  const simulateAutoregression = (weight: number, size: number) => {
    let value = (size * random.normal()) / Math.sqrt(1 - weight ** 2);
    return range(1, periods).map((_, t) => (value = weight * value + smallScales[t] * size * random.normal()));
  };
  const path = simulateAutoregression(rho, sd).map((x, t) => [
    mu + x,
    x / (1 - 0.5 * rho) + 0.5 * smallScales[t] * random.normal(),
    1,
  ]);
  missing.forEach((gaps, i) =>
    simulateAutoregression(equations.persistence[i], Math.sqrt(equations.variance[i])).forEach((error, t) => {
      series[i * periods + t] = gaps.includes(t) ? NaN : dot(path[t], row(equations.coefficients, i)) + error;
    }),
  );
}

/** Each unknown and its square; and its products with the data, which a sampler that ignored them would get wrong. */
function computeTestStatistics(
  { values, equations: { coefficients, persistence, variance } }: Unknowns,
  series: Float64Array,
) {
  const free = coefficients.data.filter((_, i) => smallPriors.sds.data[i] > 0);
  const unknowns = [...values, ...free, ...persistence, ...variance.map(Math.log)];
  const [anchor, core, other] = [series[1], series[periods + 1], series[2 * periods + 1]];
  const data = [anchor, anchor * series[2], anchor * core, anchor * other, core * series[periods + 2], other ** 2].map(
    Math.atan,
  );
  return unknowns.flatMap((value) => [value, value ** 2, ...data.map((each) => each * value)]);
}

test("the sampler passes Geweke's joint-distribution test, with gaps and scaled periods", () => {
  const [random, series, replications, sweeps] = [new Random(1), zeros(3, periods), 4000, 4];
  simulate(drawFromPrior(random), series.data, random);
  const sampler = new DataRichSampler(smallDesign, smallSpace, series, smallScales, [0]);
  const createChain = createChainFactory(sampler, smallPriors, 2);
  // Correlated, with steps so long that many are rejected, so that a wrong acceptance rule would show.
  const massFactor = fromRows([
    [1, 0, 0],
    [0.5, 1, 0],
    [-0.05, 0.05, 0.15],
  ]);
  let acceptedCount = 0;
  // Unknowns and data drawn from the model keep their joint distribution under a correct sweep. Short independent
  // chains, in place of Geweke's one long one, make the standard errors exact.
  const changes = range(1, replications).map(() => {
    let unknowns = drawFromPrior(random);
    simulate(unknowns, series.data, random);
    const before = computeTestStatistics(unknowns, series.data);
    const [chain, proposer] = [createChain(encodePoint(unknowns)), new HamiltonianProposer(massFactor, 1.3)];
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (sweep % 2 === 0 && sweep > 0) simulate(unknowns, series.data, random);
      acceptedCount += chain.sweep(proposer, random);
      const { solved, equations } = decodePoint(sampler, smallLayout, chain.getPoint());
      unknowns = { values: smallSpace.convertToValues(solved.point), equations };
    }
    return computeTestStatistics(unknowns, series.data).map((value, k) => value - before[k]);
  });
  const scores = changes[0].map((_, k) => {
    const change = changes.map((all) => all[k]);
    return mean(change) / Math.sqrt(variance(change) / replications);
  });
  expect(acceptedCount / replications / sweeps).toBeGreaterThan(0.25);
  expect(acceptedCount / replications / sweeps).toBeLessThan(0.8);
  // The largest of 112 standard normals passes 3.9 once in a hundred times.
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(3.9);
});

test('each marginal move is often accepted and, without a likelihood, leaves the prior invariant', () => {
  const [random, series, replications, steps] = [new Random(4), zeros(3, periods), 1500, 8];
  const sampler = new DataRichSampler(smallDesign, smallSpace, series, smallScales, [0]);
  const moves = listMarginalMoves(sampler, smallPriors);
  expect(moves).toHaveLength(4);
  for (const move of moves) {
    let acceptedCount = 0;
    const changes = range(1, replications).map(() => {
      const before = encodePoint(drawFromPrior(random));
      let draw = decodePoint(sampler, smallLayout, before);
      for (let step = 0; step < steps; step++) {
        const proposed = move(draw, random);
        if (!proposed) continue;
        const solved = proposed.point ? sampler.structure.solve(proposed.point)! : draw.solved;
        if (Math.log(random.uniform()) >= solved.logPrior - draw.solved.logPrior + proposed.logCorrection) continue;
        draw = { solved, equations: proposed.equations };
        acceptedCount++;
      }
      const after = concatenate([draw.solved.point, smallLayout.encode(draw.equations)]);
      return [...after].flatMap((value, k) => [value - before[k], Math.abs(value) - Math.abs(before[k])]);
    });
    expect(acceptedCount / replications / steps).toBeGreaterThan(0.1);
    changes[0].forEach((_, k) => {
      const change = changes.map((all) => all[k]);
      expect(Math.abs(mean(change))).toBeLessThanOrEqual(3.9 * Math.sqrt(variance(change) / replications));
    });
  }
});

function expectGradientMatchesDifferences(
  sampler: DataRichSampler,
  point: Float64Array,
  equations: Unknowns['equations'],
) {
  const step = 1e-4;
  const evaluateShifted = (index: number, shift: number) =>
    sampler.logDensity(point.with(index, point[index] + shift), equations);
  const expected = point.map((_, i) => (evaluateShifted(i, step) - evaluateShifted(i, -step)) / (2 * step));
  // The Jacobian's derivatives are forward differences with a step of 1e-6.
  expectClose(sampler.computeGradient(point, equations)!, expected, 1e-3);
}

test('the gradient of the Smets–Wouters posterior matches central differences', () => {
  const { sampler, position } = createNearStandardModel(readBundledRows().slice(142, 202), 0.05);
  expectGradientMatchesDifferences(sampler, position.solved.point, position.equations);
});

test.for(['', 'estimation(lik_init=2);'])(
  'the gradient for a nonlinear model with correlated shocks matches central differences, under "%s"',
  (command) => {
    const model = readModel({
      name: 'nonlinear.mod',
      text: `var x y; varexo e u; parameters rho mu; rho = 0.5; mu = 2;
      model; log(x) = (1 - rho)*log(mu) + rho*log(x(-1)) + e; y = 0.9*rho*y(+1) + x^2 + u; end;
      initval; x = 2; y = 7; end;
      shocks; var e = 1; var u = 0.25; corr e, u = 0.3; end;
      varobs x;
      estimated_params; stderr e, 0.7, gamma_pdf, 1, 0.5; corr e, u, 0.3, normal_pdf, 0, 0.3;
      rho, 0.6, beta_pdf, 0.5, 0.2; mu, 1.5, gamma_pdf, 2, 0.5; end; ${command}`,
    });
    const [random, space] = [new Random(3), new ParameterSpace(model)];
    const design = createDataRichSpecification(
      model,
      [{ concept: 0, names: ['anchor', 'core'] }],
      ['non-core'],
      [0, 1],
    );
    const series = buildMatrix(3, periods, (i, t) => (missing[i].includes(t) ? NaN : random.normal()));
    const sampler = new DataRichSampler(design, space, series, smallScales, [0]);
    expectGradientMatchesDifferences(
      sampler,
      space.toFree(getFileValues(model.estimation)),
      drawFromPrior(random).equations,
    );
  },
);

test("an anchor's forecast carries its own error forward from its last observation", () => {
  const random = new Random(2);
  const { values, equations } = drawFromPrior(random);
  const series = buildMatrix(3, periods, (i, t) => (i === 0 && t === periods - 1 ? NaN : random.normal()));
  const sampler = new DataRichSampler(smallDesign, smallSpace, series, smallScales, [0]);
  const [{ concepts, forecast }] = takeSnapshots(sampler, smallPriors, [encodePoint({ values, equations })], 2, random);
  const [[sd, rho, mu], [psi], [innovation]] = [values, equations.persistence, equations.variance];
  const error = at(series, 0, periods - 2) - at(concepts, 0, periods - 2);
  expectClose(at(forecast.means, 1, 0), mu + rho ** 2 * (at(concepts, 0, periods - 1) - mu) + psi ** 3 * error, 1e-10);
  const [last, first, second] = smallScales.subarray(periods - 1).map((scale) => scale ** 2);
  const errorVariance = innovation * (second + psi ** 2 * first + psi ** 4 * last);
  expectClose(at(forecast.variances, 1, 0), sd ** 2 * (second + rho ** 2 * first) + errorVariance, 1e-10);
});
