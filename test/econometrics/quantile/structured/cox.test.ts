import { describe, expect, test } from 'vitest';
import { createOrthogonalSplines } from '../../../../src-main/econometrics/quantile/structured/cox-basis.ts';
import {
  buildCoxDesign,
  computeCoxEffect,
  buildFunctionalWeights,
  type CoxDesign,
} from '../../../../src-main/econometrics/quantile/structured/cox-design.ts';
import {
  estimateBaselineHazard,
  computeCumulativeHazards,
  computeLogHazards,
  createCoxLoss,
  buildRiskSets,
} from '../../../../src-main/econometrics/quantile/structured/cox-likelihood.ts';
import { refitCox, type Ties } from '../../../../src-main/econometrics/quantile/structured/cox-refit.ts';
import { selectEffects } from '../../../../src-main/econometrics/quantile/structured/cox-selection.ts';
import { stackRows } from '../../../../src-main/numerics/linear-algebra/row-products.ts';
import { generatePenaltyPath } from '../../../../src-main/numerics/optimization/group-path.ts';
import { groupNorm, lasso, listGroupMembers } from '../../../../src-main/numerics/optimization/group-penalty.ts';
import { dot, multiplyVector, toRows } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { sum } from '../../../../src-main/numerics/statistics.ts';
import r from '../../../reference/structured/cox.json' with { type: 'json' };
import { expectClose } from '../../../support/close.ts';
import { measureSelectionRates, simulateCox } from './cox-simulation.ts';

const [index, stop, event, tied, start] = [r.z, r.stop, r.event, r.tied, r.start].map((v) => Float64Array.from(v));
const x = r.x.map((values) => Float64Array.from(values));
const values = stackRows(x, stop.length);
const covariates = { predictors: x.slice(0, 2), index };
const shape = { basisSize: 4, centre: true };
const designs = {
  index: buildCoxDesign({ stop: tied, event }, covariates, { ...shape, model: 'index', map: 'none' }),
  additive: buildCoxDesign({ stop: tied, event }, covariates, { ...shape, model: 'additive', map: 'range' }),
  time: buildCoxDesign(
    { stop: tied.map((time) => Math.min(time, 10)), event: event.map((flag, i) => (tied[i] <= 10 ? flag : 0)) },
    covariates,
    { ...shape, model: 'time', map: 'range' },
  ),
};

function requireRefit(...call: Parameters<typeof refitCox>) {
  const fit = refitCox(...call);
  if (!fit.converged) throw new Error('No convergence.');
  return fit;
}
const refitAll = ({ risk, regressors, blocks }: CoxDesign, ties: Ties = 'efron') =>
  requireRefit(risk, regressors, listGroupMembers(blocks), ties);

test('the basis is orthogonal on [0, 1], and starts with the constant and the line', () => {
  const points = Float64Array.from({ length: 6000 }, (_, k) => (k + 0.5) / 6000);
  const basis = createOrthogonalSplines(5)(points);
  basis.forEach((a, j) => basis.forEach((b, k) => expect(dot(a, b) / 6000).toBeCloseTo(j === k ? 0.2 : 0, 6)));
  expectClose(createOrthogonalSplines(5)(Float64Array.of(0.9)).slice(0, 2), [0.2 ** 0.5, 2.4 ** 0.5 * 0.4], 1e-12);
});

