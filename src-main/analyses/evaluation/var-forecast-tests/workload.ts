import { countVarForecasts } from '../../../econometrics/evaluation/nested/system.ts';
import type { Workload } from '../../definition.ts';
import type { VarTestInputs } from './tasks.ts';

export function estimateVarTestWorkload({ options, comparison, nested, cells }: VarTestInputs): Workload {
  const { data, horizons, rival } = comparison;
  const regressorCount = 1 + data.columns * rival.lags;
  const valuesPerPath = Math.max(...horizons) * data.columns;
  const drawCount = nested ? options.draws : 0;
  const pathCount = options.densityDraws * countVarForecasts(comparison, horizons[0]);
  return {
    optionPaths: ['draws', 'densityDraws', 'horizons', 'lags'],
    cpuSeconds:
      drawCount * data.rows * (2e-6 + 2e-8 * regressorCount ** 2) +
      pathCount * valuesPerPath * (3e-7 + 2e-8 * regressorCount),
    bytes: 8 * (4 * drawCount * cells.length + 2 * options.densityDraws * valuesPerPath),
  };
}
