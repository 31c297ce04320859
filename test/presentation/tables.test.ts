import { expect, test } from 'vitest';
import { formatCommandLine } from '../../src-main/presentation/command-line.ts';
import { formatNumber } from '../../src-main/presentation/numbers.ts';
import { formatTable } from '../../src-main/presentation/tables.ts';
import { formatRanges } from '../../src-main/presentation/text.ts';

test('numbers have a true minus, no negative zero, and no p-value of zero', () => {
  expect([
    formatNumber(-1234.5, 'fixed', 1),
    formatNumber(-0.001, 'fixed', 2),
    formatNumber(2e-5, 'p-value'),
    formatNumber(0.256, 'percent'),
    formatNumber(NaN),
  ]).toEqual(['−1,234.5', '0.00', '< 0.001', '25.6%', '–']);
});

test('a column keeps one precision, which shows small numbers too', () => {
  const { rows, columns } = formatTable({
    id: 'table',
    title: '',
    columns: [{ label: 'Name' }, { label: 'Large' }, { label: 'Small' }],
    rows: [
      ['a', 12.3456, 0.00512],
      ['b', { value: 0.5, standardError: 0.25 }, null],
    ],
  });
  expect(rows.map((row) => row.map(({ text, beneath }) => text + beneath))).toEqual([
    ['a', '12.35', '0.00512'],
    ['b', '0.50(0.25)', '–'],
  ]);
  expect(columns.map(({ align }) => align)).toEqual(['left', 'right', 'right']);
});

test('horizons and commands read as people write them', () => {
  expect(formatRanges([1, 2, 3, 4, 7, 8, 12])).toBe('1 to 4, 7, 8 and 12');
  expect(formatCommandLine(['run', '--data', "Ann's data"])).toBe("hindcast run --data 'Ann'\\''s data'");
});

test('a tiny number keeps its digits, alone or beside larger ones, but rounding error prints as zero', () => {
  const formatColumn = (cells: any[], decimals?: number) =>
    formatTable({
      id: 'table',
      title: '',
      columns: [{ label: '', decimals }],
      rows: cells.map((cell) => [cell]),
    }).rows.map(([{ text, beneath }]) => text + beneath);

  expect([formatNumber(2.04e-12), formatNumber(-2.04e-12), formatNumber(0)]).toEqual(['2.04e-12', '−2.04e-12', '0']);
  expect(formatColumn([1.5, { value: 2.04e-12, standardError: 3e-13 }, 1e-17, 2.5])).toEqual([
    '1.500',
    '2.04e-12(3.00e-13)',
    '0.000',
    '2.500',
  ]);
  expect(formatColumn([1.5, 2.04e-12], 1)).toEqual(['1.5', '0.0']);
});
