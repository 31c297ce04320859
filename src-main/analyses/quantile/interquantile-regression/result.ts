import type { Column } from '../../../contract/data.ts';
import { mapSampleRows } from '../../../econometrics/quantile/design.ts';
import { predictWithStandardError, type InterquantileFit } from '../../../econometrics/quantile/interquantile.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildCoefficientValues, describeSignificantEffects } from '../coefficients.ts';
import { buildInterquantileCharts } from './charts.ts';
import {
  computeInterquantileForecasts,
  buildReportedFit,
  type InterquantileForecast,
  type ReportedFit,
} from './estimates.ts';
import type { InterquantileInputs } from './inputs.ts';
import { buildInterquantileCoefficientTables, buildInterquantileForecastTable, buildBandWaldTable } from './tables.ts';
import { computeBandWaldTests } from './wald-tests.ts';
import { getInterquantileWarnings } from './warnings.ts';

function formatSummary(
  { design }: InterquantileInputs,
  { bands }: ReportedFit,
  forecasts: readonly InterquantileForecast[],
): string {
  const sentences = bands
    .slice(0, 3)
    .map(
      ({ label, rows }) =>
        `The ${label.toLowerCase()} of ${design.sample.columns[0].name} ${describeSignificantEffects(rows)}.`,
    );
  const latest = forecasts
    .slice(0, 1)
    .map(({ of, origin, value }) => `From ${origin}, the forecast ${of.toLowerCase()} is ${formatNumber(value)}.`);
  return [...sentences, ...latest].join(' ');
}

export function buildInterquantileResult(inputs: InterquantileInputs, fit: InterquantileFit): AnalysisOutput {
  const { design, dependence } = inputs;
  const reported = buildReportedFit(inputs, fit);
  const { bands, quantiles } = reported;
  const tests = computeBandWaldTests(design, fit);
  const forecasts = computeInterquantileForecasts(design, [...bands, ...quantiles]);
  const columns = [...bands, ...quantiles].flatMap((stage): Column[] => [
    { name: stage.name, description: stage.label, values: stage.fitted },
    {
      name: `${stage.name}_se`,
      description: 'Its standard error',
      values: mapSampleRows(design, (x) => predictWithStandardError(stage, x).standardError),
    },
  ]);
  return {
    summary: formatSummary(inputs, reported, forecasts),
    values: {
      observations: design.y.length,
      droppedRows: design.dropped.count,
      hacLags: dependence.lags,
      bands: bands.map(({ lower, upper, count, marginalMean, rows }) => ({
        lower,
        upper,
        count,
        marginalMean: marginalMean ?? null,
        ...buildCoefficientValues(rows),
      })),
      quantiles: quantiles.map(({ tau, rows }) => ({ tau, ...buildCoefficientValues(rows) })),
      tests,
      forecasts: forecasts.map(({ origin, value, standardError }, i) => ({
        name: columns[2 * i].name,
        origin,
        value,
        standardError,
      })),
    },
    sections: [
      {
        title: 'Coefficients',
        items: [
          ...buildInterquantileCoefficientTables(inputs, reported),
          ...(tests.length > 0 ? [buildBandWaldTable(tests, dependence)] : []),
        ],
      },
      { title: 'Forecast', items: forecasts.length > 0 ? [buildInterquantileForecastTable(inputs, forecasts)] : [] },
      { title: 'Charts', items: buildInterquantileCharts(inputs, reported) },
    ],
    warnings: getInterquantileWarnings(inputs, reported),
    outputs: { predictions: { ...design.sample, columns: [design.sample.columns[0], ...columns] } },
  };
}
