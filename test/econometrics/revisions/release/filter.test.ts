import { afterAll, describe, expect, test } from 'vitest';
import { getFileValues } from '../../../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { decomposeVariance } from '../../../../src-main/econometrics/revisions/release/decomposition.ts';
import { ReleaseFilter } from '../../../../src-main/econometrics/revisions/release/filter.ts';
import { ReleasePosterior } from '../../../../src-main/econometrics/revisions/release/posterior.ts';
import { predictTruths, simulateTruths } from '../../../../src-main/econometrics/revisions/release/predict.ts';
import { arrangeReleases } from '../../../../src-main/econometrics/revisions/release/releases.ts';
import {
  cholesky,
  choleskyLogDeterminant,
  choleskySolve,
} from '../../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  dot,
  fromColumns,
  fromRows,
  multiply,
  multiplyVector,
  row,
  transpose,
} from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { simulateTargetPaths } from '../../../../src-main/models/release/target-paths.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../../src-main/numerics/native.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, sum, variance } from '../../../../src-main/numerics/statistics.ts';
import { readBundledRows, cases } from '../../../reference/dsge/cases.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import {
  buildBeta,
  paperSpecification,
  maskUnpublished,
  simulateSmall,
  createSmallPosterior,
  trueTheta,
  type Revision,
} from './small-model.ts';

const theta = Float64Array.of(trueTheta.demand, trueTheta.rho, trueTheta.trend);
const periods = 14;
const ahead = 3;

const rich: Revision[] = [
  { bias: -0.2, persistence: 0.5, news: [-0.3, 0.2, 0.4], noise: 0.3 },
  { bias: 0.1, persistence: -0.3, news: [0.1, -0.2, 0], noise: 0.2 },
  { noise: 0.1 },
];

/** For the sample and the forecast. */
const scales = Float64Array.of(1, 1, 1, 1, 3, 3, 1, 8, 1, 1, 1, 2, 6, 4, 2.5, 1.5, 1);

const designs: Record<string, { revisions: Revision[]; specification: object; scales?: Float64Array }> = {
  'scaled periods': { revisions: rich, specification: { modelledReleases: 2, persistence: true }, scales },
  'persistent news in two releases': { revisions: rich, specification: { modelledReleases: 2, persistence: true } },
  "the paper's": { revisions: [{ ...rich[0], persistence: 0 }, { noise: 0.2 }, { noise: 0.1 }], specification: {} },
  'bias and noise': { revisions: [{ bias: 0.3, noise: 0.4 }], specification: { news: false } },
};

/** Missing values in early releases, in the final one, and in a series that is not revised. */
function simulateWithMissingValues(revisions: readonly Revision[]) {
  const simulated = simulateSmall(trueTheta, revisions, periods, new Random(1));
  const releases = maskUnpublished(simulated.releases);
  releases[0][4] = releases[0][periods - 2] = releases.at(-1)![7] = simulated.prices[5] = NaN;
  return { releases, prices: simulated.prices };
}

/**
 * The dense reference solution. Everything is linear in the simulation's normals, so feeding it one at a time gives the joint
 * covariance of all the data and of anything else; the rest is the normal density and the conditional normal.
 */
function computeDenseReference(
  revisions: readonly Revision[],
  { releases, prices }: ReturnType<typeof simulateWithMissingValues>,
  scales?: Float64Array,
) {
  const run = (active: number) => {
    let drawn = 0;
    return simulateSmall(trueTheta, revisions, periods + ahead, { normal: () => Number(drawn++ === active) }, scales);
  };
  const data = [...releases, prices];
  const used = data.flatMap((values, k) =>
    range(k < revisions.length ? 1 : 0, periods - 1).flatMap((t) => (Number.isNaN(values[t]) ? [] : [[k, t]])),
  );
  const runs = range(-1, (periods + ahead) * (3 + revisions.length)).map(run);
  const linearise = (pick: (simulated: (typeof runs)[0]) => ArrayLike<number>) => {
    const [centre, ...moved] = runs.map((each) => Float64Array.from(pick(each)));
    return { centre, loadings: fromColumns(moved.map((values) => values.map((value, i) => value - centre[i]))) };
  };
  const observed = linearise((each) => used.map(([k, t]) => [...each.releases, each.prices][k][t]));
  const latent = linearise(({ growth, gap }) => [...growth, ...gap]);
  const errors = observed.centre.map((centre, i) => data[used[i][0]][used[i][1]] - centre);
  const factor = cholesky(multiply(observed.loadings, transpose(observed.loadings)))!;
  const cross = multiply(observed.loadings, transpose(latent.loadings));
  const weights = transpose(choleskySolve(factor, cross));
  const squares = dot(errors, choleskySolve(factor, fromColumns([errors])).data);
  return {
    logLikelihood: -0.5 * (errors.length * Math.log(2 * Math.PI) + choleskyLogDeterminant(factor) + squares),
    mean: multiplyVector(weights, errors).map((value, i) => value + latent.centre[i]),
    covariance: add(multiply(latent.loadings, transpose(latent.loadings)), multiply(weights, cross), -1),
  };
}

