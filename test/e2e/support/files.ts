import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';

/**
 * A made-up file in FRED-QD's layout, 1980Q1 to 2019Q4: rows of factor flags and transformation codes beneath the
 * names, and dates in the quarter's last month. BALANCE changes sign, and PEG never moves.
 */
export function buildFredQdCsv() {
  const rows = Array.from({ length: 160 }, (_, t) => {
    const noise = Math.sin(t * t);
    const date = `${3 * (t % 4) + 3}/1/${1980 + Math.floor(t / 4)}`;
    const output = 1000 * Math.exp(0.006 * t + 0.01 * noise);
    return [date, output.toFixed(2), (6 + Math.sin(t / 7) + 0.2 * noise).toFixed(2), (t - 80.5).toFixed(1), 7].join();
  });
  return ['sasdate,OUTPUT,JOBLESS,BALANCE,PEG', 'factors,1,1,0,0', 'transform,5,2,1,1', ...rows].join('\n');
}

/** An undated table whose cell in row r and column c, both from 1, is 1000 r + c. */
export function buildNumberedCsv(rows: number, columns: number) {
  const formatLine = (cell: (column: number) => unknown) =>
    Array.from({ length: columns }, (_, j) => cell(j + 1)).join();
  const body = Array.from({ length: rows }, (_, i) => formatLine((column) => 1000 * (i + 1) + column));
  return [formatLine((column) => `series_${column}`), ...body].join('\n');
}

/** Made-up returns on consecutive days from 1950-01-01, all within ±1 but for a crash of −20 on 1987-10-19. */
export function buildDailyReturnsCsv(days: number) {
  const rows = Array.from({ length: days }, (_, t) => {
    const date = new Date(Date.UTC(1950, 0, 1 + t)).toISOString().slice(0, 10);
    return `${date},${date === '1987-10-19' ? -20 : Math.sin(t * t).toFixed(3)}`;
  });
  return ['date,returns', ...rows].join('\n');
}

/** Simulated, by year from 1921. */
export const buildAnnualCsv = (years: number) =>
  ['date,GDP', ...range(1, years).map((t) => `${1920 + t},${2 + Math.sin(t / 3) + Math.sin(t * t) / 2}`)].join('\n');

/** Made up, in levels and without transformation codes, 1990Q1 to 2024Q2. Output falls by 9% in 2020Q2 and rebounds. */
export function buildLevelsWithShockCsv() {
  const random = new Random(1);
  let [logOutput, gap] = [Math.log(1000), 0];
  const rows = range(0, 137).map((t) => {
    const shock = t === 121 ? 1 : t === 122 ? 0.2 : 0;
    logOutput += 0.006 + 0.005 * random.normal();
    gap = 0.9 * gap + 0.2 * random.normal();
    return [
      `${1990 + Math.floor(t / 4)}Q${(t % 4) + 1}`,
      Math.exp(logOutput - 0.09 * shock).toFixed(2),
      (5 + gap + 8 * shock).toFixed(2),
    ].join();
  });
  return ['date,output,jobless', ...rows].join('\n');
}
