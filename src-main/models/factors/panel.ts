/** Builds a panel from options, and lists the warnings about its preparation. */
import type { Frame } from '../../contract/data.ts';
import type { Warning } from '../../contract/result.ts';
import { buildFactorRegressors } from '../../econometrics/factors/forecast.ts';
import { preparePanel, type Panel } from '../../econometrics/factors/panel.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import { dot, row, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { formatRowPeriod, formatFrameSpan } from '../../series/frame.ts';
import { createVolatilityRule, type ExtremePeriod, type VolatilityOptions } from '../volatility.ts';
import type { PanelOptions } from './options.ts';

export function preparePanelFromOptions(
  frame: Frame,
  { outliers, outlierRanges, leastCoverage }: PanelOptions,
  volatility: VolatilityOptions,
): Panel {
  return preparePanel(frame, {
    minCoverage: leastCoverage,
    outlierRanges: outliers === 'replace' ? outlierRanges : undefined,
    volatility: volatility.volatility === 'auto' ? createVolatilityRule(frame, volatility) : undefined,
  });
}

/** The panel's `factors` as regressors, which are missing in the periods in which no series is observed. */
export function buildPanelRegressors({ observedCounts }: Panel, factors: Matrix): Regressor[] {
  return buildFactorRegressors(factors).map(({ name, values }) => ({
    name,
    values: values.map((value, t) => (observedCounts[t] === 0 ? NaN : value)),
  }));
}

export function listPanelExtremes({ frame, volatility }: Panel): ExtremePeriod[] {
  return volatility?.extremes.map(({ row, ...extreme }) => ({ period: frame.periods[row], ...extreme })) ?? [];
}

function listDroppedSeriesWarnings({ dropped, frame }: Panel): Warning[] {
  const reasons = { constant: 'constant', sparse: 'too seldom observed' };
  return Object.entries(reasons).flatMap(([reason, reasonText]) => {
    const names = dropped.filter((each) => each.reason === reason).map(({ series }) => series);
    const message = `Left out of the panel as ${reasonText} from ${formatFrameSpan(frame)}: ${formatList(names, 8)}.`;
    return names.length > 0 ? [{ code: `${reason}-series-dropped`, message }] : [];
  });
}

function listFillingWarnings({ frame, filling, observedCounts }: Panel): Warning[] {
  if (!filling) return [];
  const warnings: Warning[] = [];
  const minObservedCount = Math.min(Math.max(3 * filling.factors, frame.columns.length / 4), frame.columns.length / 2);
  const sparsePeriods = observedCounts.flatMap((count, row) =>
    count < minObservedCount ? [formatRowPeriod(frame, row)] : [],
  );
  if (sparsePeriods.length > 0) {
    warnings.push({
      code: 'few-series-observed',
      message:
        `Fewer than ${Math.ceil(minObservedCount)} of the ${frame.columns.length} series are observed in ` +
        `${formatList(sparsePeriods, 4)}, so the factors there are poorly estimated.`,
    });
  }
  if (!filling.converged) {
    warnings.push({
      code: 'filling-not-converged',
      message:
        `The values filled into the gaps from ${formatFrameSpan(frame)} had not converged after ${filling.iterations} ` +
        `iterations. Raise leastCoverage, or choose a sample with fewer gaps.`,
    });
  }
  return warnings;
}

/** Flags a period with 15 times its even share of the panel's sum of squares, and 8% of it: 2020Q2, but not 2008Q4. */
function listDominantPeriodWarnings({ frame, x }: Panel): Warning[] {
  const shares = new Float64Array(x.rows).map((_, t) => dot(row(x, t), row(x, t)) / (x.columns * (x.rows - 1)));
  const largest = shares.reduce((a, b) => Math.max(a, b));
  if (largest < Math.max(0.08, 15 / x.rows)) return [];
  const message =
    `${formatRowPeriod(frame, shares.indexOf(largest))} alone holds ${Math.round(100 * largest)}% of the panel's variance ` +
    `from ${formatFrameSpan(frame)}, and so shapes the factors. Scale it with the options volatility and addExtremePeriods, or use a sample without it.`;
  return [{ code: 'dominant-period', message }];
}

export function listPanelWarnings(panel: Panel): Warning[] {
  const { outliers, frame } = panel;
  const outlierLabels = outliers.map(({ series, row }) => `${series} in ${formatRowPeriod(frame, row)}`);
  const replaced = `Replaced ${formatCount(outliers.length, 'outlier')} in the panel: ${formatList(outlierLabels, 5)}.`;
  return [
    ...listDroppedSeriesWarnings(panel),
    ...(outliers.length > 0 ? [{ code: 'outliers-replaced', message: replaced }] : []),
    ...listFillingWarnings(panel),
    ...listDominantPeriodWarnings(panel),
  ];
}
