/** A Bayesian VAR's exogenous regressors as they are known at the origin, with the user's paths. */
import type { Frame } from '../../contract/data.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Warning } from '../../contract/result.ts';
import type { ExogenousSeries } from '../../econometrics/var/exogenous.ts';
import { dropMissing, isConstant } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findColumn, sliceFrame } from '../../series/frame.ts';
import { estimateFrameVolatility, type VolatilityOptions } from '../volatility.ts';
import type { BvarOptions } from './bvar-options.ts';

/** Those that are constant up to the origin, as a dummy for a later event is, are left out with a warning. */
export function collectExogenousSeries(
  { exogenous, exogenousPaths }: BvarOptions,
  { frame, originRow, volatility }: { frame: Frame; originRow: number; volatility: VolatilityOptions },
): { series: ExogenousSeries[]; warnings: Warning[] } {
  if (exogenous.length === 0) return { series: [], warnings: [] };
  const window = sliceFrame(frame, 0, originRow + 1);
  const constantNames = exogenous.filter((name) => isConstant(dropMissing(findColumn(window, name).values)));
  const names = exogenous.filter((name) => !constantNames.includes(name));
  const volatilities = estimateFrameVolatility(window, names, volatility);
  const series = names.map((name, i) => {
    const path = exogenousPaths.find((each) => each.series === name)?.values ?? [];
    const values = new Float64Array(Math.max(frame.periods.length, originRow + 1 + path.length)).fill(NaN);
    values.set(findColumn(frame, name).values);
    values.set(path, originRow + 1);
    return { name, values, volatility: volatilities[i] };
  });
  const message = `Constant in the window, and so left out of the exogenous regressors: ${formatList(constantNames)}.`;
  return { series, warnings: warnIf(constantNames.length > 0, 'constant-exogenous', message) };
}

/** A warning if some regressor is unknown in one of the `horizon` periods after the origin. */
export function warnOfProjections(series: readonly ExogenousSeries[], originRow: number, horizon: number): Warning[] {
  const names = series
    .filter(({ values }) => dropMissing(values.subarray(originRow + 1, originRow + 1 + horizon)).length < horizon)
    .map(({ name }) => name);
  const message = `Not known for all of the next ${formatCount(horizon, 'period')}: ${formatList(names)}. A dummy repeats its pattern or its last value, and any other regressor follows an AR(1). Give exogenousPaths to set them.`;
  return warnIf(names.length > 0, 'exogenous-projected', message);
}
