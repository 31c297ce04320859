import type { Table } from '../../../contract/result.ts';
import { computeAbsoluteChecks } from '../../../econometrics/risk/backtests.ts';
import { computeWeightWaldTest } from '../../../econometrics/risk/encompassing/combination.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatPValueClause } from '../../significance.ts';
import type { EncompassingComparison } from './comparison.ts';
import type { RiskForecastModel, EncompassingSample } from './inputs.ts';
import type { Sensitivity } from './sensitivity.ts';
import { formatLossSignNote } from '../signs.ts';

export function formatEncompassingSampleNote({ options, calendar }: EncompassingSample): string {
  return `Forecasts of the ${formatLevelPercent(options.tail)} tail of ${options.outcome} in ${calendar.periods.length} periods, ${formatFrameSpan(calendar)}. ${formatLossSignNote(options)}`;
}

/** The items, if the papers' asymptotic inference is to be shown. */
export function filterPublished<Item>({ options }: EncompassingSample, ...items: Item[]): Item[] {
  return options.inference === 'published' ? items : [];
}

export function buildEncompassingTestTable(sample: EncompassingSample, { tests }: EncompassingComparison): Table {
  const chiSquareNote = filterPublished(
    sample,
    `; the chi-square p-value (${tests[0].degreesOfFreedom} degrees of freedom) is too small`,
  ).join('');
  return {
    id: 'encompassing-tests',
    title: 'Does one model encompass the rest?',
    columns: [
      { label: 'Model' },
      { label: 'Wald statistic', decimals: 2 },
      { label: 'Bootstrap p', format: 'p-value' },
      ...filterPublished(sample, { label: 'Chi-square p', format: 'p-value' } as const),
      { label: 'Calibration p', format: 'p-value' },
    ],
    rows: tests.map((test) => [
      test.name,
      test.statistic,
      test.bootstrapPValue,
      ...filterPublished(sample, test.chiSquarePValue),
      test.calibration?.pValue ?? null,
    ]),
    note: `${formatEncompassingSampleNote(sample)} Null hypothesis: the model has weight 1 and its rivals 0. The bootstrap makes ${sample.options.draws} draws under it${chiSquareNote}. Calibration tests that the model's errors cannot be predicted from the last outcome and the forecasts. The level holds for each test alone. The theory covers fixed and rolling estimation windows, not expanding ones, and no trend or break.`,
  };
}

function describeEstimator(
  { options }: EncompassingSample,
  { fit: { overidentification: j }, problem }: EncompassingComparison,
): string {
  if (options.estimator === 'joint-loss') return 'They minimise the FZ0 loss.';
  if (!j)
    return `They come from a quantile regression${problem.shortfall ? ', and least squares on its exceedances' : ''}.`;
  const derived = options.derivedInstruments.map((kind) => ({ square: 'its square', hits: 'its exceedances' })[kind]);
  const instruments = ['a constant', 'the last known outcome', ...derived, ...options.extraInstruments];
  return `They come from iterated GMM, with as instruments ${instruments.join(', ')} and the ${options.instruments} forecasts. J = ${j.statistic.toFixed(2)}, against chi-square(${j.degreesOfFreedom}): ${formatPValueClause(j.pValue)}.`;
}

export function buildEncompassingWeightTable(sample: EncompassingSample, comparison: EncompassingComparison): Table {
  return {
    id: 'combination-weights',
    title: 'Weights of the best combination',
    columns: [
      { label: 'Term' },
      { label: 'Measure' },
      { label: 'Weight' },
      ...filterPublished(sample, { label: 'Standard error' }, { label: 't', decimals: 2 }),
    ],
    rows: comparison.weights.map(({ model, measure, value, standardError }) => [
      model ?? 'Intercept',
      measure,
      value,
      ...filterPublished(sample, standardError, value / standardError),
    ]),
    note: `${formatEncompassingSampleNote(sample)} The weights are unrestricted. ${describeEstimator(sample, comparison)}${filterPublished(sample, ' The asymptotic standard errors tend to be too small.').join('')}`,
  };
}

