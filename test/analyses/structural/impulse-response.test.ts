import { describe, expect, test } from 'vitest';
import { dot } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { correlation, covariance, range, sum } from '../../../src-main/numerics/statistics.ts';
import { computeTrueResponse, simulateStructuralVar } from '../../econometrics/var/simulate-structural.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const design = {
  transition: [
    [0.5, 0.1, -0.2],
    [0.1, 0.6, -0.1],
    [0.2, 0.2, 0.6],
  ],
  impact: [
    [1, 0.4, 0],
    [-0.5, 0.8, 0],
    [0.3, 0.5, 0.7],
  ],
};
const names = ['a', 'b', 'c'];

function simulateData(periodCount: number, adjustShocks?: (shocks: Float64Array, t: number) => void) {
  const random = new Random(1);
  const {
    series: [a, b, c],
    shocks,
  } = simulateStructuralVar(design, periodCount, random, adjustShocks);
  const z = shocks[0].map((shock, t) => (t < periodCount / 4 ? NaN : 2 - shock + random.normal()));
  return { columns: { a, b, c, z, noise: random.normals(periodCount) }, shocks };
}

const { columns } = simulateData(200);
const data = createTestFrame(columns);
const model = { type: 'var', series: names, lags: 1 };
const runIdentification = (identification: object, options: object = {}, frame = data) =>
  runAnalysis('impulse-response', {
    data: frame,
    options: { model, identification: { draws: 100, ...identification }, periods: 6, ...options },
  });
const restrict = (series: string, sign: string, rest = {}) => ({ series, sign, ...rest });
const getTrueResponses = (shock: number) =>
  range(0, 2).map((i) => range(0, 5).map((h) => computeTrueResponse(design, shock, i, h)));

describe.for(['var', 'bvar'])('a %s', (type) => {
  // A gap in one series leaves two periods without a residual.
  const withGap = createTestFrame({ ...columns, b: columns.b.with(150, NaN) });

  test.for([
    { type: 'cholesky' },
    { type: 'cholesky', shocks: ['c'] },
    { type: 'long-run' },
    { type: 'instrument', instrument: 'z', series: 'a' },
    {
      type: 'sign',
      restrictions: [restrict('a', 'positive'), restrict('b', 'zero'), restrict('c', 'positive', { shock: 'second' })],
    },
  ])('has ordered bands and decompositions that add up under $type', async (identification) => {
    const options = { model: { ...model, type }, cumulate: ['b'] };
    const { values, charts, warnings } = await runIdentification(identification, options, withGap);

    for (const name of names) {
      const shares = Object.values<any>(values.fevd).map((each) => each[name]);
      expectClose(
        range(0, 5).map((h) => sum(shares.map((each) => each[h]))),
        [1, 1, 1, 1, 1, 1],
        1e-10,
      );
      const { baseline, ...parts } = values.decomposition[name];
      const totals = baseline.map(
        (value: number, t: number) => value + sum(Object.values<any>(parts).map((each) => each[t])),
      );
      expectClose(totals.slice(0, 149), columns[name as 'a'].slice(1, 150), 1e-10);
      // The baseline is what the shocks leave, so it has converged only if they explain all the rest.
      expect(baseline[148]).toBeCloseTo(baseline[147], 6);
      for (const shock of Object.keys(values.irf)) {
        const edges = ['lower90', 'lower', 'upper', 'upper90'].map((key) => values[key][shock][name][3]);
        expect(edges).toEqual([...new Set(edges)].sort((a, b) => a - b));
      }
    }
    expect(charts.every(({ subtitle }) => /units|per cent/.test(subtitle!))).toBe(true);
    expect(warnings.map(({ code }) => code)).not.toContain('not-a-number');
  });
});

test("a generalised response is the Cholesky response with the shock's series ordered first", async () => {
  const generalised = await runIdentification({ type: 'generalised' });
  const reordered = await runIdentification({ type: 'cholesky' }, { model: { ...model, series: ['c', 'a', 'b'] } });

  for (const name of names) expectClose(generalised.values.irf.c[name], reordered.values.irf.c[name], 1e-10);
  expect(sum(names.map((shock) => generalised.values.fevd[shock].a[2]))).toBeCloseTo(1, 12);
});

test('the cumulated response of an annualised growth rate is that of the log level, in per cent', async () => {
  let logLevel = 0;
  const frame = createTestFrame({ ...columns, a: columns.a.map((growth) => Math.exp((logLevel += growth / 400))) });
  const transforms = { a: 'annualised' };
  const growth = await runIdentification({ type: 'cholesky' }, { transforms }, frame);
  const level = await runIdentification({ type: 'cholesky' }, { transforms, cumulate: ['a'] }, frame);

  expectClose(
    level.values.irf.c.a,
    range(1, 6).map((count) => sum(growth.values.irf.c.a.slice(0, count)) / 4),
    1e-12,
  );
  expect(level.values.units.a).toBe('Level, per cent');
});

