import { afterAll, describe, expect, test } from 'vitest';
import { cholesky, choleskyLogDeterminant, choleskySolve } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import { IndicatorPanel } from '../../../src-main/numerics/state-space/indicator-panel.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  dot,
  multiply,
  row,
  scaleMatrix,
  transpose,
  zeros,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { createRedundantSystem } from './redundant-system.ts';

const [states, carried, shocks] = [5, 3, 2];
type Missing = (indicator: number, period: number) => boolean;

const createUnitScales = (periodCount: number) => new Float64Array(periodCount).fill(1);

function createExample(indicators: number, periods: number, missing: Missing) {
  const random = new Random(indicators + periods);
  const draw = (rows: number, columns: number, scale = 1) => buildMatrix(rows, columns, () => scale * random.normal());
  return {
    scales: createUnitScales(periods),
    series: buildMatrix(indicators, periods, (i, t) => (missing(i, t) ? NaN : 2 * random.normal())),
    dynamics: {
      system: buildMatrix(
        states,
        carried + shocks,
        (i, j) => (i === j && j < carried ? 0.7 : 0) + (j < carried ? 0.1 : 1) * random.normal(),
      ),
      firstCovariance: crossProduct(draw(carried - 1, carried)), // Singular, as a DSGE model's often is.
      level: random.normals(states),
    },
    equations: {
      coefficients: draw(indicators, states + 1),
      persistence: random.normals(indicators).map(Math.tanh),
      variance: random.normals(indicators).map(Math.exp),
    },
  };
}

/**
 * The textbook Kalman filter, with every error in the state, nothing differenced and nothing collapsed. The state also
 * keeps a copy of s from period `kept`, whose last moments are therefore its smoothed ones.
 */
function runTextbookFilter({ series, scales, dynamics, equations }: ReturnType<typeof createExample>, kept = 0) {
  const { system, firstCovariance, level } = dynamics;
  const { coefficients, persistence, variance } = equations;
  const [states, carried, shocks] = [system.rows, firstCovariance.rows, system.columns - firstCovariance.rows];
  const [count, copy] = [series.rows, states + series.rows];
  const size = copy + states;
  const isError = (i: number) => i >= states && i < copy;
  let state = zeros(size, 1);
  let covariance = buildMatrix(size, size, (i, j) => {
    if (i < carried && j < carried) return at(firstCovariance, i, j);
    return i === j && isError(i) ? variance[i - states] / (1 - persistence[i - states] ** 2) : 0;
  });
  let logLikelihood = 0;
  for (let t = 0; t < series.columns; t++) {
    const getSourceIndex = (i: number) => (i >= copy && t === kept ? i - copy : i);
    const transition = buildMatrix(size, size, (i, j) => {
      if (getSourceIndex(i) < states) return j < carried ? at(system, getSourceIndex(i), j) : 0;
      return i !== j ? 0 : isError(i) ? persistence[i - states] : 1;
    });
    const impact = buildMatrix(shocks + count, size, (k, i) => {
      if (k < shocks) return getSourceIndex(i) < states ? at(system, getSourceIndex(i), carried + k) : 0;
      return i === states + k - shocks ? Math.sqrt(variance[k - shocks]) : 0;
    });
    state = multiply(transition, state);
    covariance = add(
      multiply(multiply(transition, covariance), transpose(transition)),
      crossProduct(impact),
      scales[t] ** 2,
    );
    const observed = range(0, count - 1).filter((i) => !Number.isNaN(at(series, i, t)));
    if (observed.length === 0) continue;
    const design = buildMatrix(observed.length, size, (k, j) =>
      j < states ? at(coefficients, observed[k], j) : Number(j === states + observed[k]),
    );
    const centred = observed.map(
      (i) => at(series, i, t) - at(coefficients, i, states) - dot(level, row(coefficients, i)),
    );
    const error = add(
      buildMatrix(observed.length, 1, (k) => centred[k]),
      multiply(design, state),
      -1,
    );
    const cross = multiply(design, covariance);
    const factor = cholesky(multiply(cross, transpose(design)))!;
    const squares = dot(error.data, choleskySolve(factor, error).data);
    logLikelihood -= (observed.length * Math.log(2 * Math.PI) + choleskyLogDeterminant(factor) + squares) / 2;
    state = add(state, crossProduct(cross, choleskySolve(factor, error)));
    const updated = add(covariance, crossProduct(cross, choleskySolve(factor, cross)), -1);
    covariance = buildMatrix(size, size, (i, j) => (at(updated, i, j) + at(updated, j, i)) / 2);
  }
  const smoothed = range(0, states - 1).map((j) => ({
    mean: level[j] + state.data[copy + j],
    variance: at(covariance, copy + j, copy + j),
  }));
  return { logLikelihood, smoothed };
}

/** With redundant states, and a start that does not satisfy their identities. */
function createRedundantExample(seed: number, missing: Missing) {
  const random = new Random(seed);
  const { system, units, states: carried } = createRedundantSystem(random, 3);
  const [count, size] = [2 + random.integer(6), system.rows];
  const root = buildMatrix(carried, carried, (_, j) => units[j] * random.normal());
  return {
    scales: createUnitScales(37),
    series: buildMatrix(count, 37, (i, t) => (missing(i, t) ? NaN : 2 * random.normal())),
    dynamics: {
      system,
      firstCovariance: crossProduct(root),
      level: random.normals(size).map((value, j) => value * units[j]),
    },
    equations: {
      coefficients: buildMatrix(count, size + 1, (_, j) => random.normal() / (units[j] ?? 1)),
      persistence: random.normals(count).map(Math.tanh),
      variance: random.normals(count).map(Math.exp),
    },
  };
}

