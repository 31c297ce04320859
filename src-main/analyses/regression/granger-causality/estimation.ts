import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import {
  advanced,
  choice,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { buildLaggedRegressors, buildRegression } from '../../../econometrics/forecasting/direct-regression.ts';
import { selectLagsByBic } from '../../../econometrics/forecasting/lag-selection.ts';
import { createCoefficientInference, type FTest } from '../../../econometrics/regression/coefficient-inference.ts';
import { fitLinearModel } from '../../../econometrics/regression/linear-model.ts';
import {
  removeDeterministicTerms,
  runDickeyFullerTest,
  selectDickeyFullerLags,
} from '../../../econometrics/time-series/unit-root.ts';
import { buildScaledSample } from '../../../models/scaled-sample.ts';
import { volatilityOptions, type ExtremePeriod } from '../../../models/volatility.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { dropMissing, range } from '../../../numerics/statistics.ts';

const lagCount = z.int().min(1).max(60);

export const grangerOptions = z.strictObject({
  series: option(
    distinct(numericColumnName).min(2).max(20),
    'Series',
    'Each is tested as a cause of each other, given the rest.',
  ),
  lags: option(
    z.union([lagCount, choice({ bic: 'By BIC' })]).default(4),
    'Lags',
    'The number of lags that are tested, or "bic".',
  ),
  maxLags: option(lagCount.default(8), 'Most lags', 'The maximum number of lags that BIC may choose.', advanced),
  extraLag: option(
    choice({ auto: 'If a series may have a unit root', always: 'Always', never: 'Never' }).default('auto'),
    'Extra lag',
    "Toda and Yamamoto's untested lag, which keeps the test valid with unit roots.",
    advanced,
  ),
  covariance: option(
    choice({ auto: 'Robust (HC3)', classical: 'Classical' }).default('auto'),
    'Standard errors',
    '"auto" allows for heteroskedasticity.',
    advanced,
  ),
  ...volatilityOptions,
  ...preparationOptions,
});

export interface GrangerInputs {
  readonly frame: Frame;
  readonly options: z.output<typeof grangerOptions>;
}

export interface GrangerEstimate {
  readonly lags: number;
  readonly hasExtraLag: boolean;
  /** The periods that are explained. */
  readonly periods: Int32Array;
  /** `cause` is null for all the other series together. */
  readonly tests: readonly { readonly cause: string | null; readonly effect: string; readonly test?: FTest }[];
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** Whether a Dickey–Fuller test fails to reject at 1%. */
function mayHaveUnitRoot(values: Float64Array): boolean {
  const lags = selectDickeyFullerLags(removeDeterministicTerms(values, 'constant'), 'bic');
  return runDickeyFullerTest(values, 'constant', lags).pValue > 0.01;
}

export function testGrangerCausality({ frame, options }: GrangerInputs): GrangerEstimate {
  const names = options.series;
  const origin = frame.periods[frame.periods.length - 1];
  const { series, variances, extremePeriods } = buildScaledSample({ frames: [frame], origin }, names, options);
  const lags = options.lags === 'bic' ? selectLagsByBic(series, options.maxLags, variances) : options.lags;
  const hasExtraLag =
    options.extraLag === 'always' ||
    (options.extraLag === 'auto' && series.some(({ values }) => mayHaveUnitRoot(dropMissing(values))));
  const order = lags + Number(hasExtraLag);
  // An extreme value is an outlier among the regressors too, for as long as it is one of the lags.
  const rowVariances = variances?.map((_, t) => Math.max(...variances.subarray(Math.max(0, t - order), t + 1)));
  const responses = series.map(({ values }) => values);
  const data = buildRegression(responses, buildLaggedRegressors(series, order), 1, { variances: rowVariances });
  const tests = names.flatMap((effect, i) => {
    const fit = fitLinearModel(data.x, column(data.y, i), data.names);
    const inference = createCoefficientInference(fit, {
      type: options.covariance === 'auto' ? 'jackknife' : 'classical',
    });
    const testCauses = (causes: readonly number[]): FTest | undefined =>
      inference.testExclusion(causes.flatMap((j) => range(0, lags - 1).map((lag) => 1 + lag * names.length + j)));
    const others = range(0, names.length - 1).filter((j) => j !== i);
    const joint = others.length > 1 ? [{ cause: null, effect, test: testCauses(others) }] : [];
    return [...others.map((j) => ({ cause: names[j], effect, test: testCauses([j]) })), ...joint];
  });
  return {
    lags,
    hasExtraLag,
    periods: Int32Array.from(data.dates, (date) => frame.periods[date + 1]),
    tests,
    extremePeriods,
  };
}
