import { CFB, utils, write } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import type { ImportSettings } from '../../../src-main/contract/import-settings.ts';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import { readWithPreview } from '../../../src-main/formats/read-dataset.ts';
import { expandLines, getImportFailure, toNamedBytes, readFormatFixture, importContent } from '../support.ts';

function getValue({ frequency, periods, columns }: Frame, series: string, period: string) {
  const row = periods.findIndex((other) => formatPeriod(other, frequency) === period);
  return columns.find(({ name }) => name === series)?.values[row];
}

// The fixtures are made up, each after a real download: the file, its periods and columns, then one value.
// prettier-ignore
test.each<[string, number, number, string, string, number, RegExp?]>([
  ['quarters-named-by-month.csv', 8, 1, 'output', '2019Q1', 100, /quarterly/],
  ['quarters-named-by-month.csv', 8, 1, 'output', '2020Q4', 101.5],
  ['year-month-unnamed-columns.csv', 6, 2, 'Index', '2021-02', 101.5],
  ['year-and-month-code-long.csv', 24, 6, 'value', '2022-02', 106.5],
  ['year-once-with-flag-columns.csv', 5, 2, 'Index', '2021-12', 104.5, /status flags/],
  ['norwegian-months-across.csv', 96, 1, 'norwegian-months-across', '2015-03', 62],
  ['chart-sheet-first.xls', 8, 1, 'price', '2020Q1', 10.5, /sheet "Data"/],
  ['unit-row-under-dates.csv', 4, 3, 'All goods', '2023-01', 130.1],
  ['numbered-footnotes.csv', 4, 3, 'All goods', '2023-01', 130.1],
  ['repeated-row-labels.csv', 5, 6, 'Exports_Goods', '2022Q1', 30],
  ['repeated-row-labels.csv', 5, 6, 'Imports_Goods', '2022Q1', 45],
  ['five-dots-missing.csv', 4, 3, 'Output', '1930', -8.5],
  ['five-dots-missing.csv', 4, 3, 'Stocks', '1930', NaN],
  ['half-years-among-months.txt', 6, 1, 'AAA', '2020-03', 100.5, /2 half-yearly dates .* left out/],
  ['builtin-format-31.xlsx', 5, 1, 'cpi', '2020-01', 100.5],
  ['sdmx-numeric-dimension.csv', 3, 3, '010000', '2019', 19.75],
  ['sdmx-namibia.csv', 3, 3, 'NA', '2019', 19.25],
  ['sdmx2-delete.csv', 4, 5, 'OBS_VALUE', '2020Q3', NaN, /ACTION/],
  ['sdmx-unit-mult.csv', 4, 5, 'OBS_VALUE', '2020Q3', 870_500, /UNIT_MULT=6/],
  ['datenum.mat', 5, 1, 'y', '2020Q2', 2.5, /datenum/],
  ['half-years.dta', 11, 1, 'y', '2020Q3', 2.5, /half-year/],
  ['cp1250.csv', 3, 2, 'Spotřeba domácností', '2020Q1', 1.5],
])('%s has %i periods of %i columns, and %s in %s is %d', async (name, rowCount, columnCount, series, period, expected, note) => {
  const { frame, notes } = await importContent(readFormatFixture(name));
  expect([frame.periods.length, frame.columns.length]).toEqual([rowCount, columnCount]);
  expect(getValue(frame, series, period)).toBe(expected);
  if (note) expect(notes).toMatch(note);
});

describe('a dash', () => {
  const change = 'Veränderung zum Vormonat';

  test('beside dots is ambiguous until the dash setting is given', async () => {
    const file = readFormatFixture('dash-means-zero.csv');
    expect(await getImportFailure(file)).toMatchObject({
      code: 'ambiguous-dash',
      remedy: expect.stringContaining('--dash'),
      place: { line: 4, column: 4 },
    });
    const { frame } = await importContent(file, { dash: 'zero' });
    expect([getValue(frame, change, '2021-03'), getValue(frame, change, '2021-06')]).toEqual([0, NaN]);
    expect(getValue((await importContent(file, { dash: 'missing' })).frame, change, '2021-03')).toBe(NaN);
  });

  test('among signed changes is ambiguous', async () => {
    expect(await getImportFailure(expandLines('year;x / 2020;+0,4 / 2021;- / 2022;-0,1'))).toMatchObject({
      code: 'ambiguous-dash',
    });
  });
});

