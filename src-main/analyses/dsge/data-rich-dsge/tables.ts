import type { Cell, Table } from '../../../contract/result.ts';
import type { DataRichSpecification } from '../../../econometrics/dsge/data-rich/specification.ts';
import { computeAcceptanceRates } from '../../../econometrics/mcmc/gibbs/schedule.ts';
import type { IndicatorEstimate } from './estimates.ts';
import type { DataRichSample } from './tasks.ts';

/** Indicator indices in table order: grouped by concept with the anchor first, then the non-core indicators. */
function getIndicatorOrder({ indicators, concepts }: DataRichSpecification): number[] {
  return [...concepts, undefined].flatMap((concept) =>
    indicators.flatMap((each, i) => (each.concept === concept ? [i] : [])),
  );
}

/** The rows' units differ, so each number gets at least two significant digits of its own. */
function buildSignificantDigitsCell(value: number | null): Cell {
  return value ? { value, decimals: Math.min(10, Math.max(3, 1 - Math.floor(Math.log10(Math.abs(value))))) } : value;
}

export function buildIndicatorTable(design: DataRichSpecification, estimates: readonly IndicatorEstimate[]): Table {
  return {
    id: 'indicator-loadings',
    title: 'Loadings and common shares',
    columns: [
      { label: 'Indicator' },
      { label: 'Measures' },
      { label: 'Loading' },
      { label: 'Its s.d.' },
      { label: 'Error persistence', decimals: 2 },
      { label: 'Error s.d.' },
      { label: 'Common share', format: 'percent' },
    ],
    rows: getIndicatorOrder(design).map((i) => {
      const { role, concept, loading, loadingSd, persistence, errorSd, commonShare } = estimates[i];
      const measures = role === 'anchor' ? `${concept} (anchor)` : (concept ?? 'Non-core');
      return [
        design.indicators[i].name,
        measures,
        buildSignificantDigitsCell(loading),
        buildSignificantDigitsCell(loadingSd),
        persistence,
        buildSignificantDigitsCell(errorSd),
        commonShare,
      ];
    }),
    note:
      "Posterior means, in each indicator's own units. An anchor's loading is fixed at 1; a non-core indicator has one on each of many states. " +
      "The error is an AR(1), and its s.d. is the innovation's. The common share is the variance of the model's part, over the sum of that and the error's variance, in the sample.",
  };
}

export function buildDataRichChainsTable(sampled: DataRichSample): Table {
  return {
    id: 'chains',
    title: 'Chains',
    columns: [{ label: 'Chain' }, { label: 'Acceptance rate', format: 'percent' }, { label: 'Step size', decimals: 3 }],
    rows: computeAcceptanceRates(sampled).map((rate, i) => [String(i + 1), rate, sampled.chains[i].state.scale]),
    note:
      `Each sweep takes a Hamiltonian step in the model's parameters with the states integrated out, then draws the states, then the indicators' equations. ` +
      'The mass matrix and the step size are fitted to the burn-in, and fixed afterwards.',
  };
}
