import { expect, test } from 'vitest';
import type { ScenarioLayout } from '../../../src-main/contract/scenario-operations.ts';
import {
  formatCell,
  getCellError,
  parseCell,
  parsePastedCells,
} from '../../../src-renderer/screens/scenario/cell-notation.ts';
import { buildRowAxis, readRow, writeRow } from '../../../src-renderer/screens/scenario/condition-rows.ts';

test.for([
  ['4,25', { value: 4.25 }],
  [' −0.5% ', { value: -0.5 }],
  ['20\u00a0150,5', { value: 20150.5 }],
  ['20.150,5', { value: 20150.5 }],
  ['20,150.5', { value: 20150.5 }],
  ['20.150', { value: 20.15 }],
  ['2,5 +- 0,3', { value: 2.5, sd: 0.3 }],
  ['-1..-0.5', { lower: -1, upper: -0.5 }],
  ['>= 0', { lower: 0 }],
  ['<4', { upper: 4 }],
  ['', {}],
] as const)('the cell "%s" is read, and survives formatting', ([text, expected]) => {
  expect(parseCell(text)).toEqual(expected);
  expect(parseCell(formatCell(expected))).toEqual(expected);
});

test('an ambiguous comma is kept as text, with its cause', () => {
  expect(getCellError(parseCell('4,250'))).toMatch(/ambiguous. Type 4250 or 4.250/);
});

test('a pasted row, column or dated block gives the same path', () => {
  const rows = [[{ value: 2.5 }, {}, { value: 3 }]];

  expect(parsePastedCells('2,5\t\t3\r\n', 'quarterly')).toEqual({ rows });
  expect(parsePastedCells('2,5\r\n\r\n3\r\n', 'quarterly')).toEqual({ rows });
  expect(parsePastedCells('2026Q1\t2,5\nQ2 2026\t\n2026-Q3\t3\n', 'quarterly')).toEqual({
    rows,
    periods: [8104, 8105, 8106],
  });
});

const layout: ScenarioLayout = {
  fitId: '',
  frequency: 'quarterly',
  periods: [8106, 8107, 8108, 8109],
  series: [],
  shocks: [],
  canAnnounce: false,
};

test('editing dates a condition, and keeps the values of periods that have been published', () => {
  const axis = buildRowAxis(layout, 'level');
  const earlier = { series: 'r', start: '2026Q1', values: [1, 2, 3], sd: 0.1 };

  expect(readRow(axis, earlier).map(formatCell)).toEqual(['3 ± 0.1', '', '', '']);
  expect(writeRow(axis, earlier, new Map([[1, { lower: 0 }]]))).toEqual({
    ...earlier,
    sd: [0.1, 0.1, 0.1],
    lower: [null, null, null, 0],
  });
  expect(writeRow(axis, { series: 'r', values: [1] }, new Map([[2, { value: 3 }]]))).toEqual({
    series: 'r',
    start: '2026Q3',
    values: [1, null, 3],
  });
  expect(buildRowAxis(layout, 'calendar-year-level').columns).toEqual([{ period: 2026, label: '2026', span: 2 }]);
});
