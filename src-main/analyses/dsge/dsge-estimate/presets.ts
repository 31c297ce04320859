import type { Preset } from '../../../contract/catalogue.ts';
import { smetsWoutersExample } from '../example-inputs.ts';

const authorsSample = { from: '1965Q1', to: '2004Q4' };

export const estimatePresets: readonly Preset[] = [
  {
    id: 'quick',
    title: 'A first look at Smets–Wouters',
    description: 'The mode and two chains that are too short to converge, from 1965Q1 to the end of the data.',
    ...smetsWoutersExample,
    options: { from: '1965Q1', draws: 2000, restarts: 0 },
  },
  {
    id: 'latest',
    title: 'Smets–Wouters on the latest data',
    description: 'Sampled until it has converged, from 1965Q1 to the end of the data.',
    ...smetsWoutersExample,
    options: { from: '1965Q1' },
  },
  {
    id: 'smets-wouters',
    title: 'Smets and Wouters (2007)',
    description: "Sampled until it has converged, on the authors' period, 1966Q1 to 2004Q4.",
    ...smetsWoutersExample,
    options: authorsSample,
  },
  {
    id: 'smc',
    title: 'Smets–Wouters by sequential Monte Carlo',
    description:
      "Two populations of 2,000 particles, on the authors' period, 1966Q1 to 2004Q4. It takes several minutes.",
    ...smetsWoutersExample,
    options: { ...authorsSample, sampler: 'smc' },
  },
];
