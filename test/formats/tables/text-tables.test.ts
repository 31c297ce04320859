import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import type { ImportSettings } from '../../../src-main/contract/import-settings.ts';
import { readWithPreview } from '../../../src-main/formats/read-dataset.ts';
import { decodeText } from '../../../src-main/formats/text.ts';
import { expandLines, getImportFailure, toNamedBytes, importContent } from '../support.ts';

const two = 'date,x / 2020Q1,1 / 2020Q2,2';
const pair = 'date,A,B / 2020,1,3 / 2021,2,4';

/** The quirk, the file, what it must give, and what the notes must say. */
// prettier-ignore
const cases: [string, string, string, RegExp?][] = [
  ['a plain table has no notes', two, two, /^$/],
  ['code rows, and quarters dated by their last month', 'sasdate,x / factors,1 / transform,5 / 3/1/2020,1 / 6/1/2020,2', two, /month first/],
  ['an unknown code', 'date,x / transform,9 / 2020Q1,1 / 2020Q2,2', two, /no transformation was set for "9"/],
  ['gaps and ragged edges', 'date,x,y / 2020-01,,1 / 2020-03,2', 'date,x,y / 2020-01,,1 / 2020-02,, / 2020-03,2,', /shorter than the header[^]*skip 1 month/],
  ['titles, empty rows and footnotes', 'GDP, real /  / date,x / 2020Q1,1 / , / 2020Q2,2 / Source: ours, 2024', two, /line 1[^]*line 7/],
  ['newest first', 'date,x / 2020Q2,2 / 2020Q1,1', two],
  ['an empty first column and a separator at the end', ',date,x, / ,2020Q1,1, / ,2020Q2,2,', two],
  ['descriptions beneath the header, and flags', '"";x;x_FLAGS / Decimals;4; / Updated;14.04.2022; / 2020-Q1;1,0;new / 2020-Q2;2,0;', two, /status flags/],
  ['a total', 'date,x / 2020Q1,1 / 2020Q2,2 / Total,3', two, /"Total, 3"/],
  ['a total beneath an undated table', 'who,x / a,1 / b,2 / Total,3', 'who,x / a,1 / b,2', /"Total, 3"/],
  ['units beneath an undated header', 'a,b / (kg),% / 1,2', 'a,b / 1,2', /line 2/],
  ['a repeated header', 'date,x / 2020Q1,1 / date,x / 2020Q2,2', two, /line 3/],
  ['stacked tables', 'Quarterly / ,x / 2020Q1,1 / 2020Q2,2 /  / Annual / ,x / 2020,3', two, /Of 2 tables, number 1/],
  ['mixed frequencies', 'Title,x / 2020,9 / 2020 Q1,1 / 2020 Q2,2', two, /1 annual date left out/],
  ['the dates twice', 'DATE,TIME PERIOD,x / 2020-03-31,2020Q1,1 / 2020-06-30,2020Q2,2', two, /repeats the dates/],
  ['the dates last', 'x,date / 1,2020Q1 / 2,2020Q2', two],
  ['year and quarter columns', 'YEAR,QUARTER,x / 2020,1,1 / ,2,2', two],
  ['year and period columns', 'Year,Period,x / 2020,M01,1 / 2020,M02,2', 'date,x / 2020-01,1 / 2020-02,2'],
  ['a column for each quarter', 'Year,Q1,Q2,Q3,Q4 / 2020,1,2,3,', 'date,data / 2020Q1,1 / 2020Q2,2 / 2020Q3,3 / 2020Q4,', /one quarterly series/],
  ['numbers as names', 'date,1,10 / 2020,1,3 / 2021,2,4', 'date,1,10 / 2020,1,3 / 2021,2,4'],
  ['a header of two lines', ',A,,B, / date,p,q,p,q / 2020,1,2,3,4', 'date,A_p,A_q,B_p,B_q / 2020,1,2,3,4'],
  ['no header', '2020Q1,1 / 2020Q2,2', 'date,column2 / 2020Q1,1 / 2020Q2,2', /numbered/],
  ['a series named only by its file', 'DATE,VALUE / 2020,1', 'date,data / 2020,1', /after the file/],
  ['a long table', 'updated,geo,TIME_PERIOD,OBS_VALUE,DECIMALS / 10/07/25,A,2020,1,0 / 10/07/25,A,2021,2,0 / 10/07/25,B,2020,3,1 / 10/07/25,B,2021,4,1', pair, /by "geo"/],
  ['a panel', 'geo,year,p,q / A,2020,1,5 / A,2021,2,6 / B,2020,3,7 / B,2021,4,8', 'date,A_p,B_p,A_q,B_q / 2020,1,3,5,7 / 2021,2,4,6,8'],
  ['several forecasts a quarter', 'DATE,x / 1967.1,1 / 1967.1,2 / 1967.2,3 / 1967.2,4', 'DATE,x / 1967.1,1 / 1967.1,2 / 1967.2,3 / 1967.2,4', /Dates repeat/],
  ['records of which one lacks a date', 'x,born / 1,1950-01-31 / 2, / 3,1961-05-17', 'x,born / 1,1950-01-31 / 2, / 3,1961-05-17', /Line 3 has no date/],
  ['years across', 'Source,ours, /  / Updated,2016-11-17, /  / Name,Code,2020,2021, / A,a,1,2, / B,b,3,4,', pair, /across/],
  ['packed keys, colons and flags', 'freq,geo\\TIME\t2020 \t2021  / A,A\t1 p\t2  / A,B\t: c\t4 be', 'date,A,B / 2020,1, / 2021,2,4', /Flags/],
  ['years over quarters', ',2020,,2021 / ,Q3,Q4,Q1 / x,1,2,3 / y,4,5,6', 'date,x,y / 2020Q3,1,4 / 2020Q4,2,5 / 2021Q1,3,6'],
  ['dates both down and across', 'date,2020Q3,2020Q4 / 2020Q1,1,3 / 2020Q2,2,4', 'date,2020Q3,2020Q4 / 2020Q1,1,3 / 2020Q2,2,4'],
  ['announced codes', 'Missing data are shown as -99.99 or -999. /  / ,x / 202001, -99.99 / 202002, -999.00 / 202003, -9', 'date,x / 2020-01, / 2020-02, / 2020-03,-9', /As the file says/],
  ['a code that is not announced', 'x / -999 / 1', 'x / -999 / 1', /kept as a number/],
  ['spreadsheet errors', 'x,y / #DIV/0!,1 / 2,3', 'x,y / ,1 / 2,3', /Spreadsheet errors/],
  ['a declared separator', 'sep=| / date|x / 2020Q1|1 / 2020Q2|2', two],
  ['aligned columns', 'date     x / 2020Q1   1 / 2020Q2   2', two],
  ["R's row names", '"a" "b" / "1" 1.5 2 / "2" 3 4', 'column1,a,b / 1,1.5,2 / 2,3,4', /one cell short/],
  ['one column of decimal commas', 'x / 1850,5 / 1900,25', 'x / 1850.5 / 1900.25'],
  ['one column that starts with a gap', 'x / NA / 1', 'x /  / 1'],
  ['an empty line among undated rows', 'x,y / 1,2 / , / 3,4', 'x,y / 1,2 / 3,4', /1 empty line/],
  ['Namibia', 'geo,x / NA,1 / DE,2 / FR,3 / US,4', 'geo,x / NA,1 / DE,2 / FR,3 / US,4'],
  ['quotes, zero bytes and loose accents', 'who,x / "a, ""b""",1 / Zoe\u0308\0\0\0\0,2', 'who,x / "a, ""b""",1 / Zo\u00eb,2'],
  ['two-digit years across a century', 'date,x / 31 Dec 99,1 / 03 Jan 00,2', 'date,x / 1999-12-31,1 / 2000-01-03,2', /1999 to 2000/],
  ['two-digit years long ago', 'date,x / 30-Jun-47,1 / 15-Mar-24,2 / 01-Jan-85,3 / 09-Jan-05,4 / 09-Jan-65,5', 'date,x / 1947-06-30,1 / 1965-01-09,5 / 1985-01-01,3 / 2005-01-09,4 / 2024-03-15,2', /1947 to 2024/],
  ['weeks', 'date,x / 2020-01-03,1 / 2020-01-10,2', 'date,x / 2020-01-03,1 / 2020-01-10,2', /weekly/],
];

