import type { Preset } from '../../../contract/catalogue.ts';

const data = ['example:us-quarterly'];
const series = ['GDPC1', 'PCEPILFE', 'FEDFUNDS'];
const transforms = { GDPC1: 'annualised', PCEPILFE: 'annualised', FEDFUNDS: 'level' };

export const impulseResponsePresets: readonly Preset[] = [
  {
    id: 'cholesky',
    title: 'A US monetary policy shock, by a recursive ordering',
    description: 'Output, core inflation and the federal funds rate, with bootstrap bands.',
    data,
    options: {
      model: { type: 'var', series, lags: 4 },
      identification: { type: 'cholesky' },
      cumulate: ['GDPC1'],
      transforms,
    },
  },
  {
    id: 'signs',
    title: 'Demand, supply and monetary policy, by restrictions',
    description: 'A Bayesian VAR with signs on impact, and the tightening of late 1979 as a narrative restriction.',
    data,
    options: {
      model: { type: 'bvar', series },
      identification: {
        type: 'sign',
        restrictions: [
          { shock: 'demand', series: 'GDPC1', sign: 'positive' },
          { shock: 'demand', series: 'PCEPILFE', sign: 'positive' },
          { shock: 'demand', series: 'FEDFUNDS', sign: 'positive' },
          { shock: 'supply', series: 'GDPC1', sign: 'positive' },
          { shock: 'supply', series: 'PCEPILFE', sign: 'negative' },
          { shock: 'monetary', series: 'FEDFUNDS', sign: 'positive' },
          { shock: 'monetary', series: 'GDPC1', sign: 'negative' },
          { shock: 'monetary', series: 'PCEPILFE', sign: 'negative' },
        ],
        narrative: [
          { shock: 'monetary', period: '1979Q4', kind: 'positive' },
          { shock: 'monetary', period: '1979Q4', kind: 'largest', series: 'FEDFUNDS' },
        ],
      },
      cumulate: ['GDPC1'],
      transforms,
    },
  },
  {
    id: 'long-run',
    title: 'Permanent and transitory shocks to US output',
    description: "Blanchard and Quah's restriction: only the first shock moves the level of output in the long run.",
    data,
    options: {
      model: { type: 'var', series: ['GDPC1', 'UNRATE'], lags: 8 },
      identification: { type: 'long-run' },
      periods: 41,
      cumulate: ['GDPC1'],
      transforms: { GDPC1: 'annualised', UNRATE: 'level' },
    },
  },
];
