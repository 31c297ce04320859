import type { Table } from '../../../contract/result.ts';
import { range } from '../../../numerics/statistics.ts';
import { buildSummaryCell } from '../bands.ts';
import { type ResponseInputs, type Summaries, limits, buildMethodNote } from './inputs.ts';

export function buildMomentTables(inputs: ResponseInputs, { sd, autocorrelation, correlation }: Summaries): Table[] {
  const { variables, lags } = inputs;
  const note = `${buildMethodNote(inputs)} A dash marks what does not exist: for a unit root, or a variable that never moves.`;
  const correlated = variables.slice(0, limits.columns);
  return [
    {
      id: 'moments',
      title: 'Volatility and autocorrelation',
      columns: [
        { label: 'Variable' },
        { label: 'Standard deviation' },
        ...range(1, lags).map((lag) => ({ label: `Lag ${lag}`, decimals: 3 })),
      ],
      rows: variables.map(({ label }, i) => [
        label,
        buildSummaryCell(sd, i, 0),
        ...range(0, lags - 1).map((lag) => buildSummaryCell(autocorrelation, i, lag)),
      ]),
      note,
    },
    {
      id: 'correlations',
      title: 'Correlations',
      columns: [{ label: 'Variable' }, ...correlated.map(({ name }) => ({ label: name, decimals: 3 }))],
      rows: variables.map(({ name }, i) => [name, ...correlated.map((_, j) => buildSummaryCell(correlation, i, j))]),
      note,
    },
  ];
}
