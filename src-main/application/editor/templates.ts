import type { ModelTemplate } from '../../contract/model-operations.ts';
import { listExampleNames } from '../import/examples.ts';

const templates: readonly ModelTemplate[] = [
  {
    reference: 'example:new-keynesian',
    title: 'New Keynesian',
    description: 'Three equations: demand, a Phillips curve and a policy rule.',
  },
  {
    reference: 'example:lower-bound',
    title: 'Lower bound',
    description: 'New Keynesian, with a floor under the policy rate and a shadow rate.',
  },
  {
    reference: 'example:rbc',
    title: 'Real business cycle',
    description: 'Nonlinear, with shocks to technology and spending.',
  },
  {
    reference: 'example:smets-wouters',
    title: 'Smets–Wouters',
    description: 'Seven shocks and seven US series, with priors.',
  },
];

/** The bundled models that a new one can start from. */
export function listModelTemplates(): ModelTemplate[] {
  const bundled = listExampleNames('models');
  return templates.filter(({ reference }) => bundled.includes(reference));
}
