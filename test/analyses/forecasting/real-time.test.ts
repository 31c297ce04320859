import { describe, expect, test } from 'vitest';
import { competitionOptions } from '../../../src-main/analyses/forecasting/competition/options.ts';
import { getCompetitionRecord } from '../../../src-main/analyses/competition-record.ts';
import { createForecastSetup } from '../../../src-main/analyses/forecasting/setup.ts';
import { buildInformationSet } from '../../../src-main/analyses/forecasting/information-set.ts';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { parsePeriod } from '../../../src-main/series/calendar.ts';
import { findColumn, restrictSample } from '../../../src-main/series/frame.ts';
import { joinFrames } from '../../../src-main/series/join.ts';
import { assembleVintages, buildVintageFrame, listVintageVersions } from '../../../src-main/series/vintage-assembly.ts';
import { listVintageColumns } from '../../../src-main/series/vintage-calendar.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { registeredModels, smallDsgeModelText, withMembers } from '../../support/models.ts';
import { createVintageFrame } from '../../support/vintages.ts';

const formatQuarter = (t: number) => formatPeriod(8000 + t, 'quarterly');

/** Vintage v, counted like the periods from 2000Q1, has 100 v + t for period t: each value encodes its vintage and period. */
function createCodedVintages(getLag: (v: number) => number = () => 1, value = (v: number, t: number) => 100 * v + t) {
  return createVintageFrame(
    Object.fromEntries(range(6, 12).map((v) => [formatQuarter(v), range(0, v - getLag(v)).map((t) => value(v, t))])),
  );
}

const runCompetition = (data: Frame | Frame[], options: object = {}) =>
  runAnalysis('competition', {
    data,
    options: { targets: ['y'], models: [{ type: 'random-walk' }], window: { length: 3 }, horizons: [1], ...options },
  });
const listForecastRows = ({ values }) =>
  values.forecasts.map(({ origin, forecast, actual }) => [origin, forecast, actual]);

describe('which vintage an origin sees', () => {
  test('the next one, from the first vintage on; the outturn is the latest', async () => {
    const result = await runCompetition(createCodedVintages());
    expect(listForecastRows(result)).toEqual(
      range(5, 10).map((t) => [formatQuarter(t), 100 * (t + 1) + t, 1200 + t + 1]),
    );
    expect(result.values.vintages[0]).toEqual({ origin: '2001Q2', vintage: '2001Q3' });
    expect(result.summary).toContain('each origin saw its own vintage, and the outturn is the latest vintage');
  });

  test('with a lag of two, the one after that', async () => {
    const result = await runCompetition(
      createCodedVintages(() => 2),
      { outturnRelease: 1 },
    );
    expect(listForecastRows(result)).toEqual(
      range(4, 9).map((t) => [formatQuarter(t), 100 * (t + 2) + t, 100 * (t + 3) + t + 1]),
    );
  });

  test('none if the period came out together with the next, which would leak the outturn', async () => {
    const result = await runCompetition(
      createCodedVintages((v) => (v === 9 ? 2 : 1)),
      { outturnRelease: 1 },
    );
    expect(listForecastRows(result).slice(2, 4)).toEqual([
      ['2001Q4', 807, null],
      ['2002Q2', 1009, 1110],
    ]);
    expect(result.warnings.map(({ code }) => code)).toEqual(['base-year-changed', 'no-vintage-at-origin']);
    expect(result.summary).toContain('5 origins');
  });

  test('the latest when real time is off', async () => {
    const result = await runCompetition(createCodedVintages(), { realTime: false });
    expect(listForecastRows(result)[0]).toEqual(['2000Q3', 1202, 1203]);
    expect(getCompetitionRecord(result.outputs.forecasts)!.realTime).toBe(false);
    expect(result.summary).toContain('Revised data, not in real time');
  });

  test('growth is taken within the vintage, for the models and the outturns', async () => {
    const rebased = createCodedVintages(undefined, (v, t) => 2 ** v * Math.exp((t * t + t * v) / 100));
    const [[, forecast, actual]] = listForecastRows(
      await runCompetition(rebased, { transforms: { y: 'log-diff' }, outturnRelease: 2 }),
    );
    // Growth in period t of vintage v is 2t − 1 + v.
    expect(forecast).toBeCloseTo(9 + 6, 10);
    expect(actual).toBeCloseTo(11 + 8, 10);
  });
});

test('the record and the hedgehog say which release is the outturn', async () => {
  const { outputs, charts, followUps } = await runCompetition(createCodedVintages(), { outturnRelease: 2 });
  const record = getCompetitionRecord(outputs.forecasts)!;
  expect(record).toMatchObject({ realTime: true, outturnRelease: 2 });
  expect([...record.outturns[0].slice(9)]).toEqual([1109, 1210, NaN]);
  const hedgehog = charts.find(({ note }) => note?.includes('Pale lines'))!;
  expect(hedgehog.note).toContain('as in release 2');
  expect(hedgehog.layers[0]).toMatchObject({ y: expect.arrayContaining([605]) });
  expect(followUps).toMatchObject(
    ['density-evaluation', 'quantile-evaluation'].map((analysis) => ({ analysis, data: ['run:this/forecasts'] })),
  );
});

