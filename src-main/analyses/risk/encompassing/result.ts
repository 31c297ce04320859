/** The result of one encompassing test among all the models. */
import type { Chart } from '../../../contract/chart.ts';
import type { Table } from '../../../contract/result.ts';
import { multiplyVector } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput, Runner } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import {
  buildWeightRegionChart,
  buildEncompassingPathChart,
  buildShortfallErrorChart,
  type EncompassingMeasure,
} from './charts.ts';
import { buildEncompassingValues, runEncompassingComparison, type EncompassingComparison } from './comparison.ts';
import { type RiskForecastModel, type EncompassingSample, isTournament } from './inputs.ts';
import { computeBandwidthSensitivity } from './sensitivity.ts';
import { buildBandwidthSensitivityCharts } from './charts.ts';
import { buildBandwidthSensitivityTable } from './tables.ts';
import {
  buildEncompassingCoverageTable,
  filterPublished,
  buildComponentTestTable,
  sliceTestedModels,
  buildEncompassingTestTable,
  buildEncompassingWeightTable,
} from './tables.ts';
import { listEncompassingWarnings, listEncompassingSampleWarnings } from './warnings.ts';
import { toDisplayedReturns } from '../signs.ts';

function buildSummary(
  { options }: EncompassingSample,
  { problem, tests, verdict, winner }: EncompassingComparison,
): string {
  const measure = problem.shortfall ? 'value at risk and expected shortfall' : 'value at risk';
  const conclusion = {
    encompasses: `only ${winner} is not rejected as encompassing the rest, so it can be used alone`,
    combine: 'no model encompasses the rest, so a combination is better than any alone',
    inconclusive: 'the data cannot decide, since more than one model may encompass the rest',
  }[verdict];
  const pValues = tests.map(({ name, bootstrapPValue }) => `${name} ${formatNumber(bootstrapPValue, 'p-value')}`);
  return `For ${measure}, at the ${formatLevelPercent(options.alpha)} level, ${conclusion}. Bootstrap p-values: ${pValues.join(', ')}.`;
}

function averageModels(name: string, models: readonly RiskForecastModel[]): RiskForecastModel {
  const averagePaths = (paths: readonly Float64Array[]): Float64Array =>
    paths[0].map((_, t) => mean(paths.map((path) => path[t])));
  return {
    name,
    valueAtRisk: averagePaths(models.map(({ valueAtRisk }) => valueAtRisk)),
    shortfall: models[0].shortfall && averagePaths(models.flatMap(({ shortfall }) => shortfall ?? [])),
  };
}

/** Of all the models and, as in Giacomini and Komunjer's Table 3, of each pair. */
function buildEqualWeightModels(models: readonly RiskForecastModel[]): RiskForecastModel[] {
  const pairs = models.flatMap((one, m) =>
    models.slice(m + 1).map((other) => averageModels(`Mean of ${one.name} and ${other.name}`, [one, other])),
  );
  return [...(models.length > 2 ? pairs : []), averageModels('Equal weights', models)];
}

function buildEncompassingResult(sample: EncompassingSample, comparison: EncompassingComparison): AnalysisOutput {
  const { problem, fit } = comparison;
  const models = sliceTestedModels(sample);
  const valueAtRisk = multiplyVector(problem.quantile.x, fit.quantileWeights);
  const shortfall = problem.shortfall && multiplyVector(problem.shortfall.x, fit.shortfallWeights);
  const fitted = { name: 'Combination (in sample)', valueAtRisk, shortfall };
  const columns = [
    { name: 'return', values: problem.outcomes },
    { name: 'Combination VaR', values: toDisplayedReturns(sample.options, valueAtRisk) },
    ...(shortfall ? [{ name: 'Combination ES', values: toDisplayedReturns(sample.options, shortfall) }] : []),
  ];
  const measures: EncompassingMeasure[] = shortfall ? ['valueAtRisk', 'shortfall'] : ['valueAtRisk'];
  const ellipses =
    models.length === 2 ? measures.map((measure) => buildWeightRegionChart(sample, comparison, measure)) : [];
  const sensitivity = computeBandwidthSensitivity(comparison);
  return {
    summary: buildSummary(sample, comparison),
    values: { periods: valueAtRisk.length, ...buildEncompassingValues(comparison), sensitivity },
    sections: [
      {
        title: 'Tests',
        items: [
          buildEncompassingTestTable(sample, comparison),
          ...(shortfall ? [buildComponentTestTable(sample, comparison)] : []),
        ],
      },
      {
        title: 'The combination',
        items: [buildEncompassingWeightTable(sample, comparison), ...filterPublished(sample, ...ellipses)],
      },
      {
        title: 'The forecasts',
        items: [
          buildEncompassingCoverageTable(sample, [...models, ...buildEqualWeightModels(models), fitted]),
          ...measures.map((measure) => buildEncompassingPathChart(sample, comparison, [...models, fitted], measure)),
          ...(shortfall ? [buildShortfallErrorChart(sample, comparison, [...models, fitted])] : []),
        ],
      },
      {
        title: 'Sensitivity to the bandwidth',
        items: filterPublished<Table | Chart>(
          sample,
          buildBandwidthSensitivityTable(sample, comparison, sensitivity),
          ...buildBandwidthSensitivityCharts(sample, comparison, sensitivity),
        ),
      },
    ],
    warnings: [...listEncompassingSampleWarnings(sample), ...listEncompassingWarnings(sample, [comparison])],
    outputs: { combination: { ...sample.calendar, columns } },
  };
}

function buildUntestedResult(sample: EncompassingSample): AnalysisOutput {
  const models = sliceTestedModels(sample);
  return {
    summary:
      'No verdict is given: the encompassing test is not valid if a model was estimated on an expanding window. ' +
      'Forecasts from a rolling or fixed window, such as those of a risk backtest, would allow it.',
    values: {
      periods: models[0].valueAtRisk.length,
      ...(isTournament(sample)
        ? { standings: [], pairs: [] }
        : { verdict: null, winner: null, tests: [], weights: [], overidentification: null }),
    },
    sections: [{ title: 'The forecasts', items: [buildEncompassingCoverageTable(sample, models)] }],
    warnings: listEncompassingSampleWarnings(sample),
  };
}

/** The test is not valid for forecasts from an expanding estimation window; `inference: 'published'` runs it anyway. */
export const isTestable = ({ options }: EncompassingSample): boolean =>
  !options.expandingWindow || options.inference === 'published';

export async function runEncompassing(
  sample: EncompassingSample,
  runner: Runner<EncompassingSample>,
): Promise<AnalysisOutput> {
  if (!isTestable(sample)) return buildUntestedResult(sample);
  return buildEncompassingResult(sample, await runEncompassingComparison(sample, runner, [...sample.models.keys()]));
}
