import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { createNormalPredictive } from '../../../econometrics/forecasting/predictive.ts';
import {
  formatArimaSpecification,
  summariseArima,
  type ArimaSummary,
} from '../../../econometrics/time-series/arima/estimate.ts';
import { forecastFittedArima, type FittedArima } from '../../../models/arima/fit.ts';
import type { VolatilityOptions } from '../../../models/volatility.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { dropMissing, median } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { findColumn, formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import {
  buildExtremePeriodLayers,
  buildExtremePeriodTables,
  buildExtremePeriodValues,
  describeExtremePeriods,
  formatPeriodRanges,
} from '../../extreme-periods.ts';
import { buildPredictiveFan } from '../../fan-chart.ts';
import {
  buildCoefficientTable,
  buildCoefficientValues,
  buildTestTable,
  buildTestValues,
} from '../../regression/tables.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { buildOutputFrame, buildSeriesValues, buildTimeChart, listPeriodLabels, zeroRule } from '../output.ts';
import { buildCandidateTables, listEstimates, listResidualTests } from './tables.ts';

interface ArimaInputs {
  readonly series: string;
  readonly fitted: FittedArima;
  /** The regressors from the period after the fit's last. */
  readonly later: Frame;
  readonly horizon: number;
  readonly volatilityOptions: VolatilityOptions;
  readonly futurePeriods: readonly number[];
  /** Whether extreme periods keep their full weight only because the order was given. */
  readonly isPlainByDefault: boolean;
}

/** A residual is extreme beyond this many median absolute residuals, which is about 6 standard deviations. */
const extremeResidualRatio = 9;
/** The fan shows this many horizons' worth of history. */
const historyRatio = 5;

function listFitWarnings(
  { fitted, isPlainByDefault }: ArimaInputs,
  { residuals, standardErrors }: ArimaSummary,
): Warning[] {
  const { periods, frequency } = fitted.frame;
  const limit = extremeResidualRatio * median(dropMissing(residuals).map(Math.abs));
  const [extreme, missing] = [
    (t: number) => Math.abs(residuals[t]) > limit,
    (t: number) => Number.isNaN(fitted.sample.values[t]),
  ].map((isListed) => Array.from(periods).filter((_, t) => isListed(t)));
  return [
    ...fitted.warnings,
    ...warnIf(
      isPlainByDefault && extreme.length > 0,
      'extreme-residuals',
      `The residuals of ${formatPeriodRanges(extreme, frequency)} are extreme, and have full weight because order is given. volatility="auto" gives them less.`,
    ),
    ...warnIf(
      missing.length > 0,
      'missing-values',
      `The series or a regressor is missing in ${formatPeriodRanges(missing, frequency)}. The likelihood is that of the other periods.`,
    ),
    ...warnIf(
      standardErrors.some(Number.isNaN),
      'no-standard-errors',
      'The Hessian of the log likelihood is not negative definite, so there are no standard errors. A root is on the unit circle, or AR and MA roots cancel: try a lower order.',
    ),
  ];
}

