/** The paper's guideline (its section 5), and every test that the panel allows. */
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import {
  selectPanelAutocorrelationTest,
  estimatePanelFactors,
  testCrossSectionDependence,
  type AutocorrelationTest,
  type CommonFactors,
  type DependenceTests,
} from '../../../econometrics/evaluation/panel/panel-diagnostics.ts';
import {
  testClusterMeans,
  estimatePanelFactorCovariance,
  runFewDatesTest,
  runPanelGroupTest,
  estimateIndependentCovariance,
  testAllUnitMeans,
  estimatePartialSampleCovariance,
  estimateSpatialCovariance,
  testGroupMeans,
  estimateUnrestrictedCovariance,
  type Groups,
  type PanelTest,
  computePanelGroupMeans,
} from '../../../econometrics/evaluation/panel/panel-tests.ts';
import { resolveInference } from '../../../models/inference-option.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import type { BalancedPanel } from './inputs.ts';

export const panelTestTitles = {
  'small-sample': 'Any dependence, small sample',
  independent: 'Independent units (1)',
  spatial: 'Weak dependence, by distance (2)',
  'partial-sample': 'Weak dependence, partial sample (2)',
  unrestricted: 'Any dependence (3)',
  'few-dates': 'Any dependence, few dates (3)',
  factors: 'Common factors (3)',
  'cluster-means': 'Qu, Timmermann and Zhu',
  joint: 'Every unit at once',
} as const;
export type PanelTestId = keyof typeof panelTestTitles;
export type PanelTestsById = Partial<Record<PanelTestId, PanelTest | undefined>>;

export interface PanelDiagnostics {
  readonly dependence?: DependenceTests;
  readonly dependent: boolean;
  readonly factors: CommonFactors;
  readonly autocorrelation?: AutocorrelationTest;
  readonly bandwidth: number;
  readonly recommended: PanelTestId;
}

export function diagnosePanel({ deviations, differences, dates, options }: BalancedPanel): PanelDiagnostics {
  const dependence = testCrossSectionDependence(deviations);
  const dependent = dependence ? dependence.adjusted.pValue < 0.05 : dates.length > 1;
  const autocorrelation = selectPanelAutocorrelationTest(differences, dependent);
  const needed = autocorrelation && autocorrelation.pValue < 0.05 ? Math.ceil(Math.cbrt(dates.length)) : 1;
  return {
    dependence,
    dependent,
    factors: estimatePanelFactors(deviations, options.factors),
    autocorrelation,
    bandwidth: options.bandwidth ?? Math.min(dates.length, Math.max(options.horizon, needed)),
    recommended: dependent ? 'unrestricted' : 'independent',
  };
}

/** The test with the p-value of the alternative that was asked for. */
function applyAlternative({ options }: BalancedPanel, test: PanelTest | undefined): PanelTest | undefined {
  if (!test || ['chi-square', 'hotelling'].includes(test.law) || options.alternative === 'two-sided') return test;
  const hasAlternativeSign = test.statistic > 0 === (options.alternative === 'rival');
  return { ...test, pValue: hasAlternativeSign ? test.pValue / 2 : 1 - test.pValue / 2 };
}

/** One date has no time dimension, and so only the paper's cross-section tests. */
export function usesSmallSampleTests({ dates, options }: BalancedPanel): boolean {
  return resolveInference(options, 'bandwidth', 'factors', 'distances') === 'small-sample' && dates.length > 1;
}

/** Undefined if there are too few dates for a verdict. */
function runSmallSampleTest(panel: BalancedPanel, groups: Groups): ReturnType<typeof testGroupMeans> {
  const { dates, options } = panel;
  return dates.length < getMinForecastCount(options.horizon)
    ? undefined
    : applyAlternative(panel, testGroupMeans(panel, groups, options.horizon));
}

