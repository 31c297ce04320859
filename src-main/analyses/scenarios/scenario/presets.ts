import type { Preset } from '../../../contract/catalogue.ts';
import { smetsWoutersExample } from '../../dsge/example-inputs.ts';

const ratePath = { series: 'FEDFUNDS', measure: 'level', start: '2022Q3', values: [2.2, 3.4, 4, 4.2, 4.2, 4] };

export const scenarioPresets: readonly Preset[] = [
  {
    id: 'rate-path',
    title: 'A rate path, a judgement and an alternative',
    description:
      'A BVAR from 2022Q2, with an illustrative path for the policy rate, a judgement on growth, and a scenario of lasting inflation.',
    data: ['example:us-quarterly'],
    options: {
      targets: ['GDPC1', 'PCEPILFE', 'UNRATE'],
      model: { type: 'bvar', series: ['FEDFUNDS', 'GS10'], draws: 100 },
      transforms: { GDPC1: 'annualised', PCEPILFE: 'annualised', UNRATE: 'level', FEDFUNDS: 'level', GS10: 'level' },
      measures: { PCEPILFE: 'year-on-year' },
      targetLines: { PCEPILFE: 2 },
      labels: {
        GDPC1: 'Real GDP',
        PCEPILFE: 'Core PCE prices',
        UNRATE: 'Unemployment rate',
        FEDFUNDS: 'Federal funds rate',
        GS10: '10-year Treasury yield',
      },
      from: '1965Q1',
      horizon: 10,
      name: 'Central',
      conditions: [ratePath],
      judgements: [
        {
          type: 'add-factor',
          series: 'GDPC1',
          measure: 'growth',
          period: '2022Q4..2023Q1',
          value: -0.5,
          author: 'Example',
          reason: 'Temporary transfers expire, and the model has no fiscal series.',
        },
      ],
      scenarios: [
        {
          name: 'Lasting inflation',
          conditions: [ratePath, { series: 'PCEPILFE', measure: 'calendar-year-growth', start: '2023', values: [5.5] }],
        },
      ],
    },
  },
  {
    id: 'policy-shocks',
    title: 'A rate path through policy shocks, in Smets–Wouters',
    description: 'At the posterior mode, policy shocks alone take the rate to 4% a year.',
    ...smetsWoutersExample,
    options: {
      targets: ['dy', 'pinfobs', 'robs'],
      model: { type: 'dsge', draws: 0, start: 'file' },
      from: '1965Q1',
      horizon: 10,
      conditions: [{ series: 'robs', start: '2022Q3', values: [0.5, 0.75, 1, 1, 1, 1] }],
      shocks: ['eta_r'],
    },
  },
];