describe.each(cases)('%s', (_, text, expected, notes) => {
  test('is read', async () => {
    const found = await importContent(expandLines(text));
    expect(found.csv).toBe(expected);
    if (notes) expect(found.notes).toMatch(notes);
  });

  test('is read alike under the settings that its preview shows', async () => {
    const { settings } = (await readWithPreview(toNamedBytes(expandLines(text)))).preview;
    expect((await importContent(expandLines(text), settings)).csv).toBe(expected);
  });
});

// prettier-ignore
test.each([
  ['2019Q4 2020Q1', ['2019:Q4|2020:Q1', 'Q4 2019|Q1 2020', '4Q19|1Q20', '2019-IV|2020-I', '2019T4|2020T1', '20194|20201', '2019.4|2020.1', '2019.75|2020', '2019:4|2020:1', '2019-10-01|2020-01-01', '31/12/2019|31/03/2020', '43739|43831']],
  ['2019-12 2020-01', ['2019M12|2020M1', '2019:12|2020:01', '201912|202001', '2019.12|2020.01', '2019 DEC|2020 JAN', '2019Dec|2020Jan', 'Dec-19|Jan-20', 'Dezember 2019|janv. 2020', '12/2019|01/2020', '12/1/2019|1/1/2020', '1/12/2019|1/1/2020']],
  ['2019-12-31 2020-01-02', ['20191231|20200102', '2019/12/31|2020/1/2', '31.12.2019|02.01.2020', '12/31/19|1/2/20', 'Dec 31, 2019|Jan 2, 2020', 'Tuesday, 31 December 2019|2nd January 2020', '31dec2019|02jan2020', '2019-12-31T00:00:00Z|2020-01-02 16:00']],
  ['2019 2020', ['2019|2020*', '2019-12-31|2020-12-31', '1/7/2019|1/7/2020', '2019 [YR2019]|2020 [YR2020]']],
])('%s is read in each usual spelling', async (periods, spellings) => {
  const [first, second] = periods.split(' ');
  for (const spelling of spellings) {
    const [a, b] = spelling.split('|');
    expect((await importContent(`date\tx\n${a}\t1\n${b}\t2`)).csv, spelling).toBe(`date,x / ${first},1 / ${second},2`);
  }
});

