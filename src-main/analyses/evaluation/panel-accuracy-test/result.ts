import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import { describeRequiredSample } from '../../../models/inference-option.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatPValueClause } from '../../significance.ts';
import type { BalancedPanel } from './inputs.ts';
import { getForecasterLabels, formatPanelSample } from './tables.ts';
import type { PanelTestSuite, PanelTestId, PanelTestsById } from './test-suite.ts';

/**
 * The test in the summary. With several dates it allows any cross-sectional dependence, so it does not depend on the
 * diagnostics.
 */
export function chooseHeadlineTest({ dates }: BalancedPanel, { overall }: PanelTestSuite): PanelTestId {
  if ('small-sample' in overall) return 'small-sample';
  if (dates.length === 1) return overall.spatial ? 'spatial' : 'independent';
  return dates.length < 30 && overall['few-dates'] ? 'few-dates' : 'unrestricted';
}

export function buildPanelAccuracySummary(panel: BalancedPanel, tests: PanelTestSuite): string {
  const headline = chooseHeadlineTest(panel, tests);
  const [overall, clustered] = [
    tests.overall[headline],
    tests.clustered[headline === 'few-dates' ? 'unrestricted' : headline],
  ];
  const [loser, winner] =
    mean(panel.unitMeans) > 0 ? getForecasterLabels(panel) : getForecasterLabels(panel).toReversed();
  const verdict = overall
    ? `${panel.dates.length > 1 ? 'allowing for common shocks, ' : ''}the gap is ${overall.pValue < 0.05 ? '' : 'not '}significant at 5% (${formatPValueClause(overall.pValue)}${panel.options.alternative === 'two-sided' ? '' : ', one-sided'})`
    : `the gap cannot be tested${panel.dates.length < getMinForecastCount(panel.options.horizon) ? `: ${describeRequiredSample(panel.options.horizon)} for each unit` : ''}`;
  const byCluster = clustered
    ? ` Equal accuracy in every cluster is ${clustered.pValue < 0.05 ? '' : 'not '}rejected (${formatPValueClause(clustered.pValue)}).`
    : '';
  return `Over ${formatPanelSample(panel)}, ${winner} has a lower mean loss than ${loser}; ${verdict}.${byCluster}`;
}

export function replaceUndefinedWithNull(tests: PanelTestsById): Record<string, unknown> {
  return Object.fromEntries(Object.entries(tests).map(([id, test]) => [id, test ?? null]));
}
