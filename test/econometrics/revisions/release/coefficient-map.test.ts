import { determinant } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  CoefficientMap,
  ReferenceSmoother,
} from '../../../../src-main/econometrics/revisions/release/coefficient-map.ts';
import { ReleaseFilter } from '../../../../src-main/econometrics/revisions/release/filter.ts';
import { GibbsSampler } from '../../../../src-main/econometrics/revisions/release/gibbs.ts';
import { logRevisionPrior } from '../../../../src-main/econometrics/revisions/release/prior.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { concatenate } from '../../../../src-main/numerics/linear-algebra/vectors.ts';
import { expectClose } from '../../../support/close.ts';
import {
  buildBeta,
  maskUnpublished,
  simulateSmall,
  createSmallPosterior,
  smallSpace,
  trueTheta,
} from './small-model.ts';

test('the density of θ given the scores is the joint density times the finite-difference Jacobian', () => {
  const revisions = [{ bias: -0.2, persistence: 0.4, news: [-0.3, 0.2, 0], noise: 0.3 }, { noise: 0.2 }];
  const { releases, prices } = simulateSmall(trueTheta, revisions, 30, new Random(1));
  releases[0][12] = releases[2][20] = NaN;
  const posterior = createSmallPosterior(maskUnpublished(releases), prices, { persistence: true });
  const { problem, solver, parameters } = posterior;
  const prior = parameters.map(({ term }) =>
    term === 'noise' ? { scale: 0.3, degreesOfFreedom: 4 } : { mean: 0.1, sd: 0.5 },
  );
  const firstBeta = buildBeta(posterior, revisions);
  const points = [Float64Array.of(0.8, 0.6, 0.5), Float64Array.of(0.3, 0.2, 0.7)].map((values) =>
    smallSpace.toFree(values),
  );
  const [map, smoother] = [new CoefficientMap(problem, prior), new ReferenceSmoother(problem, solver)];
  const solutions = points.map((point) => posterior.solve(point)!);
  const references = solutions.map(({ truth }) => smoother.drawLatents(truth)!);
  const scores = map.computeScores(firstBeta, references[0]);

  const expected = solutions.map(({ truth, logPrior }, k) => {
    const computeBeta = (values: Float64Array) => map.computeBeta(values, references[k])!.beta;
    const beta = computeBeta(scores);
    const derivatives = Array.from(scores, (score, j) =>
      Array.from(computeBeta(scores.with(j, score + 1e-6)), (value, i) => (value - beta[i]) / 1e-6),
    );
    const logLikelihood = new ReleaseFilter(problem, solver).logLikelihood(truth, beta);
    return (
      logPrior + logRevisionPrior(prior, problem.processes, beta) + logLikelihood + Math.log(determinant(derivatives))
    );
  });
  const sampler = new GibbsSampler(
    posterior,
    prior,
    { step: 'exact', proposals: 1 },
    concatenate([points[0], firstBeta]),
  );

  expectClose(map.computeBeta(scores, references[0])!.beta, firstBeta, 1e-10);
  expect(map.computeBeta(scores, references[1])!.beta[2]).not.toBeCloseTo(firstBeta[2], 2);
  expectClose(
    points.map((point) => sampler.computeLogDensity(point)),
    expected,
    1e-7,
  );
});
