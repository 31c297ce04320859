import { z } from 'zod';
import { choice, distinct, modelVariableName, option } from '../../../contract/options.ts';
import { defaultVariableCount, shockName } from '../variables-and-shocks.ts';

const maxPeriods = 100_000;

export const simulationOptions = z.strictObject({
  method: option(
    choice({
      'perfect-foresight': 'Perfect foresight: announced shocks, exact',
      occbin: 'OccBin: surprises, with occasionally binding constraints',
      perturbation: 'Perturbation: surprises, with the effects of risk',
    }).optional(),
    'Method',
    'Default: what the file asks for.',
  ),
  shocks: option(
    z.record(shockName, z.array(z.number()).min(1).max(maxPeriods)).optional(),
    'Shocks',
    "For each shock, its values from period 1, in its own units. They replace the file's paths. Default: the file's.",
  ),
  periods: option(
    z.int().min(1).max(maxPeriods).optional(),
    'Periods',
    "The length of the simulation. Default: the file's, or else 200 for perfect foresight, 100 for OccBin and 40 for perturbation.",
  ),
  order: option(
    z.int().min(1).max(3).optional(),
    'Order',
    "The order of the perturbation solution, which is pruned. Default: the file's.",
  ),
  randomShocks: option(
    z.boolean().default(false),
    'Add random shocks',
    "Draws shocks with the file's covariances in every period. Not for perfect foresight.",
  ),
  variables: option(
    distinct(modelVariableName).min(1).max(100).optional(),
    'Variables to chart',
    `Default: the first ${defaultVariableCount} of those listed after rplot, occbin_graph or stoch_simul, or else of the observed ones, or else of all.`,
  ),
});
