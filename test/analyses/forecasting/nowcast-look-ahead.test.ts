/** No forecast of a competition by day depends on a value that was published after its day. */
import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Column, Frame } from '../../../src-main/contract/data.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { getFirstDay, getMiddleDay, parsePeriod } from '../../../src-main/series/calendar.ts';
import { findColumn, restrictSample, selectColumns } from '../../../src-main/series/frame.ts';
import {
  assembleVintages,
  buildVintageFrame,
  listVintageVersions,
  stackSnapshots,
} from '../../../src-main/series/vintage-assembly.ts';
import { listVintageColumns } from '../../../src-main/series/vintage-calendar.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { mixedFrequencyModels, registeredModels, smallDsgeModelText, withMembers } from '../../support/models.ts';

const [{ frame: quarterly }, { frame: panel }] = await Promise.all(
  ['example:simulated-vintages', 'example:us-monthly'].map(loadExampleDataset),
);
/** Day 40 of 1995Q1. The quarterly vintage of 1995Q1 and that quarter's survey come out six days later. */
const day = parsePeriod('1995-02-09', 'daily');

const lagged = selectColumns(panel, ['UNRATE', 'PCE_R']);
const revised = stackSnapshots(
  'daily',
  [
    ['1994-12-09', '1994-11'],
    ['1995-02-09', '1994-12'],
    ['1995-02-10', '1995-01'],
    ['1995-04-10', '1995-03'],
  ].map(([date, to]) => ({
    date: parsePeriod(date, 'daily'),
    frame: restrictSample(selectColumns(panel, ['INDPRO', 'PAYEMS']), { to }),
  })),
);
const { values: consumption } = findColumn(quarterly, 'dc');
const survey = { ...quarterly, columns: range(0, 2).map((h) => ({ name: `h${h}`, values: consumption })) };

const random = new Random(1);
const perturb = (value: number) => value * Math.exp(0.3 * random.normal());

function perturbVintages(frame: Frame): Frame {
  const columns = listVintageColumns(frame).map(({ vintages, ...column }) => {
    const versions = listVintageVersions(vintages).map((version) =>
      getMiddleDay({ frequency: vintages.frequency, period: version.date }) > day
        ? { ...version, values: version.values.map(perturb) }
        : version,
    );
    return {
      ...column,
      vintages: assembleVintages(column.name, { data: frame.frequency, vintages: vintages.frequency }, versions)!,
    };
  });
  return buildVintageFrame(frame.frequency, columns);
}

function perturbReleases(frame: Frame, getReleaseDay: (period: number, column: Column) => number): Frame {
  const columns = frame.columns.map((column) => ({
    ...column,
    values: column.values.map((value, row) =>
      getReleaseDay(frame.periods[row], column) > day ? perturb(value) : value,
    ),
  }));
  return { ...frame, columns };
}

const original = { data: [quarterly, revised, lagged], datasets: { file: survey } };
const changed = {
  data: [
    perturbVintages(quarterly),
    perturbVintages(revised),
    perturbReleases(
      lagged,
      (period, column) => getFirstDay({ frequency: 'monthly', period: period + 1 }) - 1 + column.publicationLagDays!,
    ),
  ],
  datasets: { file: perturbReleases(survey, (period) => getMiddleDay({ frequency: 'quarterly', period })) },
};

/** The forecasts and their standard deviations up to `day` and after it, on the original and on the changed data. */
async function collectForecasts(model: { type: string }, daysOfQuarter: number[]) {
  const options = {
    targets: ['dy'],
    models: withMembers(model.type === 'imported' ? ({ ...model, datedBy: 'publication' } as typeof model) : model),
    window: { scheme: 'expanding', length: 60 },
    horizons: [0, 1],
    daysOfQuarter,
    from: '1975Q1',
    firstOrigin: '1995Q1',
    lastOrigin: '1995Q1',
  };
  const results = [];
  for (const inputs of [original, changed]) {
    const { values } = await runAnalysis('competition', { ...inputs, modelText: smallDsgeModelText, options });
    const select = (isLater: boolean) =>
      values.forecasts.filter((each) => each.dayOfQuarter > 40 === isLater).map(({ forecast, sd }) => [forecast, sd]);
    expect(values.failures).toEqual([]);
    results.push({ earlier: select(false), later: select(true), actual: values.forecasts[0].actual });
  }
  return results;
}

test.for(registeredModels)('%j', async (model) => {
  const [before, after] = await collectForecasts(model, [40]);
  expect(after.actual).not.toBe(before.actual);
  expect(after.earlier).toEqual(before.earlier);
});

test.for(mixedFrequencyModels)('%j, which does react on the next day', async (model) => {
  const [before, after] = await collectForecasts(model, [5, 40, 41]);
  expect(before.earlier).toHaveLength(4);
  expect(after.earlier).toEqual(before.earlier);
  expect(after.later[0][0]).not.toBe(before.later[0][0]);
});
