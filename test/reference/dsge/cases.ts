import { readFileSync } from 'node:fs';

const readFixture = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

export const smetsWouters = readFixture('../../../examples/models/smets-wouters.mod');
export const features = readFixture('./features.mod');
export const observables = ['dy', 'dc', 'dinve', 'dw', 'labobs', 'pinfobs', 'robs'];

/** From 1954Q3. With `gaps`: scattered values, one whole quarter and a ragged edge at 2004Q4 are missing. */
export function readBundledRows(gaps = false) {
  const lines = readFixture('../../../examples/data/sw-observables.csv').trim().split('\n').slice(1);
  const missing = (t: number, j: number) => (t > 60 && (7 * t + j) % 23 === 0) || t === 120 || (t === 201 && j < 4);
  return lines.map((line, t) =>
    line
      .split(',')
      .slice(1)
      .map((cell, j) => (gaps && missing(t, j) ? NaN : Number(cell))),
  );
}

/** 1965Q1 to 2004Q4 of the bundled data. */
export const smetsWoutersSample = smetsWouters.replace('presample=4', 'first_obs=43, nobs=160, presample=4');

const withoutConstants = features.replace(/ [-+] pibar|1\.5 \+ |level \+ /g, '');

export const cases = {
  'Smets-Wouters': { text: smetsWoutersSample, gaps: false },
  'Smets-Wouters with gaps': { text: smetsWoutersSample, gaps: true },
  features: { text: features, gaps: false },
  'features, demeaned, wide start, gaps': {
    text: withoutConstants.replace('lik_init=1', 'lik_init=2, prefilter=1'),
    gaps: true,
  },
};