export function runSmallSampleSuite(panel: BalancedPanel): PanelTestSuite {
  const clusters = panel.clusters.map(({ units }) => units);
  return {
    overall: { 'small-sample': runSmallSampleTest(panel, [[...panel.units.keys()]]) },
    clustered: clusters.length > 0 ? { 'small-sample': runSmallSampleTest(panel, clusters) } : {},
  };
}

/** A test that is listed but undefined has a covariance that is not positive definite. */
function runGroupTests(
  panel: BalancedPanel,
  groups: Groups,
  lags: number,
  { common }: CommonFactors,
  random: Random,
): PanelTestsById {
  const { deviations, distances, dates, options } = panel;
  const partial = range(1, options.subsets).flatMap((k) => {
    const order = k === 1 ? groups : groups.map((units) => random.shuffled(units));
    return runPanelGroupTest(panel, groups, estimatePartialSampleCovariance(deviations, order, lags)) ?? [];
  });
  const distanceBandwidth = options.distanceBandwidth;
  return {
    independent: runPanelGroupTest(panel, groups, estimateIndependentCovariance(deviations, groups, lags)),
    ...(distances &&
      distanceBandwidth && {
        spatial: runPanelGroupTest(
          panel,
          groups,
          estimateSpatialCovariance(deviations, groups, lags, distances, distanceBandwidth),
        ),
      }),
    ...(dates.length > 1 && {
      'partial-sample': partial.toSorted((a, b) => b.pValue - a.pValue).at(0),
      unrestricted:
        groups.length < dates.length
          ? runPanelGroupTest(panel, groups, estimateUnrestrictedCovariance(deviations, groups, lags))
          : undefined,
      factors: runPanelGroupTest(panel, groups, estimatePanelFactorCovariance(deviations, groups, lags, common)),
    }),
  };
}

export interface PanelTestSuite {
  /** Undefined for the small-sample tests. */
  readonly bandwidth?: number;
  readonly overall: PanelTestsById;
  readonly clustered: PanelTestsById;
}

export function runPanelTestSuite(
  panel: BalancedPanel,
  factors: CommonFactors,
  bandwidth: number,
  random: Random,
): PanelTestSuite {
  const [lags, clusters] = [bandwidth - 1, panel.clusters.map(({ units }) => units)];
  const overall: PanelTestsById = {
    ...runGroupTests(panel, [[...panel.units.keys()]], lags, factors, random),
    ...(lags === 0 && panel.dates.length > 1 && { 'few-dates': runFewDatesTest(panel) }),
    ...(clusters.length > 0 && { 'cluster-means': testClusterMeans(panel, clusters) }),
  };
  return {
    bandwidth,
    overall: Object.fromEntries(Object.entries(overall).map(([id, test]) => [id, applyAlternative(panel, test)])),
    clustered: {
      ...(clusters.length > 0 && runGroupTests(panel, clusters, lags, factors, random)),
      ...(panel.units.length < panel.dates.length && { joint: testAllUnitMeans(panel, lags) }),
    },
  };
}

export interface GroupResult {
  readonly name: string;
  readonly mean: number;
  readonly standardError: number | null;
  readonly statistic: number | null;
  readonly pValue: number | null;
}

/** The Diebold–Mariano test of one unit, or of a cluster's average. */
export function computeGroupResult(
  panel: BalancedPanel,
  name: string,
  units: readonly number[],
  lags: number,
): GroupResult {
  const runPublishedTest = (): (PanelTest & { standardError: number }) | undefined => {
    const covariance = estimateUnrestrictedCovariance(panel.deviations, [units], lags);
    const test =
      panel.dates.length > 1 ? applyAlternative(panel, runPanelGroupTest(panel, [units], covariance)) : undefined;
    return test && { ...test, standardError: Math.sqrt(covariance.data[0] / panel.dates.length) };
  };
  const test = usesSmallSampleTests(panel) ? runSmallSampleTest(panel, [units]) : runPublishedTest();
  return {
    name,
    mean: computePanelGroupMeans(panel, [units])[0],
    standardError: test?.standardError ?? null,
    statistic: test?.statistic ?? null,
    pValue: test?.pValue ?? null,
  };
}
