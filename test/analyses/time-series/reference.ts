import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'csv-parse/sync';

const readText = (name: string) =>
  readFileSync(resolve(import.meta.dirname, '../../reference/time-series', name), 'utf8');

/** The scripts beside these files say how each number was computed. */
export const [r, statsmodels, gretl] = ['r', 'statsmodels', 'gretl'].map((name) =>
  JSON.parse(readText(`${name}.json`)),
);

const rows = parse<Record<string, string>>(readText('data.csv'), { columns: true });

/** Simulated, with 141 values each. */
export const series = Object.fromEntries(
  Object.keys(rows[0]).map((name) => [name, Float64Array.from(rows, (row) => Number(row[name]))]),
);
