/** The probability that each occasionally binding constraint binds. */
import type { Chart, Layer } from '../../../contract/chart.ts';
import type { Table } from '../../../contract/result.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { OutputSection } from '../../definition.ts';
import { summariseMatrixDraws } from '../bands.ts';
import type { ForecastView, SimulatedForecast } from './inputs.ts';

/** Horizons × constraints. */
export interface BoundProbabilities {
  readonly baseline: Matrix;
  readonly scenario?: Matrix;
}

const maxChartedConstraints = 4;

/** Undefined if the forecasts were not simulated. */
export function averageBoundProbabilities(forecasts: readonly Partial<SimulatedForecast>[]): Matrix | undefined {
  const matrices = forecasts.flatMap(({ boundProbabilities }) => boundProbabilities ?? []);
  return matrices.length > 0 ? summariseMatrixDraws(matrices).mean : undefined;
}

export function buildBoundValues({ constraints = [] }: ForecastView, probabilities: Matrix | undefined): unknown {
  return probabilities && Object.fromEntries(constraints.map((name, c) => [name, column(probabilities, c)]));
}

export function describeBounds({ constraints = [], dates }: ForecastView, { baseline }: BoundProbabilities): string[] {
  const describeAt = (h: number, c: number): string =>
    `${formatNumber(at(baseline, h, c), 'percent', 0)} in ${dates[h]}`;
  return constraints.slice(0, maxChartedConstraints).map((name, c) => {
    const horizons = [...new Set([0, dates.length - 1])];
    return `The constraint "${name}" binds with probability ${horizons.map((h) => describeAt(h, c)).join(' and ')}.`;
  });
}

export function buildBoundSection(view: ForecastView, { baseline, scenario }: BoundProbabilities): OutputSection {
  const { constraints = [], periods, dates, context } = view;
  const cases = [
    { label: 'Unconditional', matrix: baseline },
    ...(scenario ? [{ label: 'Scenario', matrix: scenario }] : []),
  ];
  const charts = constraints.slice(0, maxChartedConstraints).map((name, c): Chart => ({
    id: `bound-probability/${name}`,
    title: `Probability that "${name}" binds`,
    subtitle: 'Per cent',
    size: constraints.length > 1 ? 'half' : 'full',
    x: { frequency: context.frequency },
    y: { min: 0, max: 100 },
    layers: cases.map(({ label, matrix }, colour): Layer => ({
      kind: 'line',
      name: scenario && label,
      x: periods,
      y: column(matrix, c).map((probability) => 100 * probability),
      colour,
      markers: true,
    })),
  }));
  const table: Table = {
    id: 'bound-probabilities',
    title: 'Probability of being at each bound',
    columns: [
      { label: 'Period' },
      ...constraints.flatMap((name) =>
        cases.map(({ label }) => ({
          label: scenario ? `${name}: ${label.toLowerCase()}` : name,
          format: 'percent' as const,
        })),
      ),
    ],
    rows: dates.map((date, h) => [date, ...constraints.flatMap((_, c) => cases.map(({ matrix }) => at(matrix, h, c)))]),
    note: 'The share of the simulated paths on which the constraint binds in that period.',
  };
  const text = 'Every simulated path respects the constraints, and agents foresee how long each will bind.';
  return { title: 'Occasionally binding constraints', text, items: [...charts, table] };
}