test.each([
  '-1,234.5',
  '−1234.5',
  '(1,234.50)',
  "-1'234.5",
  '-1 234,5',
  '-1.234,5',
  '-1234,5 %',
  '-$1,234.5',
  '-1.2345E3',
  '-1234.5 (p)',
  '-1234.5*',
  '－１２３４．５',
])('%s is a number', async (text) =>
  expect((await importContent(`date\tx\n2020\t${text}`)).csv).toBe('date,x / 2020,-1234.5'),
);

test.each(['NA', 'n/a', 'NaN', '#N/A', '.', '..', '…', '-', '–', ':', 'null', 'ND'])('%s is missing', async (mark) => {
  expect((await importContent(`date,x\n2020,${mark}\n2021,1`)).csv).toBe('date,x / 2020, / 2021,1');
});

test('code rows become transformations, and text becomes categories', async () => {
  const { frame } = await importContent(
    expandLines('sasdate,x,y,regime / Transform:,5,2, / 12/1/1959,10,1,boom / 1/1/1960,20,2,bust'),
  );
  expect(frame.columns).toEqual([
    { name: 'x', transform: 'dlog', values: Float64Array.of(10, 20) },
    { name: 'y', transform: 'diff', values: Float64Array.of(1, 2) },
    { name: 'regime', levels: ['boom', 'bust'], values: Float64Array.of(0, 1) },
  ]);
});

