import type { Warning } from '../../../contract/result.ts';
import { computeRobustScale } from '../../../econometrics/quantile/smoothed.ts';
import { formatList } from '../../../presentation/text.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { getNoInferenceWarnings } from '../covariance.ts';
import { getDroppedRowWarnings } from '../design-notes.ts';
import { countCrossings, getCrossingWarnings, getMassPointWarnings } from '../warnings.ts';
import type { LevelResult } from './levels.ts';
import type { QuantileRegressionInputs } from './inputs.ts';

export function getQuantileRegressionWarnings(
  { design, problem, options, intervals, dependence }: QuantileRegressionInputs,
  levels: readonly LevelResult[],
): Warning[] {
  const { rows, columns } = problem.x;
  const warnAtLevels = (applies: (level: LevelResult) => boolean, code: string, message: string): Warning[] => {
    const levelLabels = levels.filter(applies).map(({ fit }) => formatLevelPercent(fit.tau));
    return warnIf(levelLabels.length > 0, code, `At ${formatList(levelLabels, 6)}, ${message}`);
  };
  const getTailShare = ({ fit }: LevelResult): number => Math.min(fit.tau, 1 - fit.tau);
  const isBandwidthOutOfScale = ({ fit: { smoothed } }: LevelResult): boolean => {
    if (!smoothed) return false;
    if (options.bandwidth === 'paper') return smoothed.scale < 0.3 || smoothed.scale > 5;
    return typeof options.bandwidth === 'number' && Math.abs(Math.log10(smoothed.bandwidth / smoothed.scale) + 1) > 1;
  };
  const ascending = levels.toSorted((a, b) => a.fit.tau - b.fit.tau).map(({ fitted }) => fitted);
  return [
    ...getDroppedRowWarnings(design),
    ...warnIf(
      options.method === 'exact' && options.bandwidth !== undefined,
      'bandwidth-unused',
      'The exact method has no bandwidth. Choose the smoothed method to use it.',
    ),
    ...getNoInferenceWarnings(
      levels.map((level) => ({ tailShare: getTailShare(level), degreesOfFreedom: level.rows[0].degreesOfFreedom })),
      rows,
      columns,
    ),
    ...warnIf(
      !dependence.isSmallSample && rows < 20 * (columns - 1),
      'few-observations',
      `With ${rows} observations for ${columns} coefficients, standard errors and intervals are fragile.`,
    ),
    ...warnAtLevels(
      (level) => !dependence.isSmallSample && rows * getTailShare(level) < 5 * Math.max(1, columns - 1),
      'few-tail-observations',
      'the tail holds fewer than five observations for each predictor, so inference is fragile.',
    ),
    ...warnAtLevels(
      isBandwidthOutOfScale,
      'bandwidth-out-of-scale',
      'the bandwidth is out of scale with the residuals: too wide biases the fit, and too narrow spoils the standard errors. The rule "scaled" avoids both.',
    ),
    ...warnAtLevels(
      (level) => intervals === 'sandwich' && getTailShare(level) < 0.25,
      'sandwich-in-tail',
      'asymptotic sandwich intervals can be too narrow. Set intervals to "auto".',
    ),
    ...warnAtLevels(
      ({ hasAutocorrelation: autocorrelated }) => autocorrelated && dependence.lags === 0,
      'serial-dependence',
      'outcomes below the fit come in runs, but the standard errors assume independent rows. Set intervals to "auto" and leave hacLags unset.',
    ),
    ...warnAtLevels(
      ({ fit }) => !fit.unique,
      'not-unique',
      'other coefficients fit exactly as well, so other software may report different ones.',
    ),
    ...warnAtLevels(
      ({ rows: levelRows }) => levelRows.some(({ standardError }) => Number.isNaN(standardError)),
      'no-standard-errors',
      'too few distinct observations lie near the fit to give standard errors.',
    ),
    ...warnAtLevels(
      ({ failedDraws }) => failedDraws > 0.01 * options.draws,
      'draws-failed',
      'over 1% of the bootstrap draws failed and were left out, as happens when a draw loses a rare category. Exponential weights avoid that.',
    ),
    ...warnAtLevels(
      ({ sandwich, densities }) =>
        sandwich !== undefined && design.rows.filter((row) => Number.isNaN(densities[row])).length > 0.05 * rows,
      'density-not-positive',
      'the fit implies a density that is not positive in over 5% of the rows: neighbouring quantiles would cross there.',
    ),
    ...getMassPointWarnings(options.response, design.y),
    ...getCrossingWarnings(countCrossings(ascending, computeRobustScale(design.y))),
  ];
}