describe('a simulated truth', () => {
  const long = simulateData(3000);
  const frame = createTestFrame(long.columns, null);

  test('is recovered by zeros that identify a shock exactly', async () => {
    const restrictions = [restrict('a', 'zero'), restrict('b', 'zero'), restrict('c', 'positive')];
    const { values } = await runIdentification({ type: 'sign', restrictions }, {}, frame);

    expectClose(Object.values(values.irf.shock), getTrueResponses(2), { absolute: 0.04 });
    expect(values.upper90.shock.a[0]).toBe(0);
    expect(correlation(values.shocks.shock, long.shocks[2].subarray(1))).toBeGreaterThan(0.99);
  });

  test('is recovered by an instrument that covers part of the sample', async () => {
    const { values, warnings } = await runIdentification(
      { type: 'instrument', instrument: 'z', series: 'a' },
      {},
      frame,
    );

    // The instrument's chance correlation with the other shocks in this sample shifts the impact by a known amount.
    const covariances = long.shocks.map((shocks) => covariance(shocks.subarray(750), long.columns.z.subarray(750)));
    const impacts = design.impact.map((weights) => [dot(weights, covariances) / dot(design.impact[0], covariances)]);
    const expected = range(0, 2).map((i) =>
      range(0, 5).map((h) => computeTrueResponse({ ...design, impact: impacts }, 0, i, h)),
    );
    expectClose(Object.values(values.irf.a), expected, { absolute: 0.05 });
    expect(values.fevd.a.a[0]).toBeCloseTo(1 / 1.16, 1);
    expect(warnings).toEqual([]);
  });

  test('lies in bands that a narrative restriction narrows', async () => {
    const episode = simulateData(200, (shocks, t) => t === 100 && shocks.set([0.1, 4.5, -0.1]));
    const frame = createTestFrame(episode.columns, null);
    const identification = { type: 'sign', draws: 400, restrictions: [restrict('a', 'positive')] };
    const narrative = ['a', 'b', 'c'].map((series) => ({ period: 101, kind: 'overwhelming', series }));
    const signs = await runIdentification(identification, {}, frame);
    const { values } = await runIdentification(
      { ...identification, narrative: [{ period: 101, kind: 'positive' }, ...narrative] },
      {},
      frame,
    );

    names.forEach((name, i) => {
      expect(values.lower90.shock[name][0]).toBeLessThan(design.impact[i][1]);
      expect(values.upper90.shock[name][0]).toBeGreaterThan(design.impact[i][1]);
    });
    const getWidth = ({ lower, upper }: any) => upper.shock.b[0] - lower.shock.b[0];
    expect(getWidth(values)).toBeLessThan(getWidth(signs.values) / 3);
    expect(values.effectiveSampleSize).toBeLessThan(400);
  });

  test('is recovered by default despite an extreme period, and lost with constant volatility', async () => {
    const { columns: disturbed } = simulateData(400, (shocks, t) => {
      if (t === 380 || t === 381) shocks.set(t === 380 ? [-30, 10, 5] : [45, -15, 0]);
    });
    const runLastShock = async (volatility?: string) =>
      (await runIdentification({ type: 'cholesky' }, { model: { ...model, volatility } }, createTestFrame(disturbed)))
        .values;
    const [scaled, constant] = [await runLastShock(), await runLastShock('constant')];

    expectClose(Object.values(scaled.irf.c), getTrueResponses(2), { absolute: 0.1 });
    expect(scaled.irf.a.a[0]).toBeCloseTo(Math.sqrt(1.16), 0);
    expect(constant.irf.a.a[0]).toBeGreaterThan(2);
    expect(scaled.extremePeriods.length).toBeGreaterThan(0);
  });
});

test('long-run zeros that identify a shock exactly agree with the long-run scheme', async () => {
  const start = 'long-run';
  const restrictions = [
    restrict('a', 'zero', { start }),
    restrict('b', 'zero', { start }),
    restrict('c', 'positive', { start }),
  ];
  const frame = createTestFrame(simulateData(3000).columns, null);
  const restricted = await runIdentification({ type: 'sign', restrictions, draws: 300 }, {}, frame);
  const exact = await runIdentification({ type: 'long-run' }, {}, frame);

  expectClose(Object.values(restricted.values.irf.shock), Object.values(exact.values.irf.c), { absolute: 0.02 });
});

test('an irrelevant instrument gives a warning and unbounded bands', async () => {
  const { values, warnings } = await runIdentification({ type: 'instrument', instrument: 'noise', series: 'a' });

  expect(warnings.map(({ code }) => code)).toEqual(['weak-instrument']);
  expect(values.lower90.a.b).toEqual([null, null, null, null, null, null]);
  expect(values.lower90.a.a[0]).toBe(1);
});

test('shocks with the same signs, up to negation, give a warning', async () => {
  const listWarnings = async (sign: string) => {
    const restrictions = [
      restrict('a', 'positive'),
      restrict('b', 'positive'),
      restrict('a', 'negative', { shock: 'other' }),
      restrict('b', sign, { shock: 'other' }),
    ];
    return (await runIdentification({ type: 'sign', restrictions })).warnings.map(({ code }) => code);
  };

  expect(await listWarnings('negative')).toEqual(['indistinct-shocks']);
  expect(await listWarnings('positive')).toEqual([]);
});