export function buildArimaResult(inputs: ArimaInputs, random: Random): AnalysisOutput {
  const { series, fitted, futurePeriods, horizon } = inputs;
  const { frame, estimate, extremePeriods } = fitted;
  const { specification, logLikelihood, parameterCount, aicc, likelihood } = estimate;
  const { frequency, periods } = frame;
  const column = findColumn(frame, series);
  const summary = summariseArima(fitted.sample, estimate);
  const { residuals, innovationVariance } = summary;
  const [estimates, tests] = [listEstimates(summary), listResidualTests(fitted, residuals)];
  const { means, covariance, warnings } = forecastFittedArima(fitted, inputs, random);
  const forecasts = futurePeriods.map((period, h) => {
    const standardError = Math.sqrt(at(covariance, h, h));
    const [lower, upper] = [-1, 1].map((sign) => means[h] + sign * normalCriticalValue(0.9) * standardError);
    return { period: formatPeriod(period, frequency), mean: means[h], standardError, lower, upper };
  });
  const fan = buildPredictiveFan(
    { period: periods[periods.length - 1], value: column.values[periods.length - 1] },
    forecasts.map(({ mean, standardError }, h) => ({
      period: futurePeriods[h],
      point: mean,
      distribution: createNormalPredictive(mean, standardError),
    })),
    0,
  );
  const [title, subtitle, last] = [
    formatArimaSpecification(specification),
    formatSeriesSubtitle(column),
    forecasts[horizon - 1],
  ];
  const [ljungBox, shownCount] = [tests[0].test, Math.max(20, historyRatio * horizon)];
  const bandNote = 'The bands include future shocks, and not the uncertainty about the order or the coefficients.';
  const bic = -2 * logLikelihood + parameterCount * Math.log(likelihood.observationCount);
  return {
    summary: [
      `${title} ${fitted.candidates.length > 0 ? 'was chosen' : 'was estimated'} for ${series}, ${formatFrameSpan(frame)}.${column.unit ? ` Unit: ${column.unit}.` : ''}`,
      `It forecasts ${formatNumber(last.mean)} for ${last.period}, with a 90% band from ${formatNumber(last.lower)} to ${formatNumber(last.upper)}.`,
      ...(ljungBox
        ? [`The residuals show ${ljungBox.pValue < 0.05 ? '' : 'no '}autocorrelation at the 5% level.`]
        : []),
      ...describeExtremePeriods(extremePeriods, frequency),
    ].join(' '),
    values: {
      order: specification.order,
      seasonalOrder: specification.seasonalOrder,
      logLikelihood,
      ...buildCoefficientValues(estimates),
      innovationVariance,
      observationCount: likelihood.observationCount,
      aic: 2 * (parameterCount - logLikelihood),
      aicc,
      bic,
      forecasts,
      tests: buildTestValues(tests),
      periods: listPeriodLabels(frame),
      ...buildSeriesValues({ residuals }),
      extremePeriods: buildExtremePeriodValues(extremePeriods, frequency),
    },
    sections: [
      {
        title: 'Forecast',
        items: [
          buildTimeChart(frame, { id: 'forecast-fan', title: `${series}: ${title}`, subtitle, note: bandNote }, [
            ...fan,
            {
              kind: 'line',
              name: 'Data',
              x: periods.slice(-shownCount),
              y: column.values.slice(-shownCount),
              colour: 'ink',
            },
          ]),
          {
            id: 'forecasts',
            title: 'Forecasts',
            unit: column.unit,
            columns: ['Period', 'Mean', 'Standard error', '90% from', '90% to'].map((label) => ({ label })),
            rows: forecasts.map((forecast) => Object.values(forecast)),
            note: `${subtitle}. ${bandNote}`,
          },
        ],
      },
      {
        title: 'The model',
        text: `The log likelihood is ${formatNumber(logLikelihood, 'fixed', 2)}, AICc is ${formatNumber(aicc, 'fixed', 2)} and BIC is ${formatNumber(bic, 'fixed', 2)}. The innovations have a standard deviation of ${formatNumber(Math.sqrt(innovationVariance))}.`,
        items: [
          ...(estimates.names.length > 0
            ? [
                buildCoefficientTable(estimates, {
                  id: 'coefficients',
                  title,
                  note: `Exact maximum likelihood, ${formatFrameSpan(frame)}. Moving-average terms enter with a plus sign. Standard errors are from the Hessian.`,
                }),
              ]
            : []),
          ...buildCandidateTables(fitted),
          ...buildExtremePeriodTables(extremePeriods, frequency),
        ],
      },
      {
        title: 'Residuals',
        items: [
          buildTimeChart(
            frame,
            {
              id: 'residuals',
              title: 'Residuals',
              subtitle,
              note: 'The expected innovations given the whole sample, each divided by the scale of its period.',
            },
            [
              ...buildExtremePeriodLayers(extremePeriods),
              zeroRule,
              { kind: 'line', x: periods, y: residuals, colour: 0, weight: 'thin' },
            ],
          ),
          buildTestTable(tests, {
            id: 'residual-tests',
            title: 'Checks of the residuals',
            note: 'Autocorrelation calls for another order. Changing variance or fat tails make the bands unreliable.',
          }),
        ],
      },
    ],
    warnings: [...listFitWarnings(inputs, summary), ...warnings],
    outputs: { residuals: buildOutputFrame(frame, { residuals }) },
  };
}