// prettier-ignore
test.each<[string, string, number?, number?]>([
  ['', 'empty-file'],
  ['sasdate,RPI,S&P 500', 'no-table', 1],
  ['date / 2020Q1 / 2020Q2', 'no-series'],
  ['date,x / 2020Q1,1 / 2020Q2,1o / 2020Q3,3', 'not-a-number', 3, 2],
  ['date,x / 2020Q1,1.5 / 2020Q2,"2,5" / 2020Q3,3.5', 'not-a-number', 3, 2],
  ['date,x / 2020Q1,1 / 2020Q2,2k', 'not-a-number', 3, 2],
  ['date,x / 2020Q1,1 / 2020Q2,1e999', 'not-a-number', 3, 2],
  ['g,x / a,oops / b,1 / c,2', 'not-a-number', 2, 2],
  ['"two\nlines",x / a,1 / b,oops / c,2', 'not-a-number', 4, 2],
  ['geo,2020,2021 / A,1,oops / B,3,4', 'not-a-number', 2, 3],
  ['date,x / 202Q1,1 / 2020Q2,2 / 2020Q3,3', 'not-a-date', 2, 1],
  ['date,x / 2020Q1,1 / 2020Q2,2 / 2020Q5,3', 'not-a-date', 4, 1],
  ['date,x / 2021-02-28,1 / 2021-02-29,2', 'not-a-date', 3, 1],
  ['year,x / 2019,1 / 202,2 / 2021,3 / 2022,4', 'not-a-date', 3, 1],
  ['date,x / 2020Q1,1 / ,2 / 2020Q3,3', 'missing-date', 3, 1],
  ['date,x,regime / 2020Q1,1,a / 2020Q2,2,a / 2020-Q2,3,b', 'duplicate-date', 4, 1],
  ['date,x / 2020Q1,1,5 / 2020Q2,2,5', 'ragged-row', 2, 3],
  ['date,x / 2020Q1,"1 / 2020Q2,2', 'unclosed-quote', 2],
  ['date,x / 2020-12-01,1 / 13/01/2020,2 / 14/01/2020,3', 'half-converted-dates', 2, 1],
  ['<!DOCTYPE html> / <p>Not found, 404</p>', 'unsupported-format'],
])('%j is rejected as %s, with its location', async (text, code, line, column) => {
  const failure = await getImportFailure(expandLines(text));
  expect(failure).toMatchObject({ fault: 'input', code });
  expect(failure!.place).toEqual({ file: 'data.csv', line, column });
});

describe('an ambiguous file names the setting that resolves it', () => {
  test('day or month first', async () => {
    const text = expandLines('date,x / 01/02/2020,1 / 01/03/2020,2');
    expect(await getImportFailure(text)).toMatchObject({
      code: 'ambiguous-dates',
      remedy: expect.stringContaining('--date-order'),
    });
    expect((await importContent(text, { dateOrder: 'day-first' })).csv).toBe('date,x / 2020-02,1 / 2020-03,2');
    expect((await importContent(text, { dateOrder: 'month-first' })).csv).toBe('date,x / 2020-01-02,1 / 2020-01-03,2');
  });

  test.each([
    ['date,x\n2020,"1,234"', '1234', '1.234'],
    ['date;x\n2020;1.234', '1.234', '1234'],
  ])('%j', async (text, point, comma) => {
    expect(await getImportFailure(text)).toMatchObject({
      code: 'ambiguous-numbers',
      remedy: expect.stringContaining('--decimal'),
    });
    expect((await importContent(text, { decimal: 'point' })).csv).toBe(`date,x / 2020,${point}`);
    expect((await importContent(text, { decimal: 'comma' })).csv).toBe(`date,x / 2020,${comma}`);
  });
});