describe('invalid restrictions', () => {
  const positive = restrict('a', 'positive');

  test.for([
    [
      { restrictions: [restrict('a', 'positive', { periods: 4 }), restrict('a', 'negative', { start: 3 })] },
      'contradictory-restrictions',
      /raises a at horizons 0 to 3.*lowers a at horizon 3/,
    ],
    [{ restrictions: [positive, restrict('a', 'zero')] }, 'contradictory-restrictions', /does not move a on impact/],
    [
      {
        narrative: [
          { period: '1990', kind: 'positive' },
          { period: '1990Q2', kind: 'negative' },
        ],
      },
      'contradictory-restrictions',
      /negative in 1990Q2/,
    ],
    [
      { restrictions: [positive, restrict('b', 'zero', { periods: 3 })] },
      'too-many-zero-restrictions',
      /3 zero restrictions.*at most 2/,
    ],
    [{ restrictions: range(1, 4).map((i) => ({ ...positive, shock: `s${i}` })) }, 'too-many-shocks', /4 shocks/],
    [{ restrictions: [restrict('a', 'zero')] }, 'invalid-option', /gives the shock "shock" a sign/],
    [{ restrictions: [restrict('z', 'positive')] }, 'invalid-option', /"z", which is not in model.series/],
    [{ narrative: [{ period: '1970Q1', kind: 'positive' }] }, 'invalid-option', /outside the sample/],
    [{ narrative: [{ period: '1980Q1', kind: 'positive' }] }, 'invalid-option', /no residual in 1980Q1/],
    [
      { restrictions: [positive], narrative: [{ period: '1990Q1', kind: 'largest' }] },
      'invalid-option',
      /requires series/,
    ],
    [{ restrictions: [positive], draws: 1_000_000 }, 'too-large', /draws=1000000/],
  ] as const)('%j', async ([identification, code, message]) => {
    const failure = await captureFailure(runIdentification({ type: 'sign', ...identification }, { periods: 40 }));

    expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.for(['var', 'bvar'])('that no draw of a %s meets are named', async (type) => {
    // With a and b fixed on impact, c's own lag of 0.6 cannot reverse its sign.
    const restrictions = [
      restrict('a', 'zero'),
      restrict('b', 'zero'),
      restrict('c', 'positive'),
      restrict('c', 'negative', { start: 1 }),
    ];

    const failure = await captureFailure(
      runIdentification({ type: 'sign', restrictions }, { model: { ...model, type } }),
    );

    expect(failure).toMatchObject({ code: 'restrictions-not-met', place: { option: 'identification.restrictions.3' } });
    expect(failure.message).toMatch(/^None of .*lowers c at horizon 1/);
  });
});

test.for(['var', 'bvar'])('collinear series of a %s are named', async (type) => {
  const frame = createTestFrame({ ...columns, spread: columns.a.map((value, t) => 1 + value - columns.c[t]) });
  const options = { model: { ...model, type, series: [...names, 'spread'] } };

  const failure = await captureFailure(runIdentification({ type: 'cholesky' }, options, frame));

  expect(failure.message).toMatch(/a, c and spread are collinear from/);
});

test('an exogenous block that is listed first never responds to the other shocks, and otherwise gives a warning', async () => {
  const runBlock = (name: string) =>
    runIdentification({ type: 'cholesky' }, { model: { ...model, type: 'bvar', exogenousBlock: [name], draws: 100 } });
  const [first, last] = [await runBlock('a'), await runBlock('c')];

  expectClose(first.values.upper90.c.a, [0, 0, 0, 0, 0, 0], 1e-12);
  expect(first.warnings.map(({ code }) => code)).not.toContain('block-not-exogenous-on-impact');
  expect(last.warnings.map(({ code }) => code)).toContain('block-not-exogenous-on-impact');
});

test('with stochastic volatility, Cholesky shocks are identified from the covariance of their own period', async () => {
  // The innovations have a correlation of 0.8. The standard deviation of the first falls from 4 to 1 at mid-sample.
  const random = new Random(1);
  const [first, second] = [random.normals(240), random.normals(240)];
  const a = first.map((shock, t) => (t < 120 ? 4 : 1) * shock);
  const b = first.map((shock, t) => 0.8 * shock + 0.6 * second[t]);
  const options = {
    model: { type: 'bvar', series: ['a', 'b'], lags: 1, stochasticVolatility: 'by-series', draws: 100 },
  };

  const { values } = await runIdentification({ type: 'cholesky' }, options, createTestFrame({ a, b }));

  // In the first 100 periods. The last period's covariance would give these shocks a variance of about 16.
  const [shocksToA, shocksToB] = ['a', 'b'].map((name) => Float64Array.from(values.shocks[name].slice(0, 100)));
  expectClose([covariance(shocksToA, shocksToA), covariance(shocksToB, shocksToB)], [1, 1], { absolute: 0.35 });
  expect(correlation(shocksToB, second.subarray(1, 101))).toBeGreaterThan(0.9);
});
