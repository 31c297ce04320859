import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { buildTimeAxis } from '../../../series/join.ts';
import { alignToAxis } from '../../../series/vintage-assembly.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { keyByNames } from '../../key-by-names.ts';
import { formatEstimator } from '../covariance.ts';
import { formatSample, interceptName } from '../sample.ts';
import {
  buildCoefficientTable,
  buildCoefficientValues,
  buildTestTable,
  buildTestValues,
  chooseEstimateDecimals,
} from '../tables.ts';
import { runWaldTests } from '../wald-restrictions.ts';
import { buildFitCharts, buildPathCharts } from './charts.ts';
import { estimateCoefficientPaths, type CoefficientPaths } from './coefficient-paths.ts';
import { estimateSpecification, type EstimatedSpecification } from './estimation.ts';
import type { RegressionInputs } from './inputs.ts';
import { listBreakTests, listDiagnosticTests } from './specification-tests.ts';
import { buildSpecificationTable, formatMethod } from './tables.ts';
import { listRegressionWarnings } from './warnings.ts';

function buildSummary(main: EstimatedSpecification): string {
  const { names, estimates, response, sample, measures } = main;
  const opening = `${formatMethod(main)} of ${response.name} on ${formatCount(main.regressors.length, 'predictor')} (${formatSample(sample)}) has an R² of ${formatNumber(measures.rSquared, 'fixed', 2)}.`;
  if (main.isExact || main.regressors.length === 0) return opening;
  if (main.hasWeakInstruments) return `${opening} The instruments are weak, so no coefficient is judged.`;
  const significant = estimates.flatMap((estimate, j) =>
    names[j] !== interceptName && estimate.pValue < 0.05
      ? [`${names[j]} (${formatNumber(estimate.value, 'fixed', chooseEstimateDecimals(estimate))})`]
      : [],
  );
  return `${opening} ${significant.length > 0 ? `Significant at 5%: ${formatList(significant, 6)}.` : 'No predictor is significant at 5%.'}`;
}

function buildSpecificationValues(each: EstimatedSpecification): Record<string, unknown> {
  const measures = Object.entries(each.measures).map(
    ([name, value]: [string, number]) => [name, toFiniteOrNull(value)] as const,
  );
  const omitted = each.instruments.length > 0 ? { logLikelihood: null, aic: null, bic: null } : {};
  return { ...buildCoefficientValues(each), count: each.y.length, ...Object.fromEntries(measures), ...omitted };
}

function buildPathValues({ names, sample }: EstimatedSpecification, paths: CoefficientPaths): object {
  const collect = (field: 'value' | 'standardError'): object =>
    keyByNames(
      names,
      paths.estimates.map((path) => path.map((estimate) => toFiniteOrNull(estimate?.[field]))),
    );
  const periods = paths.periods.map((period) => formatPeriod(period, sample.frequency));
  return { periods, coefficients: collect('value'), standardErrors: collect('standardError') };
}

function buildFittedFrame({ sample, y, fit }: EstimatedSpecification): Frame {
  const { frequency } = sample;
  const isConsecutive = sample.periods[y.length - 1] - sample.periods[0] === y.length - 1;
  const periods = isConsecutive ? sample.periods : buildTimeAxis(sample.periods, frequency);
  const columns = Object.entries({
    actual: y,
    fitted: addScaledVector(y, fit.residuals, -1),
    residual: fit.residuals,
  }).map(([name, values]) => ({
    name,
    values: isConsecutive ? values : alignToAxis(values, sample.periods, periods),
  }));
  return { frequency, periods, columns };
}

export function buildRegressionResult(
  { options, specifications, transformNote }: RegressionInputs,
  random: Random,
): AnalysisOutput {
  const estimated = specifications.map((each) => estimateSpecification(each, options));
  const [main] = estimated;
  const tests = [
    ...runWaldTests(options.waldTests, main.names, main.inference),
    ...listDiagnosticTests(main, options),
    ...listBreakTests(main, options, random),
  ];
  const paths = estimateCoefficientPaths(main, options);
  const subject = estimated.length > 1 ? ` of specification ${main.name}` : '';
  const errors = `Standard errors are ${formatEstimator(main.estimator)}.`;
  const testNote = `${errors} The tests of coefficients and instruments use them, and those of the residuals do not. A small p-value rejects the null hypothesis.`;
  return {
    summary: buildSummary(main),
    values: {
      ...buildSpecificationValues(main),
      tests: buildTestValues(tests),
      alternatives: estimated.slice(1).map((each) => ({ name: each.name, ...buildSpecificationValues(each) })),
      ...(paths && { paths: buildPathValues(main, paths) }),
    },
    sections: [
      {
        title: 'Estimates',
        items: [
          buildSpecificationTable(estimated, transformNote),
          buildCoefficientTable(main, {
            id: 'coefficients',
            title: `Coefficients${subject}`,
            note: `${formatSample(main.sample)}. ${errors}`,
          }),
        ],
      },
      {
        title: 'Diagnostics',
        items: [
          ...(tests.length > 0
            ? [buildTestTable(tests, { id: 'tests', title: `Tests${subject}`, note: testNote })]
            : []),
          ...buildFitCharts(main),
        ],
      },
      ...(paths
        ? [{ title: 'Coefficients over time', items: buildPathCharts(main, paths, options.coefficientPaths) }]
        : []),
    ],
    warnings: listRegressionWarnings(estimated, options),
    outputs: { fitted: buildFittedFrame(main) },
  };
}
