import type { Preset } from '../../../contract/catalogue.ts';
import { range } from '../../../numerics/statistics.ts';
import { usIndicators, usTransforms } from '../../dsge/data-rich-dsge/us-indicators.ts';

const usData = { data: ['example:sw-observables', 'example:us-quarterly'], model: 'example:smets-wouters' };
const usDesign = { targets: ['dy', 'pinfobs'], window: { scheme: 'rolling', length: 80 }, horizons: range(1, 12) };
const otherObservables = ['dc', 'dinve', 'dw', 'labobs', 'robs'];
const revised = ['dy', 'dc', 'dinve', 'pinfobs'];
const factorModels = [{ type: 'diffusion-index' }, { type: 'gdfm' }];
const smetsWouters = { type: 'dsge', name: 'Smets–Wouters' };

const nowcastIndicators = ['INDPRO', 'PAYEMS', 'PCE_R'];
const nowcastPanel = [
  ...nowcastIndicators,
  'IPBUSEQ',
  'CE16OV',
  'UNRATE',
  'AWHI',
  'W875RX1',
  'HOUST',
  'ISRATIO',
  'BOPTEXP',
  'BOPTIMP',
];

const annualised = Object.fromEntries(['GDPC1', 'GDPDEF', 'CNP16OV'].map((name) => [name, 'annualised']));

/** What the demo's race and its outlook share. The DSGE model is written per head and in quarterly rates. */
export const demoDesign = {
  ...usData,
  options: {
    targets: ['GDPC1', 'GDPDEF'],
    transforms: annualised,
    models: [
      { type: 'mean' },
      { type: 'ar' },
      { type: 'var', series: ['robs'] },
      { type: 'bvar', series: otherObservables, tightness: 0.2 },
      ...factorModels,
      {
        ...smetsWouters,
        targets: {
          GDPC1: { observable: 'dy', scale: 4, plus: 'CNP16OV' },
          GDPDEF: { observable: 'pinfobs', scale: 4 },
        },
      },
    ],
  },
};

export const competitionPresets: readonly Preset[] = [
  {
    id: 'quick',
    title: 'Autoregressions against the mean',
    description: 'US output growth and inflation, up to a year ahead, from 1985. It takes a few seconds.',
    data: ['example:sw-observables'],
    options: {
      targets: ['dy', 'pinfobs'],
      models: [{ type: 'mean' }, { type: 'random-walk' }, { type: 'ar' }, { type: 'var', series: ['robs'] }],
      window: { scheme: 'rolling', length: 80 },
      horizons: [1, 2, 3, 4],
      firstOrigin: '1984Q4',
    },
  },
  {
    id: 'demo',
    title: 'Factor models against a DSGE model',
    description:
      'Seven models forecast US growth and inflation up to two years ahead, from 48 origins, 2010Q2 to 2022Q1.',
    ...demoDesign,
    options: { ...demoDesign.options, window: usDesign.window, horizons: range(1, 8), firstOrigin: '2010Q2' },
  },
  {
    id: 'nowcasts',
    title: 'Nowcasts through the quarter',
    description:
      'A factor model, a bridge equation, MIDAS and their average nowcast US growth in each month from 2005, against an AR. It is pseudo-real-time, with model-estimated publication lags.',
    data: ['example:us-monthly', 'example:us-quarterly'],
    options: {
      targets: ['GDPC1'],
      transforms: { GDPC1: 'annualised' },
      publicationLags: { GDPC1: 29 },
      models: [
        { type: 'ar' },
        { type: 'dfm', series: nowcastPanel, reestimateEvery: 12 },
        { type: 'bridge', series: nowcastIndicators },
        { type: 'midas', series: nowcastIndicators },
        { type: 'combination', of: ['dfm', 'bridge', 'midas'] },
      ],
      window: { scheme: 'expanding', length: 60 },
      horizons: [0],
      monthsOfQuarter: [1, 2, 3, 4],
      from: '1985Q1',
      firstOrigin: '2005Q1',
      subperiods: ['2005..2009', '2010..2019'],
    },
  },
  {
    id: 'palmegiani',
    title: "Palmegiani's design on public data",
    description:
      "The paper's seven models on rolling windows of 80 quarters, from 96 origins, 1978Q4 to 2002Q3. It takes about half an hour on two cores.",
    ...usData,
    options: {
      ...usDesign,
      models: [
        { type: 'mean' },
        { type: 'ar' },
        { type: 'var', series: otherObservables },
        ...factorModels,
        smetsWouters,
        { type: 'data-rich-dsge', name: 'Data-rich', ...usIndicators },
      ],
      transforms: usTransforms,
      volatility: 'constant',
      firstOrigin: '1978Q4',
      lastOrigin: '2002Q3',
      to: '2005Q3',
    },
  },
  {
    id: 'release-based',
    title: 'Release-based against conventional, on simulated vintages',
    description:
      'Smets–Wouters forecasts release 8 from 38 origins, 1998Q4 to 2008Q1. The revisions are simulated. It takes several minutes.',
    data: ['example:simulated-vintages'],
    model: 'example:smets-wouters',
    options: {
      targets: revised,
      models: [
        { type: 'dsge', name: 'Conventional' },
        { type: 'release-dsge', name: 'Release-based', finalRelease: 8, revised },
      ],
      window: { scheme: 'expanding', length: 64 },
      horizons: [1, 2, 4],
      from: '1983Q1',
      firstOrigin: '1998Q4',
      lastOrigin: '2008Q1',
      outturnRelease: 8,
    },
  },
];
