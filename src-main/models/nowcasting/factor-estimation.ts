/** Estimates the factor model on a day's panel, with the rule for outliers, and reports what limits the estimate. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Warning } from '../../contract/result.ts';
import { estimateFactorModel, type FactorEstimate } from '../../econometrics/nowcasting/factor-model/estimate.ts';
import {
  computeSpectralRadius,
  getMinVariance,
  parameterBounds,
} from '../../econometrics/nowcasting/factor-model/parameters.ts';
import { excludeOutliers, noExclusions } from '../../econometrics/nowcasting/outliers.ts';
import {
  listObservedRows,
  requireEstimableSeries,
  selectPanelSeries,
  type Panel,
} from '../../econometrics/nowcasting/panel.ts';
import { getCpuSeconds } from '../../numerics/cpu-time.ts';
import { at } from '../../numerics/linear-algebra/matrix.ts';
import { correlation, range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import type { NamedFactorModel } from './factor-parameters.ts';
import type { NowcastEstimates } from './nowcaster.ts';
import { dropUnusableSeries } from './samples.ts';

export interface FactorSpecification {
  /** With the target. */
  readonly series: readonly string[];
  /** Whether the user named them. If not, unusable ones are left out. */
  readonly areSeriesGiven: boolean;
  readonly factorCount: number;
  readonly blocks?: Readonly<Record<string, readonly string[]>>;
  readonly lags: number;
  readonly tolerance: number;
  readonly keepsOutliers: boolean;
}

export interface FittedFactorModel extends NamedFactorModel {
  readonly timing: { readonly iterations: number; readonly cpuSeconds: number };
}

/** A root or autocorrelation above this is taken for a trend. */
const trendThreshold = 0.995;

function listTrendingSeries({ series, values }: Panel): string[] {
  const isTrending = (j: number): boolean => {
    const observed = listObservedRows(values, j).map((t) => at(values, t, j));
    return correlation(observed.slice(1), observed.slice(0, -1)) > trendThreshold;
  };
  return series.filter((_, j) => isTrending(j)).map(({ name }) => name);
}

function listEstimateWarnings(
  { parameters, isConverged, iterations }: FactorEstimate,
  panel: Panel,
  tolerance: number,
): Warning[] {
  const root = computeSpectralRadius(parameters.transitions);
  const trending = root > trendThreshold ? listTrendingSeries(panel) : [];
  const exactlyFitted = panel.series
    .filter(({ isQuarterly }, j) => parameters.idiosyncraticVariance[j] <= 1.001 * getMinVariance(isQuarterly))
    .map(({ name }) => name);
  return [
    ...warnIf(
      root > trendThreshold,
      'explosive-factors',
      `The factor process is explosive or has a unit root: its spectral radius is ${root.toFixed(4)}, and the estimation bounds it at ${parameterBounds.maxRoot}. ` +
        (trending.length > 0
          ? `The model requires stationary series; set transforms for those that trend: ${formatList(trending, 6)}.`
          : 'Check that every series is stationary after its transformation, and that outliers are excluded.'),
    ),
    ...warnIf(
      exactlyFitted.length > 0,
      'variance-at-bound',
      `The idiosyncratic variance of ${formatList(exactlyFitted, 6)} is at its lower bound, so a factor reproduces it. If it nearly duplicates other series, leave it out.`,
    ),
    ...warnIf(
      !isConverged,
      'not-converged',
      `The EM algorithm had not reached tolerance=${tolerance} after ${iterations} iterations.`,
    ),
  ];
}

export function estimateFactorNowcaster(
  allSeries: Panel,
  specification: FactorSpecification,
): NowcastEstimates<FittedFactorModel> {
  const { blocks, lags, tolerance } = specification;
  const startSeconds = getCpuSeconds();
  const { panel: cleaned, exclusions } = specification.keepsOutliers
    ? { panel: allSeries, exclusions: noExclusions }
    : excludeOutliers(allSeries);
  const usable = specification.areSeriesGiven ? undefined : dropUnusableSeries(cleaned);
  const series = specification.series.filter((name) => usable?.names.includes(name) ?? true);
  const panel = selectPanelSeries(cleaned, series);
  requireEstimableSeries(panel);
  const blockEntries = Object.entries(blocks ?? {})
    .map(([name, members]) => ({
      name,
      indices: members.map((member) => series.indexOf(member)).filter((j) => j >= 0),
    }))
    .filter(({ indices }) => indices.length > 0);
  const factorNames = blocks
    ? blockEntries.map(({ name }) => name)
    : range(1, specification.factorCount).map((k) => `Factor ${k}`);
  const structure = {
    factorCount: factorNames.length,
    lags,
    blocks: blocks && blockEntries.map(({ indices }) => indices),
  };
  const estimate = estimateFactorModel(panel, structure, tolerance);
  const { means, sds, parameters, iterations } = estimate;
  return {
    series,
    model: { means, sds, parameters, factorNames, timing: { iterations, cpuSeconds: getCpuSeconds() - startSeconds } },
    exclusions,
    warnings: [...(usable?.warnings ?? []), ...listEstimateWarnings(estimate, panel, tolerance)],
    choices: { 'EM iterations': iterations },
  };
}
