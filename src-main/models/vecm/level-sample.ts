/** The choices that Johansen's method needs, which the cointegration test and the VECM make alike. */
import { selectLagsByBic } from '../../econometrics/forecasting/lag-selection.ts';
import { chooseJohansenCase, type LevelSample } from '../../econometrics/time-series/cointegration.ts';
import type { LagOptions } from '../var/system.ts';

export const johansenReference =
  'Johansen, S. (1995). Likelihood-Based Inference in Cointegrated Vector Autoregressive Models. Oxford University Press.';

/** BIC tends to choose too few lags, and one too few makes the rank tests reject too often. */
const minSelectedLags = 2;

export function buildLevelSample(
  series: LevelSample['series'],
  variances: Float64Array | undefined,
  options: LagOptions & Partial<Pick<LevelSample, 'deterministic'>>,
): LevelSample {
  const { lags, maxLags, deterministic = chooseJohansenCase(series) } = options;
  const order =
    lags === 'bic' ? Math.max(Math.min(minSelectedLags, maxLags), selectLagsByBic(series, maxLags, variances)) : lags;
  return { series, lags: order, deterministic, variances };
}