/** Scales in a repeated pair, in isolation, at the first observation of a late start, and in the last period. */
function addScales(example: ReturnType<typeof createExample>) {
  const scaleByPeriod: Record<number, number> = { 2: 3, 3: 12, 6: 2, 15: 4, 16: 4, 21: 1.5, 31: 7, 45: 5 };
  return { ...example, scales: example.scales.map((_, t) => scaleByPeriod[t] ?? 1) };
}

function createPanel({ series, scales, dynamics: { system, firstCovariance } }: ReturnType<typeof createExample>) {
  return new IndicatorPanel(series, system.rows, system.columns - firstCovariance.rows, scales);
}

const patterns: Record<string, Missing> = {
  'no gaps': () => false,
  'late starts and a ragged edge': (i, t) => t < 3 * (i % 3) || t > 44 - (i % 4),
  'scattered gaps': (i, t) => (i * i + 7 * t + i * t) % 5 === 0,
  'long gaps and empty periods': (i, t) => t === 0 || t === 30 || t === 31 || (i < 2 && t > 5 + i && t < 22),
};

afterAll(() => selectBuild(defaultBuild));

describe.for(availableBuilds)('%s build', (build) => {
  test.for(Object.keys(patterns))('the collapsed filter equals the textbook one with %s', (name) => {
    selectBuild(build);
    for (const [indicators, periods] of [
      [1, 1],
      [2, 9],
      [4, 33],
      [13, 46],
      [6, 160],
    ]) {
      const unscaled = createExample(indicators, periods, patterns[name]);
      for (const example of [unscaled, addScales(unscaled)]) {
        const actual = createPanel(example).logLikelihood(example.equations, example.dynamics);
        expectClose(actual, runTextbookFilter(example).logLikelihood, 1e-10);
      }
    }
    for (const example of range(1, 6).map((seed) => createRedundantExample(seed, patterns[name]))) {
      const actual = createPanel(example).logLikelihood(example.equations, example.dynamics);
      expectClose(actual, runTextbookFilter(example).logLikelihood, 1e-9);
    }
  });

  test.for(Object.keys(patterns))('the gradient matches differences of the textbook filter with %s', (name) => {
    selectBuild(build);
    const [random, step] = [new Random(3), 1e-5];
    const examples = [
      createExample(1, 1, patterns[name]),
      createExample(6, 75, patterns[name]),
      addScales(createExample(4, 46, patterns[name])),
    ];
    for (const example of examples) {
      const gradient = structuredClone(example.dynamics);
      createPanel(example).differentiate(example.equations, example.dynamics, gradient);
      const { system, firstCovariance, level } = example.dynamics;
      const blocks = [
        [system.data, gradient.system.data, random.normals(system.data.length)],
        [
          firstCovariance.data,
          gradient.firstCovariance.data,
          crossProduct(buildMatrix(carried, carried, () => random.normal())).data,
        ],
        [level, gradient.level, random.normals(level.length)],
      ];
      for (const [values, derivatives, direction] of blocks) {
        const shiftAndEvaluate = (length: number) => {
          direction.forEach((value, i) => (values[i] += length * value));
          return runTextbookFilter(example).logLikelihood;
        };
        const expected = (shiftAndEvaluate(step) - shiftAndEvaluate(-2 * step)) / (2 * step);
        shiftAndEvaluate(step);
        expectClose(dot(derivatives, direction), expected, 1e-5);
      }
    }
  });

  test.for(Object.keys(patterns))('drawn states have the smoothed mean and variance with %s', (name) => {
    selectBuild(build);
    for (const example of [
      addScales(createExample(3, 46, patterns[name])),
      createRedundantExample(1, patterns[name]),
    ]) {
      const [panel, random, draws] = [createPanel(example), new Random(2), 2000];
      const paths = range(1, draws).map(
        () => (panel.drawPath(example.equations, example.dynamics, random), panel.path.data.slice()),
      );
      for (const period of [0, 16, 31, example.series.columns - 1]) {
        runTextbookFilter(example, period).smoothed.forEach((expected, j) => {
          const drawn = paths.map((path) => path[period * panel.path.columns + j]);
          if (expected.variance === 0) return expectClose([mean(drawn), variance(drawn)], [expected.mean, 0], 1e-9);
          // Four standard errors.
          expect(Math.abs(mean(drawn) - expected.mean)).toBeLessThan(4 * Math.sqrt(expected.variance / draws));
          expect(Math.abs(variance(drawn) / expected.variance - 1)).toBeLessThan(4 * Math.sqrt(2 / draws));
        });
      }
    }
  });
});

test('a wide start, and a precise indicator of what no shock moves at once, cost little accuracy', () => {
  const example = createExample(4, 33, patterns['no gaps']);
  const { system, firstCovariance } = example.dynamics;
  const wide = { ...example, dynamics: { ...example.dynamics, firstCovariance: scaleMatrix(firstCovariance, 1e7) } };
  expectClose(
    createPanel(wide).logLikelihood(wide.equations, wide.dynamics),
    runTextbookFilter(wide).logLikelihood,
    1e-8,
  );

  row(system, states - 1).fill(0, carried);
  row(example.equations.coefficients, 0).fill(0, 0, states - 1);
  example.equations.variance[0] = 1e-8;
  const actual = createPanel(example).logLikelihood(example.equations, example.dynamics);
  expectClose(actual, runTextbookFilter(example).logLikelihood, 1e-8);
});