describe('against survival::coxph', () => {
  const risk = buildRiskSets({ start, stop: tied, event });
  const all = Int32Array.of(0, 1, 2);

  test.for(['efron', 'breslow'] as const)('ties by %s, with delayed entry', (ties) => {
    const fit = requireRefit(risk, { values }, all, ties);
    expectClose(fit.coefficients, r[ties].coefficients, 1e-7);
    expectClose(toRows(fit.covariance), r[ties].covariance, 1e-7);
    expect(fit.logLikelihood).toBeCloseTo(r[ties].logLikelihood, 8);
  });

  test('the loss and the baseline hazard', () => {
    const coefficients = Float64Array.from(r.breslow.coefficients);
    expect(-120 * createCoxLoss(risk, { values }).evaluate(coefficients, all)).toBeCloseTo(r.breslow.logLikelihood, 8);
    const cumulative = estimateBaselineHazard(risk, { values }, coefficients).map((_, e, jumps) =>
      sum(jumps.slice(0, e + 1)),
    );
    expectClose(cumulative, r.breslow.hazard, 1e-8);
  });

  test.for([
    ['index', 1, 1],
    ['time', 0, 10],
  ] as const)('the curves of the %s model, with their standard errors', ([model, variable, span]) => {
    const design = designs[model];
    const fit = refitAll(design);
    const weights = r.grid.map((point) => {
      const heights = design.evaluateBasis(variable, Float64Array.of(point * span)).map(([height]) => height);
      return buildFunctionalWeights(design, variable, heights);
    });
    expect(fit.logLikelihood).toBeCloseTo(r[model].logLikelihood, 7);
    expectClose(
      weights.map((pointWeights) => [
        dot(pointWeights, fit.coefficients),
        Math.sqrt(dot(pointWeights, multiplyVector(fit.covariance, pointWeights))),
      ]),
      r[model].values.map((value, k) => [value, r[model].errors[k]]),
      1e-6,
    );
  });

  test('the additive model', () => expect(refitAll(designs.additive).logLikelihood).toBeCloseTo(r.additive, 7));
});

describe('with many event times, whose hazards are interpolated', () => {
  const random = new Random(3);
  const predictors = [random.normals(500), random.normals(500).map((value) => value ** 3)];
  const stop = predictors[0].map((value) => -Math.log(random.uniform()) * Math.exp(-0.5 * value));
  const spells = {
    stop,
    start: stop.map((time, i) => (i % 3 === 0 ? time * random.uniform() : 0)),
    event: stop.map(() => Number(random.uniform() < 0.8)),
  };
  const design = buildCoxDesign(spells, { predictors }, { ...shape, model: 'time', map: 'normal' });
  const { risk, regressors } = design;
  const members = listGroupMembers(design.blocks);

  /** Breslow's loss, baseline jumps and cumulative hazards from their definitions, with every row at every event time. */
  function evaluateDirectly(coefficients: Float64Array) {
    const cumulative = new Float64Array(500);
    let loss = 0;
    const jumps = risk.counts.map((count, e) => {
      const logHazards = computeLogHazards(regressors, coefficients, e);
      const total = sum(logHazards.map((value, i) => (risk.first[i] <= e && e < risk.end[i] ? Math.exp(value) : 0)));
      loss +=
        count * Math.log(total) -
        sum(logHazards.map((value, i) => (risk.end[i] === e + 1 ? risk.event[i] * value : 0)));
      if (e < 300) logHazards.forEach((value, i) => (cumulative[i] += (count / total) * Math.exp(value)));
      return count / total;
    });
    return { loss: loss / 500, jumps, cumulative };
  }
  const computeRelativeError = (actual: Float64Array, expected: Float64Array) =>
    Math.max(...actual.map((value, i) => Math.abs(value / expected[i] - 1)));

  test.for([0.02, 0.3])('the loss and the hazards equal their definitions at coefficients of size %f', (size) => {
    const coefficients = new Random(4).normals(members.length).map((value) => size * value);
    const { loss, jumps, cumulative } = evaluateDirectly(coefficients);

    expect(createCoxLoss(risk, regressors).evaluate(coefficients, members)).toBeCloseTo(loss, 10);
    expect(computeRelativeError(estimateBaselineHazard(risk, regressors, coefficients), jumps)).toBeLessThan(1e-9);
    const actual = computeCumulativeHazards(regressors, coefficients, jumps.subarray(0, 300));
    expect(computeRelativeError(actual, cumulative)).toBeLessThan(1e-9);
  });

  test('the refit is a stationary point of the loss, with the inverse of its curvature as covariance', () => {
    const { coefficients, covariance, logLikelihood } = refitAll(design, 'breslow');
    const computeGradient = (point: Float64Array) => {
      const [loss, gradient] = [createCoxLoss(risk, regressors), new Float64Array(members.length)];
      loss.evaluate(point, members);
      loss.gradient(members, gradient);
      return gradient.map((slope) => 500 * slope);
    };
    const step = toRows(covariance)[1];

    expect(logLikelihood).toBeCloseTo(-500 * evaluateDirectly(coefficients).loss, 8);
    expect(Math.hypot(...computeGradient(coefficients))).toBeLessThan(1e-5);
    const [above, below] = [1e-3, -1e-3].map((size) =>
      computeGradient(coefficients.map((value, j) => value + size * step[j])),
    );
    above.forEach((value, j) => expect((value - below[j]) / 2e-3).toBeCloseTo(Number(j === 1), 6));
  });
});

