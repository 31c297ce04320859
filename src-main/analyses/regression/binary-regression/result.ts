import type { Chart } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod, formatPeriodCount } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import { computeBinaryProbability } from '../../../econometrics/regression/binary-model.ts';
import { normalDensity } from '../../../numerics/distributions/distributions.ts';
import { countUpTo, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { mean, range, sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { keyByNames } from '../../key-by-names.ts';
import { formatEstimator } from '../covariance.ts';
import { formatSample } from '../sample.ts';
import { buildCoefficientTable, buildCoefficientValues, buildTestTable, buildTestValues } from '../tables.ts';
import { runWaldTests } from '../wald-restrictions.ts';
import { estimateBinaryRegression, type BinaryEstimate, type BinaryInputs } from './estimation.ts';

/** The probability that an event has a higher fitted probability than a non-event, with ties counted as one half. */
function computeRocArea({ y, fit }: BinaryEstimate): number {
  const [others, events] = [0, 1].map((outcome) => fit.probabilities.filter((_, i) => y[i] === outcome).sort());
  return mean(events.map((value) => countUpTo(others, value) + countUpTo(others, value, true))) / (2 * others.length);
}

function buildProbabilityChart({ frame, options }: BinaryInputs, probabilities: Float64Array): Chart {
  const { periods, frequency, columns } = frame;
  const isEvent = (t: number): boolean => columns[0].values[t] === 1;
  const [starts, ends] = [-1, 1].map((step) => periods.filter((_, t) => isEvent(t) && !isEvent(t + step)));
  return {
    id: 'probability',
    title: 'Probability of the event',
    subtitle: `Per cent${options.horizon > 0 ? `, from the predictors of ${formatPeriodCount(options.horizon, frequency)} earlier` : ''}`,
    note: 'The coefficients are estimated on the whole sample, so past probabilities are not real-time forecasts.',
    x: { frequency },
    y: { min: 0, max: 100 },
    layers: [
      ...Array.from(starts, (from, i) => ({ kind: 'shade', name: 'Event', from, to: ends[i] }) as const),
      { kind: 'line', name: 'Probability', x: periods, y: probabilities.map((value) => 100 * value), colour: 0 },
    ],
  };
}

export function buildBinaryResult(inputs: BinaryInputs): AnalysisOutput {
  const { options, frame, sample, transformNote } = inputs;
  const estimate = estimateBinaryRegression(inputs);
  const { names, y, fit, inference, indices } = estimate;
  const probabilities = indices.map((index) =>
    Number.isNaN(index) ? NaN : computeBinaryProbability(index, options.link),
  );
  const share = mean(y);
  const meanDensity = mean(
    options.link === 'probit'
      ? pickElements(indices, sample.rows).map(normalDensity)
      : fit.probabilities.map((p) => p * (1 - p)),
  );
  const marginalEffects = fit.coefficients.subarray(1).map((value) => value * meanDensity);
  const measures = {
    logLikelihood: fit.logLikelihood,
    pseudoRSquared: 1 - fit.logLikelihood / (y.length * (share * Math.log(share) + (1 - share) * Math.log1p(-share))),
    rocArea: computeRocArea(estimate),
    brierScore: mean(y.map((outcome, i) => (outcome - fit.probabilities[i]) ** 2)),
  };
  const tests = [
    ...runWaldTests(options.waldTests, names, inference),
    {
      id: 'slopes',
      title: 'All predictors',
      nullHypothesis: 'Every slope is zero',
      test: inference.testExclusion(range(1, names.length - 1)),
    },
  ];
  const isDated = frame.frequency !== 'undated';
  const forecasts = range(sample.rows[y.length - 1] + 1, frame.periods.length - 1)
    .filter((t) => isDated && !Number.isNaN(probabilities[t]))
    .map((t) => ({ period: formatPeriod(frame.periods[t], frame.frequency), probability: probabilities[t] }));
  const formatPercent = (value: number): string => formatNumber(value, 'percent', 0);
  const latest = forecasts.at(-1);
  const model = options.link === 'probit' ? 'Probit' : 'Logit';
  const errors = `Standard errors are ${formatEstimator(estimate.estimator)}.`;
  const fitTable: Table = {
    id: 'fit',
    title: 'Fit and average marginal effects',
    columns: [{ label: 'Measure' }, { label: 'Value', decimals: 3 }],
    rows: [
      ['Log likelihood', measures.logLikelihood],
      ["McFadden's R²", measures.pseudoRSquared],
      ['Area under the ROC curve', measures.rocArea],
      ['Brier score', measures.brierScore],
      ...names.slice(1).map((name, j) => [`Effect of ${name}`, marginalEffects[j]]),
    ],
    note: 'In sample. An effect is the mean derivative of the probability with respect to the predictor.',
  };
  const forecastTable: Table = {
    id: 'forecasts',
    title: 'Probabilities after the sample',
    columns: [{ label: 'Period' }, { label: 'Probability', format: 'percent' }],
    rows: forecasts.map(({ period, probability }) => [period, probability]),
  };
  const output: Frame = {
    ...frame,
    columns: [
      { name: 'event', values: frame.columns[0].values },
      { name: 'probability', values: probabilities },
    ],
  };
  return {
    summary:
      (latest ? `The probability of the event in ${latest.period} is ${formatPercent(latest.probability)}. ` : '') +
      `The event occurs in ${sum(y)} rows, or ${formatPercent(share)} (${formatSample(sample)}). The ${options.link}'s area under the ROC curve is ${measures.rocArea.toFixed(2)}.`,
    values: {
      ...buildCoefficientValues(estimate),
      count: y.length,
      ...measures,
      marginalEffects: keyByNames(names.slice(1), marginalEffects),
      tests: buildTestValues(tests),
      forecasts,
    },
    sections: [
      ...(isDated
        ? [
            {
              title: 'Probabilities',
              items: [buildProbabilityChart(inputs, probabilities), ...(latest ? [forecastTable] : [])],
            },
          ]
        : []),
      {
        title: 'Estimates',
        items: [
          buildCoefficientTable(estimate, {
            id: 'coefficients',
            title: `${model} coefficients`,
            note: [
              `Event: ${options.response}. Horizon: ${options.horizon}. ${formatSample(sample)}.`,
              transformNote,
              errors,
            ]
              .filter(Boolean)
              .join(' '),
          }),
          fitTable,
          buildTestTable(tests, { id: 'tests', title: 'Tests', note: errors }),
        ],
      },
    ],
    warnings: sample.warnings,
    outputs: { probabilities: output },
  };
}
