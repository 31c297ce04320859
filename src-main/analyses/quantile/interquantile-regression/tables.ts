import type { Table } from '../../../contract/result.ts';
import { computeInterval, type RowDependence } from '../../../econometrics/quantile/sandwich.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { starsNote } from '../../significance.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { describeCovariance } from '../covariance.ts';
import { describeDesign } from '../design-notes.ts';
import { buildSingleFitTable, splitByPageWidth, buildSideBySideTable } from '../tables.ts';
import type { InterquantileForecast, ReportedFit } from './estimates.ts';
import type { InterquantileInputs } from './inputs.ts';
import type { BandWaldTest } from './wald-tests.ts';

export function buildInterquantileForecastTable(
  { options, design }: InterquantileInputs,
  forecasts: readonly InterquantileForecast[],
): Table {
  return {
    id: 'forecasts',
    title: `Forecast of ${design.sample.columns[0].name} from ${forecasts[0].origin}`,
    columns: ['', 'Forecast', 'Standard error', `${formatLevelPercent(options.confidence)} from`, 'to'].map(
      (label) => ({
        label,
      }),
    ),
    rows: forecasts.map(({ of, value, standardError, degreesOfFreedom }) => [
      of,
      value,
      standardError,
      ...computeInterval(value, standardError, options.confidence, degreesOfFreedom).map(toFiniteOrNull),
    ]),
    note: 'The intervals are for the mean or quantile itself, given the error in its coefficients; they are not ranges for the outcome.',
  };
}

export function buildInterquantileCoefficientTables(
  { design, options, dependence }: InterquantileInputs,
  { bands, quantiles }: ReportedFit,
): Table[] {
  const note = `${describeDesign(design)} ${describeCovariance(dependence)}`;
  const density =
    options.densityConstant === undefined ? "Powell's kernel" : `Barendse's eq. 17 with c = ${options.densityConstant}`;
  const describeInsideCount = (count: number): string =>
    `${formatCount(count, 'observation')} ${count === 1 ? 'lies' : 'lie'} strictly inside.`;
  return [
    ...(bands.length <= 3
      ? bands.map(({ label, rows, count }) =>
          buildSingleFitTable(
            `coefficients/${label}`,
            label,
            rows,
            options.confidence,
            `${note} ${describeInsideCount(count)} Means keep the response's sign.`,
          ),
        )
      : splitByPageWidth(bands).map((part, index) =>
          buildSideBySideTable(
            `band-coefficients/part-${index + 1}`,
            'Means of the bands',
            part,
            `${note} ${starsNote}`,
          ),
        )),
    ...splitByPageWidth(quantiles).map((part, index) =>
      buildSideBySideTable(
        `quantile-coefficients/part-${index + 1}`,
        'The quantiles behind them',
        part,
        `Standard errors in brackets${dependence.isSmallSample ? '' : `, with densities from ${density}`}. ${starsNote}`,
      ),
    ),
  ];
}

const hypotheses = {
  zero: 'No effect in any band',
  equal: 'The same effect in every band',
  'equal-tails': 'The same effect in both tails',
};

export function buildBandWaldTable(tests: readonly BandWaldTest[], { isSmallSample }: RowDependence): Table {
  return {
    id: 'joint-tests',
    title: 'Joint tests',
    columns: [
      { label: 'Null hypothesis' },
      { label: 'Predictor' },
      { label: 'Wald', decimals: 2 },
      { label: 'Restrictions', format: 'integer' },
      { label: 'p', format: 'p-value' },
    ],
    rows: tests.map(({ hypothesis, predictor, statistic, degreesOfFreedom, pValue }) => [
      hypotheses[hypothesis],
      predictor ?? 'All',
      statistic,
      degreesOfFreedom,
      pValue,
    ]),
    note: `With the covariance of all bands together. ${isSmallSample ? 'The statistic per restriction is referred to F' : 'The statistic is referred to χ²'}.`,
  };
}
