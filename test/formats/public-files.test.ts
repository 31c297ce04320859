/** Downloads as publishers serve them. The values were read from the files with openpyxl, pandas, PyArrow, SciPy or by eye. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { ImportSettings } from '../../src-main/contract/import-settings.ts';
import { readDataset } from '../../src-main/formats/read-dataset.ts';
import { formatRowPeriod } from '../../src-main/series/frame.ts';
import { getCellValue } from '../../src-main/series/join.ts';
import { formatVintageSpan } from '../../src-main/formats/vintages/vintage-frame.ts';
import { parseDate } from '../../src-main/series/calendar.ts';
import { getFrameAsOf } from '../../src-main/series/vintages.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { getImportFailure } from './support.ts';

const readPublicFile = (path: string) => ({
  name: basename(path),
  bytes: readFileSync(getSharedPath(`data/public/${path}`)),
});

/** The file; its first and last period and number of columns; the start of a column's name, a period and the value there. */
// prettier-ignore
const expectedValues: [string, string, string, string, number, ImportSettings?][] = [
  ['philadelphia-fed/OPHQvQd.xlsx', '1947Q1 2023Q4 1', 'OPH', '2023Q4', 111.92],
  ['philadelphia-fed/PCONXQvQd.xlsx', '1959Q1 2023Q4 1', 'PCONX', '2023Q4', 120.131],
  ['philadelphia-fed/PQvQd.xlsx', '1947Q1 2024Q1 1', 'P', '2024Q1', 124.24],
  ['philadelphia-fed/RCONQvQd.xlsx', '1947Q1 2023Q4 1', 'RCON', '2023Q4', 15569.8],
  ['philadelphia-fed/ROUTPUTQvQd.xlsx', '1947Q1 2024Q1 1', 'ROUTPUT', '2024Q1', 22768.9],
  ['philadelphia-fed/ULCQvQd.xlsx', '1947Q1 2023Q4 1', 'ULC', '2023Q4', 119.65],
  ['philadelphia-fed/cpiQvMd.xlsx', '1947-01 2024-01 1', 'CPI', '2024-01', 309.685],
  ['philadelphia-fed/employMvMd.xlsx', '1939-01 2024-02 1', 'EMPLOY', '2024-02', 157808],
  ['philadelphia-fed/hMvMd.xlsx', '1964-01 2024-02 1', 'H', '2024-02', 123.4],
  ['philadelphia-fed/nconQvQd.xlsx', '1947Q1 2023Q4 1', 'NCON', '2023Q4', 18888.1],
  ['philadelphia-fed/pconQvQd.xlsx', '1947Q1 2023Q4 1', 'PCON', '2023Q4', 121.3124],
  ['philadelphia-fed/popMvMd.xlsx', '1948-01 2024-02 1', 'POP', '2024-02', 267711],
  ['philadelphia-fed/rinvbfQvQd.xlsx', '1947Q1 2023Q4 1', 'rinvbf', '2023Q4', 3300.3],
  ['philadelphia-fed/rinvresidQvQd.xlsx', '1947Q1 2023Q4 1', 'rinvresid', '2023Q4', 740.8],
  ['philadelphia-fed/rucQvMd.xlsx', '1948-01 2024-01 1', 'RUC', '2024-01', 3.7],
  ['philadelphia-fed/routput_first_second_third.xlsx', '1965Q3 2017Q4 4', 'First', '1965Q3', 5.2206],
  ['alfred/GDPC1_2_Vintages_Starting_1991_12_04.txt', '1947Q1 2020Q4 1', 'GDPC1', '2020Q4', 18780.325],
  ['alfred/obs._by_real-time_period.csv', '1929 2024 1', 'GNPCA', '1929', 1202.659],
  ['alfred/GDPCTPI_2.xls', '1959Q3 1995Q4 1', 'GDPCTPI', '1995Q4', 108.5],
  ['fred-md-qd/FRED-QD.csv', '1959Q1 2025Q2 245', 'GDPC1', '2025Q2', 23770.976],
  ['fred-md-qd/2024-03.csv', '1959-01 2024-02 126', 'RPI', '1959-02', 2593.596],
  ['goyal-welch/PredictorData2019.xlsx', '1871-01 2019-12 17', 'Index', '1871-02', 4.5],
  ['goyal-welch/PredictorData2019.xlsx', '1871Q1 2019Q4 21', 'Index', '1871Q2', 4.82, { sheet: 'Quarterly' }],
  ['goyal-welch/yearlyData2009.csv', '1871 2009 19', 'price', '2009', 1115.1],
  ['fama-french/10_Portfolios_Prior_12_2.CSV', '1927-01 2020-06 10', 'Hi PRIOR', '1927-02', 6.97],
  ['fama-french/F-F_Research_Data_5_Factors_2x3.CSV', '1963-07 2020-06 6', 'Mkt-RF', '1963-07', -0.39],
  ['fama-french/F-F_Research_Data_5_Factors_2x3.CSV', '1964 2019 6', 'Mkt-RF', '2019', 28.28, { table: 2 }],
  ['stocks/GSPC.csv', '1927-12-30 2020-09-25 6', 'Adj Close', '2020-09-25', 3298.459961],
  ['stocks/BAC.csv', '1973-02-21 2020-11-27 6', 'Adj Close', '2020-11-27', 28.99],
  ['stocks/C.csv', '1977-01-03 2020-11-27 6', 'Adj Close', '2020-11-27', 56.669998],
  ['stocks/JPM.csv', '1980-03-17 2020-11-27 6', 'Adj Close', '2020-11-27', 121.220001],
  ['stocks/WFC.csv', '1972-06-01 2020-11-27 6', 'Adj Close', '2020-11-27', 28.459999],
  ['stocks/Snp500_dataset.csv', '2000-01-03 2021-12-30 16', '^GSPC', '2021-12-30', 4778.72998],
  ['micro/jtpa.dta', '1 11204 26', 'earnings', '2', 4984],
  ['forecasts/mean_RGDP_level.xlsx', '1968Q4 2024Q2 10', 'RGDP1', '2024Q2', 22768.896],
  ['forecasts/mean_PGDP_level.xlsx', '1968Q4 2024Q2 8', 'PGDPB', '2024Q2', 128.277],
  ['forecasts/GBweb_Row_Format.xlsx', '1 466 16', 'UNEMPF0', '2', 4],
  ['forecasts/WEOforecasts_prefilter.parquet', '1 168420 22', 'prediction', '2', 2.6385540769607],
  ['forecasts/weodat.csv', '1 1960 11', 'prediction', '1', 1.59789006371132],
  ['exports/DGS5.csv', '1962-01-02 2025-05-22 1', 'DGS5', '2025-05-22', 4.11],
  ['exports/UNRATE.csv', '1948-01 2024-04 1', 'UNRATE', '1948-02', 3.8],
  ['exports/DGS10.xls', '1962Q1 2024Q1 1', 'DGS10', '1962Q2', 3.875714285714286],
  ['exports/ecb_hicp.csv', '1997-01 2025-06 1', 'HICP', '1997-02', 1.8],
  ['exports/ECB Data Portal_20251125214629.csv', '1999Q1 2025Q2 31', 'Loans granted to households, ratio of GDP (QSA.Q.N.AT', '2025Q2', 42.26],
  ['exports/estat_irt_lt_mcby_m.tsv', '1980-01 2025-10 30', 'DE', '1980-01', 8.06],
  ['exports/estat_namq_10_gdp.csv', '2001Q1 2025Q1 37', 'Germany', '2020Q2', 95.961],
  ['exports/estat_ei_na_q_vtg_filtered_en.csv.gz', '1995Q1 2024Q4 1', 'EA', '2024Q4', 2627806.4],
  ['exports/estat_ei_na_q_vtg_filtered_en.csv.gz', '1 15732 21', 'OBS_VALUE', '2', 1703432.3, { vintages: 'none' }],
  ['exports/BBEX3.D.USD.EUR.BB.AC.000.csv', '1999-01-01 2022-04-14 1', 'BBEX3', '1999-01-04', 1.1789],
  ['exports/ons_inflation_20260414.csv', '1989-01 2026-02 1', 'CPIH', '2026-02', 3.2],
  ['exports/ons_inflation_20260414.csv', '1989 2025 1', 'CPIH', '1990', 8, { frequency: 'annual' }],
  ['exports/Bank of England  Database.csv', '2016-01-04 2026-01-12 2', 'Spot exchange rate, US', '2026-01-09', 1.3419],
  ['exports/API_NY.GDP.MKTP.KD.ZG_DS2_en_csv_v2.csv', '1960 2016 264', 'Germany', '2009', -5.61886043465857],
  ['smets-wouters/usmodel_data.mat', '1 230 7', 'dy', '230', 0.6143868479942967],
  ['derived/sw-observables-by-vintage.csv', '1 19329 9', 'dy', '1', 1.93557, { vintages: 'none' }],
  ['derived/GDPC1-by-real-time-period.csv', '1947Q1 2020Q4 1', 'GDPC1', '2020Q4', 18780.325],
  ['derived/GDPC1-by-real-time-period.csv', '1 3435 4', 'GDPC1', '2', 1402.5, { vintages: 'none' }],
  ['derived/weo-forecasts-all-countries.csv', '1 50548 11', 'prediction', '50548', 23.6453],
  ['derived/dataCar.csv', '1 67856 11', 'claimcst0', '67855', 7646.769989],
];

