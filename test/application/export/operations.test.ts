import { read, utils } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { removeLegendNames } from '../../../src-main/analyses/fan-chart.ts';
import { exportChart, exportTable } from '../../../src-main/application/export/operations.ts';
import type { Chart } from '../../../src-main/contract/chart.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import type { Table } from '../../../src-main/contract/result.ts';
import { readDataset } from '../../../src-main/formats/read-dataset.ts';
import {
  encodeSheetAsCsv,
  buildFrameSheet,
  buildFrameSheets,
  encodeWorkbook,
} from '../../../src-main/formats/write-sheets.ts';
import type { Sheet } from '../../../src-main/presentation/sheets.ts';
import {
  formatTableAsHtml,
  formatTableAsLatex,
  formatTableAsTsv,
} from '../../../src-main/presentation/table-markup.ts';
import { stackSnapshots } from '../../../src-main/series/vintage-assembly.ts';
import { createTestFrame } from '../../support/frames.ts';

const hostile = ['=1+1', '<b>', '\\input{x}', '%&_'];
const table: Table = {
  id: 'table',
  title: 'A/B: <b>',
  columns: [{ label: 'Series' }, { label: '@mean', decimals: 2 }],
  rows: [
    [hostile[0], -1234.56789],
    [hostile[1], { value: 0.5, bold: true, mark: '**', standardError: 0.25 }],
    [hostile[2], null],
    [hostile[3], 2],
  ],
};
const decodeBytes = ({ bytes }: { bytes: Uint8Array }) => new TextDecoder().decode(bytes);

test('CSV has every digit, and no text that a spreadsheet would run', async () => {
  const file = await exportTable(table, 'csv');
  expect(file.name).toBe('A B b.csv');
  expect(decodeBytes(file).split('\r\n')).toEqual([
    "Series,'@mean,'@mean (standard error),'@mean (mark)",
    "'=1+1,-1234.56789,,",
    '<b>,0.5,0.25,**',
    '\\input{x},,,',
    '%&_,2,,',
    '',
  ]);
});

test('in a workbook, names are text cells and numbers are numbers', async () => {
  const frame = createTestFrame(Object.fromEntries(hostile.map((name) => [name, [0.1 + 0.2, NaN]])));
  const { Data } = read(await encodeWorkbook(buildFrameSheets(frame, []))).Sheets;
  expect(['B1', 'C1', 'D1', 'E1'].map((at) => [Data[at].t, Data[at].v, Data[at].f])).toEqual(
    hostile.map((name) => ['s', name, undefined]),
  );
  expect([Data.B2.v, Data.B3]).toEqual([0.1 + 0.2, undefined]);
  const book = read((await exportTable(table, 'xlsx')).bytes);
  expect(utils.sheet_to_json(book.Sheets[book.SheetNames[0]], { header: 1 })[3]).toEqual(['=1+1', -1234.56789]);
});

test('sheets get names that Excel allows, and too many cells are refused', async () => {
  const sheets = ['a'.repeat(40), 'A'.repeat(40), '[?]'].map((name) => ({ name, rows: [[1]] }));
  expect(read(await encodeWorkbook(sheets)).SheetNames).toEqual(['a'.repeat(31), `${'A'.repeat(27)} (2)`, 'Sheet']);
  await expect(encodeWorkbook([{ name: 'Wide', rows: [Array(17_000).fill(1)] }])).rejects.toThrow(/too large/);
});

test('LaTeX sets every name as text', () => {
  const lines = formatTableAsLatex(table)
    .split('\n')
    .map((line) => line.trim());
  expect(lines.slice(lines.indexOf('\\midrule') + 1, lines.indexOf('\\bottomrule'))).toEqual([
    String.raw`=1+1 & \ensuremath{-}1,234.57 \\`,
    String.raw`\textless{}b\textgreater{} & \textbf{0.50}\rlap{{*}{*}} \\`,
    String.raw`& (0.25) \\`,
    String.raw`\textbackslash{}input\{x\} & -- \\`,
    String.raw`\%\&\_ & 2.00 \\`,
  ]);
});

test('the clipboard gets numbers that a spreadsheet reads, and names that it does not run', () => {
  expect(formatTableAsTsv(table)).toContain("'=1+1\t-1234.57\r\n<b>\t0.50**\r\n\t[0.25]\r\n");
  const cells = [...formatTableAsHtml(table).matchAll(/<td[^>]*>(.*?)<\/td>/g)].map(([, text]) => text);
  expect(cells.slice(0, 6)).toEqual(["'=1+1", '-1234.57', '&#60;b&#62;', '0.50**', '', '(0.25)']);
});

const chart: Chart = {
  id: 'chart',
  title: '<b>',
  x: { frequency: 'quarterly' },
  y: {},
  layers: [
    { kind: 'line', name: '=1+1', colour: 0, x: [8000, 8001], y: [1, null] },
    { kind: 'band', name: '90%', colour: 0, x: [8001, 8002], lower: [0, 1], upper: [2, 3] },
    { kind: 'rule', axis: 'x', at: 8001 },
  ],
};

