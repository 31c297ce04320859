import type { Table } from '../../../contract/result.ts';
import type { Estimate } from '../../../econometrics/risk/garch.ts';
import {
  computeMomentVarianceFactor,
  type Bands,
  type Measure,
} from '../../../econometrics/risk/simultaneous-bands.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { describeLossConvention } from '../position.ts';
import { buildRiskParameterTable } from '../tables.ts';
import {
  measureIds,
  measureTitles,
  sideTitles,
  tailSides,
  listBandLevels,
  computeBandCurve,
  selectOrderedBands,
} from './curves.ts';
import type { BandSample } from './inputs.ts';

export function buildRiskBandTable(
  { options, calendar, given }: BandSample,
  { bands }: Bands,
  measure: Measure,
): Table {
  const levels = listBandLevels(options, 6);
  const shown = selectOrderedBands(bands, measure);
  const curves = shown.map((band) => computeBandCurve(options, band, levels));
  return {
    id: `${measureIds[measure]}-bands`,
    title: `${measureTitles[measure]} for the next day`,
    columns: [
      { label: 'Tail' },
      ...shown.flatMap(({ side }) =>
        [side === 'ratio' ? 'Ratio' : sideTitles[side], 'Lower', 'Upper'].map((label) => ({ label })),
      ),
    ],
    rows: levels.map((level, i) => [
      formatLevelPercent(level),
      ...curves.flatMap(({ estimate, lower, upper }) => [{ value: estimate[i], bold: true }, lower[i], upper[i]]),
    ]),
    note: `From ${calendar.periods.length} days, ${formatFrameSpan(calendar)}. ${describeLossConvention(options)} The downside is a loss and the upside a gain, which is positive; the ratio is of their sizes, upside ÷ downside. Each ${formatLevelPercent(options.confidence)} band is joint over the tail probabilities, not over sides or days, and ${given || options.inference === 'published' ? 'takes the volatility as known' : 'includes the error in the volatility forecast'}. ${options.draws} draws of the ${options.method === 'limit' ? 'normal limit' : 'multiplier bootstrap'}. Larger ÷ smaller bound: ${shown.map(({ side, critical }) => `${Math.exp(2 * critical).toFixed(2)} (${side})`).join(', ')}.`,
  };
}

export const computeTailIndexError = ({ index, count }: Bands['upside'], order: number): number =>
  index * Math.sqrt(computeMomentVarianceFactor(order) / count);

export function buildResidualTailTable({ options }: BandSample, fit: Bands): Table {
  return {
    id: 'residual-tails',
    title: 'Tails of the residuals',
    columns: [
      { label: 'Tail' },
      { label: 'Residuals in it (k)', format: 'integer' },
      ...['Threshold', 'Tail index γ', 'Standard error'].map((label) => ({ label, decimals: 3 })),
    ],
    rows: tailSides.map((side) => [
      sideTitles[side],
      fit[side].count,
      fit[side].threshold,
      fit[side].index,
      computeTailIndexError(fit[side], options.order),
    ]),
    note: `Pareto tails of the sizes of the standardised returns, by ${options.order === 1 ? "Hill's estimator" : `the moment estimator of order ${options.order}`}. A larger γ is a heavier tail.`,
  };
}

export function buildVolatilityModelTable({ options }: BandSample, estimates: readonly Estimate[]): Table {
  return buildRiskParameterTable(
    'Model of the volatility',
    estimates,
    `${options.variance.toUpperCase()} by Gaussian quasi-likelihood, with sandwich standard errors unless an estimate is on its bound.`,
  );
}
