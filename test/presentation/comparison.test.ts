import { expect, test } from 'vitest';
import { compareRuns } from '../../src-main/presentation/comparison.ts';
import { applySharedScale } from '../../src-main/presentation/shared-scale.ts';
import { buildDifferenceTable } from '../../src-main/presentation/table-differences.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';

const createTable = (labels: string[], rows: any[][], title = 'T') => ({
  id: title.replace(/ \d+Q\d/, ''),
  title,
  columns: labels.map((label) => ({ label })),
  rows,
});
const subtractTables = (left, right) => buildDifferenceTable(left, right, ['run 1', 'run 2']);

test('rows are matched by their labels and columns by their headings, never by index', () => {
  const left = createTable(
    ['Model', 'Period', 'a', 'b†', 'Verdict'],
    [
      ['AR', '2020Q1', 1, 10, 'ok'],
      ['', '2020Q2', 2, null, 'ok'],
      ['VAR', '2020Q2', 3, 30, 'ok'],
    ],
  );
  const right = createTable(
    ['Model', 'Period', 'Verdict', 'b', 'c'],
    [
      ['VAR', '2020Q2', 'poor', { value: 34, bold: true }, 0],
      ['AR', '2020Q2', 'ok', 21, 0],
      ['', '2020Q3', 'ok', 22, 0],
    ],
  );
  const { rows, note } = subtractTables(left, right)!;
  expect(rows).toEqual([
    ['VAR', '2020Q2', 'ok → poor', { value: 4 }],
    ['AR', '2020Q2', 'ok', null],
  ]);
  expect(note).toMatch(
    /run 1: 1 row \(AR 2020Q1\).*run 1: 1 column \(a\).*run 2: 1 row \(AR 2020Q3\).*run 2: 1 column \(c\)/,
  );
  const ambiguous = createTable(
    ['Model', 'a', 'b'],
    [
      ['AR', 0.5, 1],
      ['AR', 0.7, 2],
    ],
  );
  expect(subtractTables(ambiguous, ambiguous)).toBeUndefined();
});

test('tables pair across dates but not across horizons, and only differing settings are listed', () => {
  const createComparedRun = (id: number, titles: string[], options) => {
    const tables = titles.map((title) => createTable(['Model', 'RMSE'], [['AR', id]], title));
    const sections = [{ title: 'S', items: tables.map((_, index) => ({ kind: 'table', index })) }];
    const provenance = { options, seed: 1, version: '1', models: [], data: [{ name: 'd', hash: `${id}` }] };
    return { id, result: { title: 'A', tables, charts: [], sections, provenance } as never };
  };
  const { settings, sections } = compareRuns(
    createComparedRun(1, ['From 2019Q4', 'Horizon 1'], { targets: ['y'], models: [{ lags: 1 }] }),
    createComparedRun(2, ['Horizon 4', 'From 2020Q1'], { targets: ['y'], models: [{ lags: 2 }], to: 2020 }),
  );
  expect(settings.rows).toEqual([
    ['Data used', 'd (1)', 'd (2)'],
    ['models 1: lags', '1', '2'],
    ['to', '–', '2020'],
  ]);
  expect(
    sections[0].tables.map(({ left, right, difference }) => [left?.title, right?.title, difference?.rows]),
  ).toEqual([
    ['From 2019Q4', 'From 2020Q1', [['AR', { value: 1 }]]],
    ['Horizon 1', undefined, undefined],
    [undefined, 'Horizon 4', undefined],
  ]);
});

test('comparable charts share axes that cover both, stacked bars included, unless their units differ', () => {
  const createChart = (label: string, ...layers: any[]) => ({ id: 'chart', title: 'T', x: {}, y: { label }, layers });
  const band = { kind: 'band', x: [1, 2], lower: [-4, null], upper: [1, 2] };
  const bars = { kind: 'bars', stacked: true, x: [2, 3], y: [8, -1] };
  const { left, right } = applySharedScale(createChart('%', band), createChart('%', bars, bars));
  expect([left.x, left.y]).toEqual([
    { min: 1, max: 3 },
    { label: '%', min: -5, max: 17 },
  ]);
  expect([right.x, right.y]).toEqual([left.x, left.y]);
  expect(applySharedScale(createChart('%', band), createChart('€', bars)).left.y).toEqual({ label: '%' });
});

test('tables are not subtracted across units, whether the options, the dataset or the table state them', async () => {
  const createSeries = (scale: number) => Array.from({ length: 30 }, (_, t) => scale * (50 + t + Math.sin(t * t)));
  async function summarise(id: number, { transform = undefined as any, transforms = {} }) {
    const frame = createTestFrame({ gdp: createSeries(id) });
    const data = { ...frame, columns: [{ ...frame.columns[0], transform }] };
    return { id, result: await runAnalysis('summary-statistics', { data, options: { transforms } }) };
  }
  const compareTables = (left, right) => compareRuns(left, right).sections[0].tables[0];
  const levels = await summarise(1, {});
  const growth = await summarise(2, { transforms: { gdp: 'annualised' } });
  const editResult = (side, changes) => ({ ...side, result: { ...side.result, ...changes } });
  const setUnit = (side, unit) => editResult(side, { tables: [{ ...side.result.tables[0], unit }] });
  const dropUnits = (side) => editResult(side, { provenance: { ...side.result.provenance, units: undefined } });

  expect(compareTables(levels, await summarise(2, {})).difference).toBeDefined();
  expect(compareTables(setUnit(levels, 'Per cent'), setUnit(growth, 'Per cent')).difference).toBeDefined();
  for (const [left, right] of [
    [levels, growth],
    [levels, await summarise(2, { transform: 'dlog' })],
    [dropUnits(levels), growth],
    [setUnit(levels, 'Per cent'), setUnit(growth, 'Thousands')],
  ]) {
    const { difference, unitWarning } = compareTables(left, right);
    expect([difference, unitWarning]).toEqual([undefined, expect.stringContaining('the units differ')]);
  }
});
