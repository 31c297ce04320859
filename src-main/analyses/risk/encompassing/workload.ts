import type { Workload } from '../../definition.ts';
import type { EncompassingSample } from './inputs.ts';

export function estimateEncompassingWorkload({ options, outcomes, models }: EncompassingSample): Workload {
  const pairCount = (models.length * (models.length - 1)) / 2;
  return {
    optionPaths: ['draws', 'lags'],
    cpuSeconds: (7e-6 + 2e-7 * options.lags) * options.draws * outcomes.length * pairCount,
  };
}
