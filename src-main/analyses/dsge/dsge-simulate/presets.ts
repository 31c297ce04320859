import type { Preset } from '../../../contract/catalogue.ts';

const lowerBound = { model: 'example:lower-bound' };
const variables = ['x', 'inflation', 'rate', 'shadow_rate'];

export const simulationPresets: readonly Preset[] = [
  {
    id: 'lower-bound',
    title: 'A recession at the lower bound',
    description: 'A fall in demand takes the policy rate to its floor. The dashed lines ignore the floor.',
    ...lowerBound,
    options: { variables },
  },
  {
    id: 'announced-easing',
    title: 'The same recession with announced easing',
    description: 'The central bank announces that it will set its rate below its rule in the second year.',
    ...lowerBound,
    options: {
      method: 'perfect-foresight',
      shocks: { e_d: [-1.5], e_r: [0, 0, 0, 0, -0.1, -0.1, -0.1, -0.1] },
      periods: 100,
      variables,
    },
  },
  {
    id: 'second-order',
    title: 'A real business cycle model at second order',
    description: 'Fifty years of random shocks, with pruning.',
    model: 'example:rbc',
    options: { order: 2, periods: 200, randomShocks: true },
  },
];
