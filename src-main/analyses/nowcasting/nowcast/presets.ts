import type { Preset } from '../../../contract/catalogue.ts';

const data = ['example:us-monthly', 'example:us-quarterly'];
const gdp = { target: 'GDPC1', from: '1995-01', transforms: { GDPC1: 'annualised' }, publicationLags: { GDPC1: 29 } };
const series = [
  ...['INDPRO', 'IPBUSEQ', 'PAYEMS', 'UNRATE', 'AWHMAN', 'W875RX1'],
  ...['PCE_R', 'PCEDGC96', 'HOUST', 'ISRATIO', 'BOPTEXP', 'BOPTIMP'],
];

export const nowcastPresets: Preset[] = [
  {
    id: 'us-gdp',
    title: 'US GDP in the third quarter of 2022',
    description:
      'A factor model of twelve monthly series at the end of September, with the news of its last two weeks.',
    data,
    options: { ...gdp, model: { type: 'dfm', series, factors: 2 }, asOf: '2022-09-30', previousAsOf: '2022-09-15' },
  },
  {
    id: 'spring-2020',
    title: 'The spring of 2020',
    description: 'How the releases up to June 2020 moved the nowcast of the second quarter.',
    data,
    options: { ...gdp, model: { type: 'dfm', series, factors: 2 }, asOf: '2020-06-20', previousAsOf: '2020-06-01' },
  },
  {
    id: 'combination',
    title: 'Four models and their average',
    description: 'The factor model, a bridge equation, MIDAS and a mixed-frequency BVAR, on all the example series.',
    data,
    options: { ...gdp, model: { type: 'combination' } },
  },
];