/** The vintages of a file; then a date, a period, and its value as of that date. */
// prettier-ignore
const vintages: Record<string, [string, string, string, number] | undefined> = {
  'philadelphia-fed/ROUTPUTQvQd.xlsx': ['235 vintages, 1965Q4 to 2024Q2', '2008Q4', '2008Q3', 11720],
  'philadelphia-fed/PQvQd.xlsx': ['235 vintages, 1965Q4 to 2024Q2', '1996Q2', '1995Q4', 108.5],
  'philadelphia-fed/cpiQvMd.xlsx': ['119 vintages, 1994Q3 to 2024Q1', '2024Q1', '2024-01', 309.685],
  'philadelphia-fed/employMvMd.xlsx': ['712 vintages, 1964-12 to 2024-03', '2024-03', '2024-02', 157808],
  'alfred/GDPC1_2_Vintages_Starting_1991_12_04.txt': ['352 vintages, 1991-12-04 to 2021-01-28', '2009Q1', '2008Q4', 11599.4],
  'derived/GDPC1-by-real-time-period.csv': ['352 vintages, 1991-12-04 to 2021-01-28', '2009-02-27', '2008Q4', 11525],
  'exports/estat_ei_na_q_vtg_filtered_en.csv.gz': ['156 vintages, 2014-10-17 to 2025-04-16', '2020Q3', '2020Q2', 2098067.9],
};
const unsupportedPaths = ['micro/dataCar.rda'];