test('a model is given ragged edges, plain series cut at the origin, and the releases known then', () => {
  const rename = (frame: Frame, name: string) => ({ ...frame, columns: [{ ...frame.columns[0], name }] });
  const frames = [
    createCodedVintages(),
    rename(
      createCodedVintages(() => 2),
      'late',
    ),
    rename(
      createCodedVintages(() => 0),
      'early',
    ),
    createTestFrame({ plain: range(0, 12) }, '2000Q1'),
  ];
  const data = joinFrames(frames.map((frame, i) => ({ name: String(i), frame })));
  const options = competitionOptions.parse({ targets: ['y'], horizons: [1], models: [{ type: 'mean' }] });
  const field = createForecastSetup(options, {
    hasData: true,
    data: () => data,
    listDatasets: () => [{ name: 'data', frame: data }],
    model: () => ({}) as never,
  });
  const model = { ...field.models[0], series: ['late', 'early', 'plain'], releases: { series: ['y'], count: 2 } };

  const seen = buildInformationSet({ ...field, models: [model] }, { model: 0, start: 6, end: 9 });

  expect(seen.origin).toBe(8008);
  expect(
    [...seen.frames[0].columns.map(({ values }) => values), ...seen.releases[0].known].map((values) => [...values]),
  ).toEqual([
    [906, 907, 908, NaN],
    [906, 907, NaN, NaN],
    [906, 907, 908, 909],
    [6, 7, 8, NaN],
    [706, 807, 908],
    [806, 907, NaN],
  ]);
});

test('a series without vintages gets a warning, and the models their references', async () => {
  const [{ frame }, { frame: panel }] = await Promise.all(
    ['example:simulated-vintages', 'example:us-quarterly'].map(loadExampleDataset),
  );
  const { warnings, references } = await runCompetition([frame, { ...panel, columns: [findColumn(panel, 'UNRATE')] }], {
    targets: ['dy'],
    models: [{ type: 'bvar', series: ['UNRATE'], draws: 100 }],
    window: { length: 60 },
    lastOrigin: '1984Q1',
  });
  expect(warnings).toEqual([{ code: 'revised-data', message: expect.stringContaining('no vintages of UNRATE') }]);
  expect(references.join()).toContain('Litterman');
});

test.for([
  [createCodedVintages(), { outturnRelease: 30 }, 'no-such-release'],
  [createTestFrame({ y: range(1, 12) }), { outturnRelease: 1 }, 'no-such-release'],
  [createCodedVintages(), { firstOrigin: '2000Q4' }, 'origin-out-of-range'],
  [createVintageFrame({ '2003Q1': range(1, 12) }), {}, 'no-real-time-origin'],
] as const)('what the vintages cannot give is refused: %#', async ([data, options, code]) => {
  expect(await captureFailure(runCompetition(data, options))).toMatchObject({ fault: 'input', code });
});

describe('changing later vintages changes no earlier forecast', async () => {
  const { frame: data } = await loadExampleDataset('example:simulated-vintages');
  const origin = '1994Q4';
  const random = new Random(1);
  // Every later vintage gets other values throughout its history, and starts at another date.
  const changed = buildVintageFrame(
    'quarterly',
    listVintageColumns(data).map((column) => {
      const versions = listVintageVersions(column.vintages).map((version) =>
        version.date <= parsePeriod(origin, 'quarterly') + 1
          ? version
          : {
              ...version,
              values: version.values.map((value, t) => (t < 100 ? NaN : value * Math.exp(random.normal()))),
            },
      );
      return {
        ...column,
        vintages: assembleVintages(column.name, { data: 'quarterly', vintages: 'quarterly' }, versions)!,
      };
    }),
  );
  const file = restrictSample({ ...data, columns: [{ name: 'h1', values: findColumn(data, 'dc').values }] }, {});

  test.for(registeredModels)('by %j', async (model) => {
    const collectForecasts = async (frame: Frame) => {
      const { values } = await runAnalysis('competition', {
        data: frame,
        datasets: { file },
        modelText: smallDsgeModelText,
        options: {
          targets: ['dy'],
          models: withMembers(model),
          window: { scheme: 'expanding', length: 60 },
          horizons: [1, 4],
          from: '1975Q1',
          firstOrigin: origin,
          lastOrigin: origin,
        },
      });
      return {
        forecasts: values.forecasts.map(({ forecast }) => forecast),
        choices: values.choices,
        actual: values.forecasts[0].actual,
      };
    };
    const [before, after] = [await collectForecasts(data), await collectForecasts(changed)];
    expect(after.actual).not.toBe(before.actual);
    expect({ ...after, actual: 0 }).toEqual({ ...before, actual: 0 });
  });
});
