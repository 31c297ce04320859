/** The series and the estimation sample of a nowcasting model. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { excludeOutliers, noExclusions, type Exclusions } from '../../econometrics/nowcasting/outliers.ts';
import {
  findSeriesError,
  requireEstimableSeries,
  selectPanelSeries,
  type Panel,
} from '../../econometrics/nowcasting/panel.ts';
import { selectIndicators } from '../../econometrics/nowcasting/select-indicators.ts';
import { formatList } from '../../presentation/text.ts';
import { findSeries, listDefaultSeries } from '../../series/mixed-frequency/mixed-data.ts';
import type { NowcastContext } from './nowcaster.ts';

/**
 * The given names, else the data's default series.
 * @throws {AnalysisError} If a name is unknown, or none is of a monthly series.
 */
export function resolveSeries(given: readonly string[] | undefined, { data }: NowcastContext): string[] {
  const names = given ?? listDefaultSeries(data);
  if (names.filter((name) => findSeries(data, name).frequency === 'monthly').length > 0) return [...names];
  throw new AnalysisError({
    code: 'no-monthly-series',
    message: `A nowcast requires at least one monthly series, but ${given ? `series=[${given.join(', ')}] has` : 'the data have'} none.`,
    remedy: 'Add monthly indicators, such as those of example:us-monthly.',
  });
}

interface EstimationSample {
  /** All that has been published of the model's series. */
  readonly published: Panel;
  /** The same without outliers. */
  readonly estimation: Panel;
  readonly exclusions: Exclusions;
}

/** Of series that the user did not name, leaves out those on which no model can be estimated. Series 0 always stays. */
export function dropUnusableSeries(panel: Panel): { names: string[]; warnings: Warning[] } {
  const errors = panel.series.map((_, j) => (j === 0 ? undefined : findSeriesError(panel, j)));
  const dropped = panel.series.filter((_, j) => errors[j]).map(({ name }) => name);
  const firstError = errors.find(Boolean);
  if (firstError && panel.series.every(({ isQuarterly }, j) => isQuarterly || errors[j])) throw firstError;
  return {
    names: panel.series.filter((_, j) => !errors[j]).map(({ name }) => name),
    warnings: warnIf(
      dropped.length > 0,
      'series-left-out',
      `The model leaves out ${formatList(dropped, 8)}. ${firstError?.message}`,
    ),
  };
}

/**
 * The sample of a model of a few indicators, whose series 0 is the target.
 * @param selectionCount If set, this many indicators are selected from the panel's monthly series.
 */
export function prepareSmallSample(
  panel: Panel,
  { keepsOutliers }: NowcastContext,
  selectionCount?: number,
): EstimationSample {
  const removeOutliers = (each: Panel): { panel: Panel; exclusions: Exclusions } =>
    keepsOutliers ? { panel: each, exclusions: noExclusions } : excludeOutliers(each, 0);
  const target = panel.series[0].name;
  requireEstimableSeries(selectionCount === undefined ? panel : selectPanelSeries(panel, [target]));
  let published = panel;
  if (selectionCount !== undefined) {
    const candidates = removeOutliers(selectPanelSeries(panel, dropUnusableSeries(panel).names)).panel;
    published = selectPanelSeries(panel, [target, ...selectIndicators(candidates, 0, selectionCount)]);
  }
  const { panel: estimation, exclusions } = removeOutliers(published);
  requireEstimableSeries(estimation);
  return { published, estimation, exclusions };
}

/** For a model's description. */
export function describeIndicators(given: readonly string[] | undefined, selectionCount: number): string {
  return given ? formatList(given, 12) : `up to ${selectionCount} monthly series chosen by forward selection`;
}