const sdmx2 = 'STRUCTURE,STRUCTURE_ID,ACTION,GEO,TIME_PERIOD,OBS_VALUE,OBS_STATUS';
const twoAreas = 'date,DE,FR / 2020,1,3 / 2021,2,4';

/** The layout, the file, and the expected table. */
// prettier-ignore
const layouts: [string, string, string][] = [
  ['quarters named by their middle month', 'date,x / Feb-2020,1 / May-2020,2 / Nov-2020,3', 'date,x / 2020Q1,1 / 2020Q2,2 / 2020Q3, / 2020Q4,3'],
  ['years named by a month', 'date,x / Jun-2019,1 / Jun-2020,2 / Jun-2021,3', 'date,x / 2019,1 / 2020,2 / 2021,3'],
  ['two months, too few to show a spacing', 'date,x / 2020-01,1 / 2020-04,2', 'date,x / 2020-01,1 / 2020-02, / 2020-03, / 2020-04,2'],
  ['fiscal years that look like months', 'year,x / 2008-09,1 / 2009-10,2 / 2010-11,3 / 2011-12,4', 'date,x / 2008,1 / 2009,2 / 2010,3 / 2011,4'],
  ['fiscal years over a century', 'FY,x / 1998/99,1 / 1999/2000,2 / 2000/01,3', 'date,x / 1998,1 / 1999,2 / 2000,3'],
  ['fiscal years across', 'item,2011-12,2012-13,2013–14 / x,1,2,3', 'date,x / 2011,1 / 2012,2 / 2013,3'],
  ['months of which one looks like a fiscal year', 'date,x / 2008-09,1 / 2008-10,2', 'date,x / 2008-09,1 / 2008-10,2'],
  ['half-years', 'date,x / 2020-S1,1 / 2020-S2,2', 'date,x / 2020Q1,1 / 2020Q2, / 2020Q3,2'],
  ['metadata rows above quarters', 'G1 PRICES,, / Title,CPI,CPI / Frequency,Quarterly,Quarterly / Units,Index,Per cent /  /  / Source,ABS,ABS / Publication date,29-Jan-2020,29-Jan-2020 / Series ID,GA,GB / Jun-2019,1, / Sep-2019,2,5 / Dec-2019,3,6', 'date,GA,GB / 2019Q2,1, / 2019Q3,2,5 / 2019Q4,3,6'],
  ['Czech months', 'date,x / říjen 2020,1 / listopad 2020,2', 'date,x / 2020-10,1 / 2020-11,2'],
  ['Croatian months', 'date,x / listopad 2020,1 / studeni 2020,2', 'date,x / 2020-10,1 / 2020-11,2'],
  ['Polish months within dates', 'date,x / 30 września 2020,1 / 1 października 2020,2', 'date,x / 2020-09-30,1 / 2020-10-01,2'],
  ['Finnish months beside years', ';;x / 2020;marraskuu;1 / ;joulukuu;2', 'date,x / 2020-11,1 / 2020-12,2'],
  ['a year written once above many months, with a footer', 'Tabelle: 61111-0002 / Preise;;; / ;;Index;Rate / ;;2020=100;in (%) / 2020;Oktober;1,5;. / ;November;2,5;+0,1 / ;Dezember;3,5;+0,2 / 2021;Januar;4,5;-0,3 / ;Februar;...;... / __________ / © Amt, 2021 / Stand: 13.02.2021', 'date,Index,Rate / 2020-10,1.5, / 2020-11,2.5,0.1 / 2020-12,3.5,0.2 / 2021-01,4.5,-0.3'],
  ['worded quarters beside years', ';;x / 2020;3. Quartal;1 / 2020;4. Quartal;2 / 2021;1. Quartal;3', 'date,x / 2020Q3,1 / 2020Q4,2 / 2021Q1,3'],
  ['years over worded quarters', ';2020;;2021 / ;3. Quartal;4. Quartal;1. Quartal / x;1;2;3 / y;4;5;6', 'date,x,y / 2020Q3,1,4 / 2020Q4,2,5 / 2021Q1,3,6'],
  ['years over months', 'Preise;;; / Zweck;2020;2020;2021 / ;November;Dezember;Januar / x;1;2;3 / y;4;5;6', 'date,x,y / 2020-11,1,4 / 2020-12,2,5 / 2021-01,3,6'],
  ['an unordered flat file of quarters, with quality flags', 'code;time;a_code;a_label;value;name;value_q / 81000;2020;QUART2;2. Quartal;2;x;p / 81000;2020;QUART1;1. Quartal;3;y;e / 81000;2020;QUART1;1. Quartal;1;x;e / 81000;2020;QUART2;2. Quartal;4;y;e', 'date,x,y / 2020Q1,1,3 / 2020Q2,2,4'],
  ['quartiles, which are not quarters', 'year,group,x / 2020,Q1,1 / 2020,Q2,3 / 2021,Q1,2 / 2021,Q2,4', 'date,Q1,Q2 / 2020,1,3 / 2021,2,4'],
  ['a long table with a status column', 'REF_DATE,GEO,UOM_ID,VALUE,STATUS,SYMBOL / 2020,DE,17,1,A, / 2021,DE,17,2,E,p / 2020,FR,17,3,, / 2021,FR,17,4,,r', twoAreas],
  ['suppressed and flagged values', 'Item,2020,2021 / ,Dollars, / a,1.5E,x / b,(D),2 / c,3,4', 'date,a,b,c / 2020,1.5,,3 / 2021,,2,4'],
  ['section headings and notes among numbered lines', 'Line,,2022,2022 / Line,,Q1,Q2 / 1,GDP,1,2 / ,Addendum:,, / 2,GNP,3,4 / Legend,,, / "1. Includes rent, as of 2020."', 'date,GDP,GNP / 2022Q1,1,3 / 2022Q2,2,4'],
  ['labels repeated at two depths', 'Item,2020,2021 / A,1,1 /   Goods,2,2 /     Oil,3,3 /   Rest,4,4 / B,5,5 /   Goods,6,6 /     Oil,7,7', 'date,A,A_Goods,A_Goods_Oil,Rest,B,B_Goods,B_Goods_Oil / 2020,1,2,3,4,5,6,7 / 2021,1,2,3,4,5,6,7'],
  ['repeated labels without indentation', 'Item,2020,2021 / Goods,1,2 / Goods,3,4', 'date,Goods,Goods_2 / 2020,1,3 / 2021,2,4'],
  ['an outer label written once', 'Flow,Item,2020,2021 / Out,a,1,1 / ,b,2,2 / In,a,3,3 / ,b,4,4', 'date,Out_a,Out_b,In_a,In_b / 2020,1,2,3,4 / 2021,1,2,3,4'],
  ['a repeated column name', 'date,x,x,x_2 / 2020,1,2,3', 'date,x,x_3,x_2 / 2020,1,2,3'],
  ['a repeated name that a distant header line completes', 'date,GDP,GDP / Type,real,real / Area,DE,FR / 2020,1,3 / 2021,2,4', 'date,GDP_DE,GDP_FR / 2020,1,3 / 2021,2,4'],
  ['a repeated name in an undated table', 'x,x / 1,2', 'x,x_2 / 1,2'],
  ['a legend that says that a dash is zero', 'year,x / 2020,- / 2021,.. / 2022,3 /  / Symbols: - = nil; .. = not available', 'date,x / 2020,0 / 2021, / 2022,3'],
  ['SDMX headings with labels', 'DATAFLOW,GEO: Area,TIME_PERIOD: Period,OBS_VALUE,UNIT_MULT: Multiplier / F,DE,2020,1,3: Thousands / F,DE,2021,0.002,6: Millions / F,FR,2020,3,6: Millions / F,FR,2021,4,6: Millions', twoAreas],
  ['SDMX columns renamed and reordered', 'unit mult,obs value,time_period,geo,freq / 0,1,2020,DE,A / 3,0.002,2021,DE,A / 0,3,2020,FR,A / 0,4,2021,FR,A', twoAreas],
  ['flags beneath units that are plain words', ';;Firmen;;Umsatz; / ;;Anzahl;Anzahl;EUR;EUR / 2021;Mai;1;e;2;e / ;Juni;3;e;4;p', 'date,Firmen,Umsatz / 2021-05,1,2 / 2021-06,3,4'],
  ['SDMX attributes that change over time', 'DATAFLOW,GEO,TIME_PERIOD,OBS_VALUE,DECIMALS,COMMENT / F,DE,2020,1,0,old / F,DE,2021,2,1,new / F,FR,2020,3,0, / F,FR,2021,4,0,new', twoAreas],
  ['SDMX actions in order', `${sdmx2} / d,F,M,DE,2020,9, / d,F,M,IT,2020,9, / d,F,M,FR,2019,9, / d,F,D,IT,,, / d,F,D,,2019,-, / d,F,R,DE,2020,1, / d,F,M,DE,2021,2,P / d,F,D,DE,2021,,- / d,F,M,FR,2020,3, / d,F,M,FR,2020,,E / d,F,D,FR,2021,, / d,F,M,FR,2021,4, / d,F,M,FR,,,A`, twoAreas],
];

