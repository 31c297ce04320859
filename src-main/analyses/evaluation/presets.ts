import type { Preset } from '../../contract/catalogue.ts';

/** Two regressions of which neither nests the other. */
export function createSpreadHousingPreset(): Preset {
  return {
    id: 'spread-or-housing',
    title: 'The yield spread against housing starts',
    description: 'Which of the two better forecasts the growth of US industrial production, a quarter ahead?',
    data: ['example:us-quarterly'],
    options: {
      actual: 'INDPRO',
      regressions: [
        { name: 'Spread', lags: 1, predictors: ['GS10TB3M'] },
        { name: 'Housing', lags: 1, predictors: ['HOUST'] },
      ],
      transforms: { INDPRO: 'annualised' },
    },
  };
}

export function createPairPreset(forecasts: readonly string[], target: 'dy' | 'pinfobs', title: string): Preset {
  const description = `US ${target === 'dy' ? 'output growth' : 'inflation'} one quarter ahead, from 1985.`;
  return {
    id: 'us',
    title,
    description,
    data: ['example:us-competition'],
    options: { actual: target, forecasts, horizon: 1 },
  };
}
