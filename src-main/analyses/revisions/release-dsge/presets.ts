import type { Preset } from '../../../contract/catalogue.ts';

const example = { data: ['example:simulated-vintages'], model: 'example:smets-wouters' };
const paperDesign = { from: '1983Q1', to: '2008Q3', finalRelease: 8, revised: ['dy', 'dc', 'dinve', 'pinfobs'] };

export const releasePresets: readonly Preset[] = [
  {
    id: 'quick',
    title: 'A first backcast, on simulated vintages',
    description:
      'Smets–Wouters as in late 2008, with release 8 as the truth. The revisions are simulated, and the chains too short to converge.',
    ...example,
    options: { ...paperDesign, draws: 200 },
  },
  {
    id: 'galvao',
    title: "Galvão's specification, on simulated vintages",
    description:
      'Four revised series, release 8 as the truth, and the output gap in real time from 2005Q4. The revisions are simulated. It takes several minutes.',
    ...example,
    options: {
      ...paperDesign,
      backcastFrom: 'all-releases',
      gap: { variable: 'y', potential: 'y_f' },
    },
  },
  {
    id: 'joint-metropolis',
    title: 'Joint Metropolis with a stochastic trend, on simulated vintages',
    description:
      'Persistent revisions of output growth and inflation, with release 2 as the truth. The revisions are simulated.',
    ...example,
    model: 'example:smets-wouters-stochastic-trend',
    options: {
      ...paperDesign,
      finalRelease: 2,
      revised: ['dy', 'pinfobs'],
      persistence: true,
      sampler: 'metropolis',
      draws: 200_000,
    },
  },
];