afterAll(() => selectBuild(defaultBuild));

describe.for(availableBuilds.flatMap((build) => Object.entries(designs).map(([name, d]) => ({ build, name, ...d }))))(
  '$name, $build',
  ({ build, revisions, specification, scales }) => {
    const sample = simulateWithMissingValues(revisions);
    const posterior = createSmallPosterior(sample.releases, sample.prices, specification, undefined, scales);
    const beta = buildBeta(posterior, revisions);
    const expected = computeDenseReference(revisions, sample, scales);
    const tracked = [[{ variable: 0, weight: 1 }]];

    test('the likelihood and the distribution of the draws equal those of one dense normal', () => {
      selectBuild(build);
      const solver = posterior.createSolver(tracked);
      const filter = new ReleaseFilter(posterior.problem, solver, ahead);
      const truth = solver.solve(posterior.conventional.getCalibration(theta))!;
      expect(filter.logLikelihood(truth, beta)).toBeCloseTo(expected.logLikelihood, 9);

      // A draw is linear in its normals too.
      const [centre, ...moved] = range(-1, filter.normalCount - 1).map((active) => {
        const { truths } = filter.draw(
          Float64Array.from({ length: filter.normalCount }, (_, i) => Number(i === active)),
        );
        return [...column(truths, 0), ...column(truths, 2)];
      });
      const loadings = buildMatrix(centre.length, moved.length, (i, j) => moved[j][i] - centre[i]);
      expectClose(centre, expected.mean, 1e-9);
      expectClose(multiply(loadings, transpose(loadings)).data, expected.covariance.data, 1e-9);
    });

    test("a mapped target's joint paths have the moments of the dense normal", () => {
      const [pathCount, mapping] = [2000, { target: 'annual', index: 0, column: 'growth', scale: 4 }];
      const fit = {
        posterior,
        draws: [Float64Array.of(...theta, ...beta)],
        mappings: [mapping],
        window: createTestFrame({ growth: [0] }),
      };
      const [paths] = simulateTargetPaths(fit, { horizon: ahead, pathCount }, new Random(1));
      const totals = range(0, pathCount - 1).map((i) => sum(row(paths, i)) / 4);
      const rows = range(periods, periods + ahead - 1);
      const expectedVariance = sum(rows.flatMap((s) => rows.map((t) => at(expected.covariance, s, t))));
      // Antithetic pairs make the mean exact, and count as one draw for the variance.
      expectClose(mean(totals), sum(rows.map((t) => expected.mean[t])), 1e-9);
      expect(Math.abs(variance(totals) / expectedVariance - 1)).toBeLessThan(4 * Math.sqrt(4 / pathCount));
    });

    test('the last backcast and the forecasts have the moments of the dense normal', () => {
      selectBuild(build);
      const [growth] = predictTruths(posterior, [Float64Array.of(...theta, ...beta)], { horizons: ahead });
      const rows = range(periods - 1, periods + ahead - 1);
      expectClose(
        growth.map(({ means, sds }) => [means[0], sds[0] ** 2]),
        rows.map((t) => [expected.mean[t], at(expected.covariance, t, t)]),
        1e-9,
      );
    });
  },
);

describe.for(Object.entries(cases))('%s', ([, { text, gaps }]) => {
  const model = readModel({ name: 'case.mod', text });
  const names = ['dy', 'dc', 'dinve', 'dw', 'labobs', 'pinfobs', 'robs'];
  const indices = model.observed.map((variable) => names.indexOf(model.variables[variable].name));
  const data = fromRows(
    readBundledRows(gaps)
      .slice(50, 130)
      .map((row) => indices.map((index, j) => row[index < 0 ? j : index])),
  );
  const values = getFileValues(model.estimation);
  const createPosterior = (releases: Float64Array[]) => {
    const arranged = arrangeReleases(data, [{ series: 0, releases }], { unscored: 4, newestOnly: false });
    return new ReleasePosterior(model, arranged, paperSpecification);
  };

  test('with no revisions the likelihood is the conventional one', () => {
    const posterior = createPosterior(maskUnpublished(range(1, 4).map(() => column(data, 0))));
    const conventional = new Posterior(model, data);
    const truth = posterior.solver.solve(conventional.getCalibration(values))!;

    expect(posterior.parameters).toEqual([]);
    expectClose(
      new ReleaseFilter(posterior.problem, posterior.solver).logLikelihood(truth, new Float64Array(0)),
      conventional.likelihood.evaluate(conventional.getCalibration(values)),
      1e-8,
    );
  });

  test('smoothed truths equal the final release wherever that is published', () => {
    const random = new Random(2);
    const noisy = range(1, 3).map(() => column(data, 0).map((value) => value + 0.2 * random.normal()));
    const posterior = createPosterior(maskUnpublished([...noisy, column(data, 0)]));
    const beta = posterior.parameters.map(({ term }) => (term === 'noise' ? 0.2 : 0.1));
    const paths = simulateTruths(posterior, [Float64Array.of(...values, ...beta)], { horizons: 0, pairs: 1 }, random);
    const isKnown = (_: number, i: number) => !Number.isNaN(posterior.data.truths.data[i]);

    expectClose(paths[0].data.filter(isKnown), data.data.filter(isKnown), 1e-7);
    expect(Math.abs(at(paths[0], 79, 0) - at(paths[1], 79, 0))).toBeGreaterThan(1e-3);
  });
});

