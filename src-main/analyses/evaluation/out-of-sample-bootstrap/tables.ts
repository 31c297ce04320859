import type { Table } from '../../../contract/result.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import { formatForecastSet } from '../forecast-set.ts';
import { formatBootstrapBlocks } from '../resampling-options.ts';
import type { OutOfSampleDesign } from './inputs.ts';

export function formatMoment({ problem, set: { forecasts } }: OutOfSampleDesign): string {
  const [first, second] = forecasts.map(({ label }) => label);
  return {
    accuracy: `the squared error of ${first} less that of ${second}`,
    encompassing: `the error of ${first} times the forecast of ${second}`,
    bias: `the error of ${first}`,
    efficiency: `the error of ${first} times its forecast`,
  }[problem.moment];
}

export type MeanInference = Record<'standardError' | 'lower' | 'upper' | 'pValue', number>;

export function buildInferenceTable(
  design: OutOfSampleDesign,
  estimate: number,
  methods: Record<string, MeanInference>,
): Table {
  const { set, problem, blocks, estimator, draws } = design;
  return {
    id: 'out-of-sample-mean',
    title: 'The out-of-sample mean',
    columns: [
      ...['Method', 'Mean', 'Standard error', '2.5%', '97.5%'].map((label) => ({ label })),
      { label: 'p-value', format: 'p-value' },
    ],
    rows: Object.entries(methods).map(([label, { standardError, lower, upper, pValue }]) => [
      label,
      estimate,
      standardError,
      lower,
      upper,
      pValue,
    ]),
    note:
      `${formatForecastSet(set)}; ${problem.replay.scheme} window of ${problem.replay.firstRows} observations. Null hypothesis: at the population coefficients, ` +
      `${formatMoment(design)} has a mean of zero; two-sided. The bootstrap has ${draws} ${estimator.cosineCount ? 'studentised ' : ''}draws of ${formatBootstrapBlocks(blocks)}, and West's test the ${describeEstimator(estimator)}. Both allow for estimation error.` +
      (problem.models.length > 1
        ? " Both fail if neither model's own regressors matter, which gmm-accuracy-test tests."
        : ''),
  };
}