// prettier-ignore
test.each<[ImportSettings, string, string]>([
  [{ table: 2 }, ',x / 2020,3 / 2021,4 /  / ,x / 2020Q1,1 / 2020Q2,2', two],
  [{ range: 'C2:D4' }, 'junk / a,9,date,x,y / b,9,2020Q1,1,9 / c,9,2020Q2,2,9 / d,9,2020Q3,9,9', two],
  [{ headerRow: 2 }, 'one,two / a,b / 1,2', 'a,b / 1,2'],
  [{ headerRow: 1 }, '2019,2020 / 1,2', 'date,row1 / 2019,1 / 2020,2'],
  [{ headerRow: 0 }, 'a,1 / b,2', 'column1,column2 / a,1 / b,2'],
  [{ separator: 'comma' }, 'a;b,c / 1;2,3', 'a;b,c / 1;2,3'],
  [{ dateColumn: 'target' }, 'date,target / 2019,2020Q1 / 2018,2020Q2', 'date,date / 2020Q1,2019 / 2020Q2,2018'],
  [{ frequency: 'quarterly' }, 'date,x / 2020-02-11,1 / 2020-05-27,2', two],
  [{ frequency: 'daily' }, 'date,x / 2020-01-01,1 / 2020-02-01,2', 'date,x / 2020-01-01,1 / 2020-02-01,2'],
  [{ frequency: 'annual' }, 'date,x / 2020,9 / 2020Q1,1 / 2020Q2,2', 'date,x / 2020,9'],
  [{ frequency: 'undated' }, 'date,x / 2020Q2,1 / 2020Q2,2', 'date,x / 2020Q2,1 / 2020Q2,2'],
  [{ layout: 'long' }, 'geo,date,x / A,2020,1 / B,2020,3', 'date,A,B / 2020,1,3'],
  [{ missing: ['none yet', '-1'] }, 'x,y / none yet,-1.0 / 1,2', 'x,y / , / 1,2'],
  [{ columnTypes: { a: 'text', b: 'number', 3: 'skip' } }, 'a,b,c / 01,2,3 / 02,oops,4', 'a,b / 01,2 / 02,'],
])('%j overrides the guess', async (settings, text, expected) => {
  expect((await importContent(expandLines(text), settings)).csv).toBe(expected);
});

test.each([
  ['utf-16le', 'Zürich €'],
  ['utf-16be', 'Zürich €'],
  ['windows-1252', 'Zürich € – café'],
  ['windows-1251', 'Валовой внутренний продукт в постоянных ценах'],
  ['shift_jis', '国内総生産の実質値は、四半期ごとに公表されています'],
])('text in %s needs no byte-order mark', (encoding, comment) => {
  const text = `// ${comment}\nvar y;\n`;
  expect(decodeText(iconv.encode(text, encoding))).toBe(text);
});

test('a guessed code page is noted and can be overridden', async () => {
  const bytes = iconv.encode('date,Łódź\n2020,1', 'windows-1250');
  expect((await importContent(bytes)).notes).toContain('--encoding');
  expect((await importContent(bytes, { encoding: 'windows-1250' })).csv).toBe('date,Łódź / 2020,1');
});

test('numbers are read to the last bit, however many digits they have', async () => {
  const texts = [
    '0.1',
    '-0',
    '5.',
    '.3',
    '999999999999999',
    '0.299999999999999',
    '9007199254740993',
    '1.2345678901234567',
  ];
  const { frame } = await importContent(['x', ...texts].join('\n'));
  expect(frame.columns[0].values).toEqual(Float64Array.from(texts, Number));
});

test('UTF-8 with a stray byte is noted, and is read as UTF-8 under the encoding setting', async () => {
  const bytes = Buffer.concat([Buffer.from('city,x\nZürich,1\nOrl'), Buffer.from('éans,5', 'latin1')]);
  expect((await importContent(bytes)).notes).toContain('--encoding');
  expect((await importContent(bytes, { encoding: 'utf-8' })).csv).toBe('city,x / Zürich,1 / Orl\ufffdans,5');
});

test("a year's average among its months, as M13, is left out and noted", async () => {
  const text = 'Year,Period,cpi\n2020,M11,1\n2020,M12,2\n2020,M13,1.5\n2021,M01,3';
  expect(await importContent(text)).toMatchObject({
    csv: 'date,cpi / 2020-11,1 / 2020-12,2 / 2021-01,3',
    notes: expect.stringContaining('1 annual date left out'),
  });
  expect((await importContent(text, { frequency: 'annual' })).csv).toBe('date,cpi / 2020,1.5');
});