test('as revisions vanish, the likelihood of θ tends to the conventional one plus a constant', () => {
  const revisions = [{ noise: 1e-6 }, { noise: 1e-6 }];
  const { releases, prices } = simulateSmall(trueTheta, revisions, 40, new Random(3));
  const posterior = createSmallPosterior(maskUnpublished(releases), prices);
  const filter = new ReleaseFilter(posterior.problem, posterior.solver);
  const gaps = [theta, Float64Array.of(0.5, 0.2, 0.9), Float64Array.of(1.4, 0.9, 0)].map((values) => {
    const calibration = posterior.conventional.getCalibration(values);
    const actual = filter.logLikelihood(posterior.solver.solve(calibration)!, buildBeta(posterior, revisions));
    return actual - posterior.conventional.likelihood.evaluate(calibration);
  });

  expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(1e-4);
});

test("a diffuse start gives a random walk's likelihood, that of its changes, up to a constant", () => {
  const text = `var level; varexo e; model(linear); level = level(-1) + e; end; varobs level;
    estimated_params; stderr e, gamma_pdf, 1, 0.5; end; estimation(diffuse_filter);`;
  const random = new Random(4);
  const changes = random.normals(30);
  const levels = changes.map((_, t) => 900 + sum(changes.subarray(1, t + 1)));
  const data = arrangeReleases(fromColumns([levels]), [], { unscored: 1, newestOnly: false });
  const { problem, solver, conventional } = new ReleasePosterior(
    readModel({ name: 'walk.mod', text }),
    data,
    paperSpecification,
  );
  const gaps = [0.5, 1, 2].map((sd) => {
    const truth = solver.solve(conventional.getCalibration(Float64Array.of(sd)))!;
    const exact = sum(changes.subarray(1).map((change) => -Math.log(sd) - 0.5 * (change / sd) ** 2));
    return new ReleaseFilter(problem, solver).logLikelihood(truth, new Float64Array(0)) - exact;
  });

  expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(1e-6);
});

test('periods older than the vintages take the latest vintage as their truth', () => {
  const latest = fromColumns([[1, 2, 3, 4, 5, 6]]);
  const releases = [
    [NaN, NaN, 3.5, 4.5, 5.5, 6],
    [NaN, NaN, 3.2, 4.2, 5, NaN],
    [NaN, 2.1, NaN, 4.1, NaN, NaN],
  ].map((values) => Float64Array.from(values));
  const { truths, early } = arrangeReleases(latest, [{ series: 0, releases }], { unscored: 1, newestOnly: true });

  expectClose(truths.data, [1, 2.1, NaN, 4.1, NaN, NaN], 0);
  expectClose(early[0].values, [NaN, NaN, NaN, 4.5, NaN, 6], 0);
  expectClose(early[1].values, [NaN, NaN, 3.2, 4.2, 5, NaN], 0);
});

test('the variance decomposition has its closed form', () => {
  const { releases, prices } = simulateWithMissingValues(rich);
  const posterior = createSmallPosterior(releases, prices, { modelledReleases: 2, persistence: true });
  const actual = decomposeVariance(posterior, [Float64Array.of(...theta, ...buildBeta(posterior, rich))], 400);
  const normaliseShares = (parts: number[]) => parts.map((part) => part / sum(parts));
  // Growth responds to demand by 1, then by −0.4 · 0.6^(h−1); the first release's error decays by 0.5.
  const ofGrowth = [0.64 * (1 + 0.16 / 0.64), 0.25, 0, 0, 0];
  const ofError = [0.64 * 0.09, 0.25 * 0.04, 0.09 * 0.16, 0, 0.09].map((part) => part / 0.75);
  const shared = [0.64 * -0.3 * (1 - 0.2 / 0.7), 0.25 * 0.2, 0, 0, 0];

  expectClose(actual.truths[0], normaliseShares(ofGrowth), 1e-12);
  expectClose(actual.revisions[0], normaliseShares(ofError), 1e-12);
  expectClose(actual.releases[0], normaliseShares(ofGrowth.map((part, j) => part + ofError[j] + 2 * shared[j])), 1e-12);
});