test('a chart is exported as pictures and as its numbers', async () => {
  expect(decodeBytes(await exportChart(chart, 'csv'))).toBe(
    "date,'=1+1,90% (lower),90% (upper)\r\n2000Q1,1,,\r\n2000Q2,,0,2\r\n2000Q3,,1,3\r\n",
  );
  const svg = decodeBytes(await exportChart(chart, 'svg'));
  expect(svg).toMatch(/<svg[^>]* width="720"/);
  expect(svg).not.toContain('<b>');
  const png = Buffer.from((await exportChart(chart, 'png')).bytes);
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 2160]);
});

test('vintages exported as CSV are read back as they were', async () => {
  const snapshots = [
    [1, 2],
    [1, 2.5, 3],
    [1.5, 2.5, 3, 4],
  ].map((x, i) => ({ date: 4 * 1980 + 2 + i, frame: createTestFrame({ x }) }));
  const frame = stackSnapshots('quarterly', snapshots);
  const { frame: again } = await readDataset({ name: 'x.csv', bytes: encodeSheetAsCsv(buildFrameSheet(frame)) });
  expect(again.columns[0]).toMatchObject({ name: 'x', vintages: frame.columns[0].vintages });
});

test("a chart's numbers name the data and each band, with the unit, and a table repeats its row labels", async () => {
  const fan: Chart = {
    ...chart,
    subtitle: 'GDP. Per cent at an annual rate',
    layers: [...removeLegendNames([chart.layers[1]]), { kind: 'line', colour: 'ink', x: [8001], y: [1] }],
  };
  expect(decodeBytes(await exportChart(fan, 'csv')).split('\r\n', 2)).toEqual([
    'date,90% (lower),90% (upper),Data,variable and unit',
    '2000Q2,0,2,1,GDP. Per cent at an annual rate',
  ]);
  const columns = ['Model', 'Period', 'Mean'].map((label) => ({ label }));
  const forecasts = {
    ...table,
    unit: 'Per cent',
    columns,
    rows: [
      ['AR', '2020Q1', 1],
      ['', '2020Q2', 2],
    ],
  };
  expect(decodeBytes(await exportTable(forecasts, 'csv'))).toBe(
    'Model,Period,Mean,unit\r\nAR,2020Q1,1,Per cent\r\nAR,2020Q2,2,Per cent\r\n',
  );
});

test('names that a spreadsheet would run survive a CSV round trip', async () => {
  const names = ['-spread', '=1+1', "'-quoted", "'plain"];
  const frame = createTestFrame(Object.fromEntries(names.map((name) => [name, [-1.5, 2, 3]])));
  const { frame: again } = await readDataset({ name: 'x.csv', bytes: encodeSheetAsCsv(buildFrameSheet(frame)) });
  expect(again.columns.map(({ name, values }) => [name, values[0]])).toEqual(names.map((name) => [name, -1.5]));
});

describe('a dataset exported as a workbook', () => {
  const longName = 'a series whose name is too long for a sheet';
  const snapshots = [
    [1, 2],
    [1, 2.5, 3],
  ].map((values, index) => ({
    date: 4 * 1980 + 2 + index,
    frame: createTestFrame({ [`${longName} 1`]: values, [`${longName} 2`]: values.map((value) => -value) }),
  }));
  const stacked = stackSnapshots('quarterly', snapshots);
  const frame: Frame = {
    ...stacked,
    columns: [
      ...stacked.columns,
      {
        name: '-spread',
        values: Float64Array.of(NaN, 0.1 + 0.2, 1),
        transform: 'annualised',
        unit: '%',
        source: 'Fed',
        description: 'A spread',
      },
      { name: 'regime', values: Float64Array.of(NaN, 0, 1), levels: ['1', '2'] },
    ],
  };
  const readBack = async (sheets: Sheet[]) => readDataset({ name: 'x.xlsx', bytes: await encodeWorkbook(sheets) });

  test('comes back with its vintages, leading empty dates, transformations, units and categories', async () => {
    expect(await readBack(buildFrameSheets(frame, ['A note.']))).toEqual({ frame, notes: [] });
    const leadingGap = createTestFrame({ x: [NaN, NaN, 1, 2] });
    expect((await readBack(buildFrameSheets(leadingGap, []))).frame).toEqual(leadingGap);
    const undated: Frame = {
      frequency: 'undated',
      periods: Int32Array.of(1, 2),
      columns: [{ name: 'year', values: Float64Array.of(2001, 2002) }],
    };
    expect((await readBack(buildFrameSheets(undated, []))).frame).toEqual(undated);
  });

  test('keeps manual edits, and notes the metadata that they invalidate', async () => {
    async function editData(edit: (rows: any[][]) => void) {
      const [data, ...others] = buildFrameSheets(frame, []);
      const rows = [...data.rows].map((row) => [...row]);
      edit(rows);
      return readBack([{ ...data, rows }, ...others]);
    }
    const revised = await editData((rows) => (rows[3][1] = 9));
    expect(revised.frame.columns.slice(0, 2).map(({ values, vintages }) => [values[2], Boolean(vintages)])).toEqual([
      [9, false],
      [-3, true],
    ]);
    expect(revised.notes).toEqual([expect.stringContaining('has no vintages')]);
    const renamed = await editData((rows) => (rows[0][1] = 'renamed'));
    expect([renamed.frame.columns[0].name, renamed.notes[0]]).toEqual([
      'renamed',
      expect.stringContaining('plain table'),
    ]);
  });
});