/** The hypotheses of Liu's section 3.2. */
export function buildComponentTestTable(
  sample: EncompassingSample,
  { problem, fit, tests }: EncompassingComparison,
): Table {
  return {
    id: 'component-tests',
    title: 'Value at risk and shortfall apart',
    columns: [
      { label: 'Model' },
      ...['VaR only', 'ES only', "Its VaR, the rival's ES"].map((label) => ({ label, decimals: 2 })),
    ],
    rows: tests.map(({ name }, m) => [
      name,
      ...[{ valueAtRisk: m }, { shortfall: m }, { valueAtRisk: m, shortfall: 1 - m }].map(
        (hypothesis) => computeWeightWaldTest(problem, fit, hypothesis).statistic,
      ),
    ]),
    note: `${formatEncompassingSampleNote(sample)} Wald statistics of the hypothesis that the model has all the weight in that measure. They show where a rejection comes from, and are not tests of their own.`,
  };
}

/** The models over the periods tested. */
export function sliceTestedModels({ models, options: { horizon } }: EncompassingSample): RiskForecastModel[] {
  return models.map(({ name, valueAtRisk, shortfall }) => ({
    name,
    valueAtRisk: valueAtRisk.slice(horizon),
    shortfall: shortfall?.slice(horizon),
  }));
}

export function buildEncompassingCoverageTable(
  sample: EncompassingSample,
  models: readonly RiskForecastModel[],
): Table {
  const { tail, horizon } = sample.options;
  const outcomes = sample.outcomes.slice(horizon);
  const isJoint = 'models' in sample.options;
  return {
    id: 'coverage',
    title: 'Coverage and loss',
    columns: [
      { label: 'Forecast' },
      { label: 'Exceedances', format: 'integer' },
      { label: 'Rate', format: 'percent' },
      { label: 'Coverage ratio', decimals: 3 },
      { label: 'Tick loss' },
      ...(isJoint ? ['Loss ratio', 'Deviation'].map((label) => ({ label, decimals: 3 })) : []),
    ],
    rows: models.map((model) => {
      const { exceedances, coverageRatio, tickLoss, lossRatio, deviation } = computeAbsoluteChecks(
        outcomes,
        model,
        tail,
      );
      return [
        model.name,
        exceedances,
        exceedances / outcomes.length,
        coverageRatio,
        tickLoss,
        ...(isJoint ? [lossRatio, deviation] : []),
      ];
    }),
    note: `${formatEncompassingSampleNote(sample)} The coverage ratio is exceedances over those expected${isJoint ? ', and the loss ratio the forecast shortfall over the outcome in those periods' : ''}: 1 is right${isJoint ? ', and the deviation is their mean distance from it' : ''}. A lower tick loss is better.`,
  };
}

export function buildBandwidthSensitivityTable(
  sample: EncompassingSample,
  comparison: EncompassingComparison,
  rows: readonly Sensitivity[],
): Table {
  const names = comparison.tests.map(({ name }) => name);
  return {
    id: 'bandwidth-sensitivity',
    title: 'The chi-square tests at other bandwidths',
    columns: [
      { label: 'Multiple', decimals: 2 },
      { label: 'Bandwidth' },
      ...names.flatMap((label) => [
        { label, decimals: 2 },
        { label: 'p', format: 'p-value' as const },
      ]),
    ],
    rows: rows.map(({ multiple, bandwidth, tests }) => [
      multiple,
      bandwidth,
      ...tests.flatMap(({ statistic, chiSquarePValue }) => [statistic, chiSquarePValue]),
    ]),
    note: `${formatEncompassingSampleNote(sample)} Wald statistics that each model encompasses the rest, with their chi-square p-values, which are too small. Multiple 1 is the bandwidth used, in the units of the outcome. It changes the standard errors and not the weights.`,
  };
}
