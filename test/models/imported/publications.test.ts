import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { hasShared, getSharedPath } from '../../support/shared.ts';

/** 1980Q1 to 1989Q4, in per cent at an annual rate (log). */
const growth = new Random(2).normals(48).map((value) => 3 + 2 * value);
let logLevel = 0;
const gdp = growth.map((value) => 100 * Math.exp((logLevel += value / 400)));
const data = createTestFrame({ gdp: gdp.slice(0, 40) });
const quarters = range(1, 39);
const toExactRate = (logRate: number) => 100 * (Math.exp(logRate / 100) - 1);
const formatQuarter = (t: number) => formatPeriod(7920 + t, 'quarterly');
const formatDay = (t: number, month: number, day: number) =>
  `${1980 + Math.floor(t / 4)}-${String(3 * (t % 4) + month).padStart(2, '0')}-${day}`;

function runCompetition(lines: (string | number)[][], model: object = {}, overrides: object = {}) {
  const dataset = join(createTempDirectory(), 'forecasts.csv');
  writeFileSync(dataset, lines.map((cells) => cells.join(',')).join('\n'));
  const options = { targets: ['gdp'], transforms: { gdp: 'annualised' }, window: { length: 20 }, horizons: [1, 2] };
  return runAnalysis('competition', {
    data,
    options: { ...options, ...overrides, models: [{ type: 'imported', dataset, ...model }] },
  });
}
const listBiases = ({ values }) => values.scores.map(({ count, bias }) => [count, bias]);
/** Every forecast is too high by `excess`, at all 19 and 18 origins. */
const expectExcess = (result, excess: number) =>
  expectClose(
    listBiases(result),
    [
      [19, -excess],
      [18, -excess],
    ],
    1e-9,
  );

/** Levels in a base year of their own, whose growth is too high by 0.5 from the survey's quarter on. */
const survey = [
  ['YEAR', 'QUARTER', ...range(1, 6).map((i) => `RGDP${i}`), 'RGDPA'],
  ...quarters.map((t) => [
    1980 + Math.floor(t / 4),
    (t % 4) + 1,
    ...range(0, 5).map((i) => (7 + t) * gdp[t - 1 + i] * Math.exp((0.5 * i) / 400)),
    1,
  ]),
];

test("a survey's levels are dated by publication, and grow from its own base", async () => {
  expectExcess(await runCompetition(survey), 0.5);
  expect(await captureFailure(runCompetition(survey, { datedBy: 'origin' }))).toMatchObject({
    code: 'forecast-file',
    message: expect.stringContaining('dated by publication'),
  });
});

test.for(['level', 'log', 'diff'])("a survey's growth does not depend on the transformation %s", async (transform) => {
  const { values } = await runCompetition(survey, {}, { transforms: { gdp: transform }, measures: { gdp: 'growth' } });
  const first = values.forecasts[0];
  // The mean exceeds the published rate by half the variance of its errors, 0.001 percentage points.
  expect(first.forecast).toBeCloseTo(100 * ((1 + first.actual / 100) * Math.exp(0.005) - 1), 2);
});

describe('staff forecasts of growth, twice a quarter', () => {
  const listRates = (t: number, excess: number) => range(-1, 2).map((h) => toExactRate(growth[t + h] + excess));
  const greenbook = [
    ['DATE', 'gRGDPB1', 'gRGDPF0', 'gRGDPF1', 'gRGDPF2', 'GBdate'],
    ...quarters.flatMap((t) =>
      [1, 3].map((month) => [
        formatQuarter(t).replace('Q', '.'),
        ...listRates(t, month / 10),
        formatDay(t, month, 20).replaceAll('-', ''),
      ]),
    ),
  ];

  test("an origin takes the last that was published by the forecaster's day", async () =>
    expectExcess(await runCompetition(greenbook), 0.1));
  test('or the last of the quarter', async () =>
    expectExcess(await runCompetition(greenbook, { publication: 'last' }), 0.3));

  test('in a long table with horizon 0', async () => {
    const rows = quarters.flatMap((t) =>
      [1, 3].flatMap((month) => [0, 1].map((h) => [formatDay(t, month, 20), h, listRates(t, month / 10)[h + 1]])),
    );
    expectExcess(await runCompetition([['published', 'horizon', 'forecast'], ...rows], { measure: 'growth' }), 0.1);
  });
});

test('nowcasts that are declared to be dated by origin are flagged', async () => {
  const lines = [
    ['date', 'h1', 'h2'],
    ...quarters.map((t) => [formatQuarter(t), growth[t] + 0.2, growth[t + 1] + 0.2]),
  ];
  const { warnings } = await runCompetition(lines, { datedBy: 'origin' });
  expect(warnings.map(({ code }) => code)).toContain('forecast-dates-suspect');
});

test.skipIf(!hasShared)(
  'the Survey of Professional Forecasters enters a real-time race as it is published',
  async () => {
    const { values } = await runAnalysis('competition', {
      data: getSharedPath('data/public/philadelphia-fed/ROUTPUTQvQd.xlsx'),
      options: {
        targets: ['ROUTPUT'],
        transforms: { ROUTPUT: 'annualised' },
        models: [{ type: 'imported', dataset: getSharedPath('data/public/forecasts/mean_RGDP_level.xlsx') }],
        horizons: [1],
        firstOrigin: '2022Q1',
        lastOrigin: '2022Q1',
      },
    });
    // RGDP2 and RGDP1 of the survey of 2022Q2, read from the workbook.
    expectClose(values.forecasts[0].forecast, 400 * Math.log(19_842.2389 / 19_735.8997), 1e-9);
  },
);

test.skipIf(!hasShared)('changes of base year do not count as errors of a survey of levels', async () => {
  const { values } = await runAnalysis('competition', {
    data: getSharedPath('data/public/philadelphia-fed/ROUTPUTQvQd.xlsx'),
    options: {
      targets: ['ROUTPUT'],
      measures: { ROUTPUT: 'growth' },
      models: [{ type: 'imported', dataset: getSharedPath('data/public/forecasts/mean_RGDP_level.xlsx') }],
      horizons: [1],
      firstOrigin: '2022Q1',
      lastOrigin: '2022Q1',
    },
  });
  // The mean exceeds the published rate by half the variance of the survey's errors, a few hundredths of a point.
  expect(Math.abs(values.forecasts[0].forecast - 100 * ((19_842.2389 / 19_735.8997) ** 4 - 1))).toBeLessThan(0.1);
});