test('with groups of one, the path is that of glmnet', () => {
  const groups = x.map((_, j) => ({ start: j, size: 1, weight: 1 }));
  const problem = { loss: createCoxLoss(buildRiskSets({ stop, event }), { values }), groups, penalty: lasso };
  const path = [...generatePenaltyPath(problem, r.lambdas)].map(({ coefficients }) => coefficients);
  expectClose(path, r.coxLasso, 2e-5);
});

describe.for(['index', 'additive', 'time'] as const)('the %s model', (model) => {
  const design = designs[model];
  const members = listGroupMembers(design.blocks);
  function evaluateLoss(coefficients: Float64Array) {
    const [loss, gradient] = [createCoxLoss(design.risk, design.regressors), new Float64Array(members.length)];
    const value = loss.evaluate(coefficients, members);
    loss.gradient(members, gradient);
    return { value, gradient };
  }

  test('has a loss that is least at the Breslow fit', () => {
    const fit = refitAll(design, 'breslow');
    const { value, gradient } = evaluateLoss(fit.coefficients);
    expect(-120 * value).toBeCloseTo(fit.logLikelihood, 8);
    expect(Math.hypot(...gradient)).toBeLessThan(1e-7);
  });

  test('meets the optimality conditions (18) at the chosen fit', () => {
    for (const criterion of ['aic', 'bic'] as const) {
      const { lambda, coefficients } = selectEffects(design, { penalty: 'lasso', criterion }).chosen;
      const { gradient } = evaluateLoss(coefficients);
      for (const block of design.blocks.filter(({ variable }) => variable >= 0)) {
        const norm = groupNorm(coefficients, block);
        const gap = gradient.map((slope, j) => slope + (norm && (lambda * coefficients[j]) / norm));
        expect(groupNorm(gap, block)).toBeLessThan((norm ? 0 : lambda) + 1e-6);
      }
    }
  });

  test('under the hierarchical penalty never has a flexible part alone', () => {
    for (const { coefficients } of selectEffects(design, { penalty: 'hierarchical', criterion: 'aic' }).path) {
      design.blocks.forEach((block, k) => {
        if (block.part !== 'flexible' || groupNorm(coefficients, block) === 0) return;
        expect(groupNorm(coefficients, design.blocks[k - 1])).toBeGreaterThan(0);
      });
    }
  });

  test('gives its own rows the same regressors as new ones', () => {
    expectClose(design.buildRegressors(covariates).values.data, design.regressors.values.data, 1e-10);
  });
});

test('a large sample recovers the averages and norms of 1, 4z and 4z²', () => {
  const { spells, covariates } = simulateCox({ model: 'index', n: 8000, p: 4 }, new Random(1));
  const design = buildCoxDesign(spells, covariates, { ...shape, model: 'index', map: 'none' });
  const { coefficients } = refitAll(design);
  const effects = [0, 2, 3].map((j) => Object.values(computeCoxEffect(design, j, coefficients)));
  expectClose(effects, [1, 0, 2, 4 / Math.sqrt(12), 4 / 3, Math.sqrt(64 / 45)], 0.15);
});

test.for(['lasso', 'adaptive', 'scad'] as const)('%s sorts the effects of the paper’s design', (penalty) => {
  const rate = measureSelectionRates(
    { model: 'index', n: 300, p: 20 },
    { penalty, criterion: 'aic', pathLength: 40 },
    4,
    new Random(2),
  );
  // The paper finds 0.999 of the constant parts with the Lasso (Table 1), and 0.93 with SCAD (Table F.11).
  expect(rate('simple', 1, 4)).toBeGreaterThanOrEqual(penalty === 'scad' ? 0.75 : 1);
  expect(rate('flexible', 3, 4)).toBeGreaterThan(0.8);
  expect(rate('flexible', 5, 20)).toBeLessThan(0.15);
});
