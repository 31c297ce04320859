import { estimateBvarSampling } from '../../../models/var/bvar-validation.ts';
import type { Workload } from '../../definition.ts';
import type { ImpulseResponseInputs } from './inputs.ts';

export function estimateResponseWorkload({ options, frame, names, shockNames }: ImpulseResponseInputs): Workload {
  const { model, periods } = options;
  const { draws, type } = options.identification;
  const [rowCount, stateCount] = [
    frame.periods.length,
    names.length * (model.lags === 'bic' ? model.maxLags : model.lags),
  ];
  const responseCount = periods * names.length * shockNames.length;
  // A VAR with more coefficients than rows is refused when it is estimated, with that as the reason.
  const isBootstrap = model.type === 'var' && type !== 'sign' && stateCount < rowCount;
  const multiplications =
    stateCount * responseCount + stateCount ** 2 * (isBootstrap ? rowCount + 30 * stateCount : names.length);
  const sampling = model.type === 'bvar' ? estimateBvarSampling(model, names.length, rowCount, 1) : undefined;
  const cpuSeconds = (sampling?.taskSeconds ?? 0) + draws * (1e-4 + 1e-9 * multiplications);
  return {
    optionPaths: ['identification.draws', 'periods', 'model.series', 'model.lags', 'model.draws'],
    cpuSeconds,
    taskSeconds: cpuSeconds,
    bytes: (sampling?.bytes ?? 0) + 8 * draws * responseCount,
    remedy: 'Name the shocks of interest in identification.shocks, or use fewer draws, periods, series or lags.',
  };
}