describe.skipIf(!hasShared)('real downloads', () => {
  test.each(expectedValues)('%s, %s', { timeout: 60_000 }, async (path, shape, name, period, value, settings = {}) => {
    const { frame } = await readDataset(readPublicFile(path), settings);
    const labels = Array.from(frame.periods, (_, row) => formatRowPeriod(frame, row));
    expect(`${labels[0]} ${labels.at(-1)} ${frame.columns.length}`).toBe(shape);
    const column = frame.columns.find((candidate) => candidate.name.startsWith(name))!;
    expect(getCellValue(column, labels.indexOf(period))).toBe(value);
    if (!vintages[path] || settings.vintages === 'none') return;
    const [span, date, then, expected] = vintages[path];
    expect(formatVintageSpan(frame)).toBe(span);
    const view = getFrameAsOf(frame, parseDate(date));
    expect(view.columns[0].values[view.periods.indexOf(parseDate(then).period)]).toBe(expected);
  });

  test("ALFRED's wide and long layouts give the same vintages", async () => {
    const paths = ['alfred/GDPC1_2_Vintages_Starting_1991_12_04.txt', 'derived/GDPC1-by-real-time-period.csv'];
    const [wide, long] = await Promise.all(paths.map((path) => readDataset(readPublicFile(path))));
    expect(long.frame).toEqual(wide.frame);
  });

  test.each(unsupportedPaths)('%s is rejected with advice', async (path) => {
    expect(await getImportFailure(readPublicFile(path))).toMatchObject({
      code: 'unsupported-format',
      remedy: expect.stringContaining('write.csv'),
    });
  });

  test('no file of these publishers is left untested', () => {
    const paths = readdirSync(getSharedPath('data/public'), { recursive: true, encoding: 'utf8' });
    const directories = new Set(
      [...expectedValues.map(([path]) => path), ...unsupportedPaths].map((path) => dirname(path)),
    );
    const files = paths.map((path) => path.replaceAll('\\', '/')).filter((path) => directories.has(dirname(path)));
    expect(new Set([...expectedValues.map(([path]) => path), ...unsupportedPaths])).toEqual(new Set(files));
  });
});
