import type { Preset } from '../../../contract/catalogue.ts';
import { range } from '../../../numerics/statistics.ts';
import { demoDesign } from '../competition/presets.ts';

export const forecastPresets: readonly Preset[] = [
  {
    id: 'bvar',
    title: 'A BVAR forecast of US growth, inflation and unemployment',
    description: 'From the end of the data, 2022Q2, to the end of 2024, beside an autoregression.',
    data: ['example:us-quarterly'],
    options: {
      targets: ['GDPC1', 'GDPDEF', 'UNRATE'],
      models: [{ type: 'bvar', series: ['PAYEMS', 'FEDFUNDS', 'GS10'] }, { type: 'ar' }],
      transforms: { GDPC1: 'annualised', GDPDEF: 'annualised', UNRATE: 'level', FEDFUNDS: 'level', GS10: 'level' },
      horizons: range(1, 10),
      from: '1985Q1',
    },
  },
  {
    id: 'bvar-variants',
    title: 'BVARs with an inflation target, stochastic volatility and exogenous energy prices',
    description: 'US growth and core inflation over five years from 2022Q2, under three sets of assumptions.',
    data: ['example:us-quarterly'],
    options: {
      targets: ['GDPC1', 'PCEPILFE'],
      models: [
        { type: 'bvar', series: ['FEDFUNDS'], steadyState: [{ series: 'PCEPILFE', mean: 2 }] },
        { type: 'bvar', series: ['FEDFUNDS'], stochasticVolatility: 'by-series' },
        { type: 'bvar', series: ['FEDFUNDS', 'PPIENG'], exogenousBlock: ['PPIENG'] },
      ],
      transforms: { GDPC1: 'annualised', PCEPILFE: 'annualised', FEDFUNDS: 'level', PPIENG: 'annualised' },
      horizons: range(1, 20),
      from: '1985Q1',
    },
  },
  {
    id: 'demo',
    title: 'The outlook from seven models',
    description: 'US output and prices from the end of the data, 2022Q2, to the end of 2024.',
    ...demoDesign,
    options: { ...demoDesign.options, horizons: range(1, 10) },
  },
];
