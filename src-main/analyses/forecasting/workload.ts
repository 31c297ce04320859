import type { SamplingWorkload } from '../../models/definition.ts';
import { findModelDefinition } from '../../models/registry.ts';
import { findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { sum } from '../../numerics/statistics.ts';
import type { Workload } from '../definition.ts';
import { isAboveDefault } from '../workload.ts';
import type { CandidateModel } from './setup.ts';

interface FitSchedule {
  readonly models: readonly CandidateModel[];
  /** For each of `models`, the path of its options. Default: `models.0`, `models.1` and so on. */
  readonly modelPaths?: readonly string[];
  readonly horizonOption?: string;
  /** For a competition: how often every model is fitted, and the months that its origins span. */
  readonly origins?: { readonly count: number; readonly monthCount: number };
}

/** For each target and horizon of a fit: summarising its distribution, and storing it, as a mixture for a sampler. */
const predictionCost = { milliseconds: 0.1, bytes: 200, mixtureBytes: 2000 };

/** The workload of fitting `models`. It names the raised options of the slowest model. */
export function estimateFitWorkload({
  models,
  modelPaths,
  horizonOption = 'horizons',
  origins,
}: FitSchedule): Workload {
  const { count = 1, monthCount = 1 } = origins ?? {};
  const countPredictions = ({ request }: CandidateModel): number =>
    count * request.targets.length * request.horizons.length;
  const milliseconds = models.map((model) => {
    const { cost: estimationCost = 0, intervalMonths = 1 } = model.estimation ?? {};
    const estimationCount = Math.min(count, Math.ceil(monthCount / intervalMonths));
    return (
      count * model.cost + estimationCount * estimationCost + countPredictions(model) * predictionCost.milliseconds
    );
  });
  const samplings = models.map(({ sampling }) => ({ stepCount: 0, bytes: 0, taskSeconds: 0, ...sampling }));
  const findMax = (key: keyof SamplingWorkload): number => Math.max(...samplings.map((each) => each[key]));
  const index = findMinIndex(milliseconds.map((each) => -each));
  const { options, label } = models[index];
  const raisedPaths = Object.keys(options)
    .filter((name) => isAboveDefault(findModelDefinition(options).options, options, name))
    .map((name) => `${modelPaths?.[index] ?? `models.${index}`}.${name}`);
  return {
    optionPaths: [...raisedPaths, horizonOption, 'targets', ...(origins ? ['models'] : [])],
    cpuSeconds: sum(milliseconds) / 1000,
    bytes:
      findMax('bytes') +
      sum(models.map((model) => countPredictions(model) * predictionCost[model.sampling ? 'mixtureBytes' : 'bytes'])),
    stepCount: findMax('stepCount'),
    taskSeconds: findMax('taskSeconds'),
    isLongJob: origins !== undefined || models.some(({ sampling }) => sampling),
    remedy: `Give the model "${label}" fewer draws, lags or series, or a simpler specification, or forecast fewer periods or targets.`,
  };
}
