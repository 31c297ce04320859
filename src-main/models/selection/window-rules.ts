/** The options, titles and warnings of the window rules. */
import { z } from 'zod';
import type { Warning } from '../../contract/result.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import { drawBreakStatistics } from '../../econometrics/forecasting/selection/break-bootstrap.ts';
import { weightSample, type DirectSample } from '../../econometrics/forecasting/selection/direct-sample.ts';
import {
  buildLaggedSample,
  chooseLagCounts,
  lagChoiceSpan,
  type RegressionForm,
} from '../../econometrics/forecasting/selection/target-forms.ts';
import type { WindowRule } from '../../econometrics/forecasting/selection/window-rules.ts';
import {
  paperSettings,
  WindowSearch,
  type WindowChoice,
} from '../../econometrics/forecasting/selection/window-search.ts';
import type { ScaledWindow } from './scaled-window.ts';
import { median } from '../../numerics/statistics.ts';
import { findColumn } from '../../series/frame.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { inferenceOption, resolveInference } from '../inference-option.ts';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';

export const windowRuleTitles: Record<WindowRule, string> = {
  optimal: 'Optimal window',
  'whole-sample': 'Whole sample',
  'post-break': 'After the break',
  'cross-validation': 'Cross-validation',
  'cross-validation-break': 'Cross-validation, dated break',
  'weighted-average': 'Weighted average',
  'weighted-average-break': 'Weighted average, dated break',
  pooled: 'Pooled windows',
  'pooled-break': 'Pooled windows, dated break',
  'trade-off': 'Bias–variance trade-off',
  downweighted: 'Less weight before the break',
  'robust-weights': 'Robust weights',
  'average-window': 'Average of ten windows',
  'local-constant': 'Local constant',
  'local-constant-smooth': 'Local constant, Epanechnikov',
  'local-linear': 'Local linear',
  'local-linear-smooth': 'Local linear, Epanechnikov',
  'local-quadratic': 'Local quadratic',
  'local-quadratic-smooth': 'Local quadratic, Epanechnikov',
};

export const regressionOptions = {
  predictors: option(
    distinct(numericColumnName).max(20).default([]),
    'Predictors',
    "Regressors in addition to a constant and the target's lags. All coefficients share one window, so use only a few.",
  ),
  lags: option(
    z.union([z.int().min(0).max(24), choice({ aic: 'By AIC', bic: 'By BIC' })]).default(1),
    'Lags',
    `The lags of the target and of each predictor. A predictor has at least one. A criterion chooses them on the last ${lagChoiceSpan} observations.`,
  ),
  maxLags: option(
    z.int().min(1).max(12).default(2),
    'Most lags',
    'The maximum number of lags that a criterion may choose.',
    advanced,
  ),
};

export const searchOptions = z.object({
  pretest: option(
    z.boolean().default(true),
    'Test for a break first',
    'The optimal window and the rules with a dated break then use the whole sample unless the test rejects.',
  ),
  level: option(
    z.number().min(0.01).max(0.5).default(paperSettings.level),
    'Level of the test',
    'The significance level of the break test.',
    advanced,
  ),
  trimming: option(
    z.number().min(0.05).max(0.4).default(paperSettings.trimming),
    'Trimming',
    'The share at each end of the sample in which no break is sought.',
    advanced,
  ),
  inference: inferenceOption,
  variance: option(
    choice({ plain: 'Plain', robust: 'Robust' }).optional(),
    'Variance of the test',
    'Setting this selects the asymptotic test. Only "robust" allows for heteroskedastic and overlapping errors. Default of that test: plain one step ahead, else robust.',
    advanced,
  ),
  upperFactor: option(
    z.number().min(2).max(100).default(paperSettings.upperFactor),
    'Longest window',
    'It is a multiple of T^(2/3). The paper tries 4, 5 and 6.',
    advanced,
  ),
  pilotWindow: option(z.int().min(5).optional(), 'Pilot window', 'Default: by cross-validation.', advanced),
  shortestShare: option(
    z.number().min(0.02).max(0.4).default(paperSettings.shortestShare),
    'Shortest window in cross-validation',
    'It is a share of the sample.',
    advanced,
  ),
  validationShare: option(
    z.number().min(0.05).max(0.5).default(paperSettings.validationShare),
    'Span of cross-validation',
    'The share of the sample that is forecast.',
    advanced,
  ),
});

export interface WindowProblem {
  /** The target, then the predictors. */
  readonly series: readonly Regressor[];
  readonly sample: DirectSample;
  readonly search: WindowSearch;
}

/** @throws {AnalysisError} If the window is too short, or its regressors are collinear or missing at the origin. */
export function createWindowProblem(
  { frame, variances }: ScaledWindow,
  target: string,
  horizon: number,
  options: z.infer<typeof searchOptions> & RegressionForm & { readonly predictors: readonly string[] },
): WindowProblem {
  const series = [...new Set([target, ...options.predictors])].map((name) => findColumn(frame, name));
  const lagCounts = chooseLagCounts(series, horizon, options, variances);
  const buildSample = (paths: readonly Regressor[]): DirectSample =>
    weightSample(buildLaggedSample(paths, horizon, options.form, lagCounts), variances);
  const sample = buildSample(series);
  const isRobust = options.variance ? options.variance === 'robust' : horizon > 1;
  const testSettings =
    resolveInference(options, 'variance') === 'small-sample'
      ? { nullDraws: drawBreakStatistics({ series, variances, buildSample }, options.trimming) }
      : { robustLags: isRobust ? Math.floor(1.5 * (horizon - 1)) : undefined };
  return { series, sample, search: new WindowSearch(sample, { ...options, ...testSettings }) };
}

export function listWindowSearchWarnings({ periods, regression }: WindowSearch): Warning[] {
  const sizes = regression.y.map(Math.abs);
  return listActiveWarnings(
    [
      periods < 60,
      'short-sample',
      `With ${periods} periods the choice of a window is mostly noise; it needs about 60.`,
    ],
    [
      Math.max(...sizes.slice(-4)) > 6 * median(sizes),
      'recent-outlier',
      'One of the last four observations is an outlier, which can pass for a change in the coefficients. List it in addExtremePeriods to give it less weight.',
    ],
  );
}

export function listWindowChoiceWarnings(
  search: WindowSearch,
  { windows, best, pilotWindow }: WindowChoice,
): Warning[] {
  const [shortest, p] = [windows[windows.length - 1] - search.horizon, search.latest.length];
  const { rejects, breakRow } = search.getBreakTest();
  return listActiveWarnings(
    [
      shortest < 3 * p || pilotWindow - search.horizon < 6 * p,
      'few-rows-per-coefficient',
      'The shortest or the pilot window has under three observations for each coefficient.',
    ],
    [
      rejects && search.pairCount - breakRow < shortest,
      'recent-break',
      'The break lies inside the shortest window allowed. The rule "post-break" is then likely to do better.',
    ],
    [
      best === 0 || best === windows.length - 1,
      'window-on-bound',
      `The optimal window is the ${best === 0 ? 'longest' : 'shortest'} allowed.`,
    ],
  );
}