test.each(layouts)('reads %s, also under the settings that its preview shows', async (_, text, expected) => {
  expect((await importContent(expandLines(text))).csv).toBe(expected);
  const { preview } = await readWithPreview(toNamedBytes(expandLines(text)));
  expect((await importContent(expandLines(text), preview.settings)).csv).toBe(expected);
});

// prettier-ignore
test.each<[ImportSettings, string, string]>([
  [{ frequency: 'monthly' }, 'date,x / 2020-03,1 / 2020-06,2 / 2020-09,3', 'date,x / 2020-03,1 / 2020-04, / 2020-05, / 2020-06,2 / 2020-07, / 2020-08, / 2020-09,3'],
  [{ columnTypes: { gone: 'skip' } }, 'date,x / 2020,1', 'date,x / 2020,1'],
])('%j is honoured', async (settings, text, expected) => {
  expect((await importContent(expandLines(text), settings)).csv).toBe(expected);
});

test('a mistyped month is not taken for a fiscal year', async () => {
  expect(await getImportFailure(expandLines('date,x / 2012-11,1 / 2012-12,2 / 2012-13,3'))).toMatchObject({
    code: 'not-a-date',
  });
});

test('a repeated column name is noted', async () => {
  expect((await importContent('date,x,x\n2020,1,2')).notes).toContain('told apart as "x_2"');
});

// ECMA-376 part 1, 18.8.30: the identifiers that are dates in at least one locale.
test.each([
  14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 75, 81,
])('built-in number format %i is a date', async (id) => {
  const archive = CFB.read(readFormatFixture('builtin-format-31.xlsx').bytes, { type: 'buffer' });
  const styles = CFB.find(archive, 'styles.xml');
  styles.content = Buffer.from(Buffer.from(styles.content).toString().replace('"31"', `"${id}"`));
  const { csv } = await importContent(Buffer.from(CFB.write(archive, { fileType: 'zip', type: 'buffer' })));
  expect(csv).toMatch(/^date,cpi \/ 2020-01,100.5 \/ 2020-02,101.5/);
});

test('the percentCells setting gives per cent cells as stored', async () => {
  const sheet = utils.aoa_to_sheet([['share'], [{ t: 'n', v: 0.025, z: '0.0%' }]]);
  const bytes = write(utils.book_new(sheet), { type: 'buffer', bookType: 'xlsx' });
  expect((await importContent(bytes, { percentCells: 'stored' })).csv).toBe('share / 0.025');
});
