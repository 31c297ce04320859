import type { Chart, Layer } from '../../../contract/chart.ts';
import type { EncompassingComparison } from '../encompassing/comparison.ts';
import { pairResultTitles, pairResultKinds, type TournamentRecord, getPairResult } from './standings.ts';

/** A coloured square for each ordered pair, the leader in the top row. */
export function buildEncompassingMatrixChart(
  standings: readonly TournamentRecord[],
  comparisons: readonly EncompassingComparison[],
): Chart {
  const names = standings.map(({ name }) => name);
  const squares = comparisons.flatMap((comparison) =>
    comparison.tests.map(({ name }, m) => ({
      kind: getPairResult(name, comparison),
      row: names.length - 1 - names.indexOf(name),
      column: names.indexOf(comparison.tests[1 - m].name),
    })),
  );
  const half = 0.46;
  const ends = { min: -0.5, max: names.length - 0.5 };
  return {
    id: 'encompassing-matrix',
    title: 'How the model in each row fares against that in each column',
    x: { categories: names, ...ends },
    y: { categories: names.toReversed(), ...ends },
    layers: pairResultKinds.flatMap((kind, index) =>
      squares
        .filter((square) => square.kind === kind)
        .map(({ row, column }): Layer => ({
          kind: 'band',
          name: pairResultTitles[kind],
          colour: kind === 'inconclusive' ? 'muted' : index,
          opacity: 0.8,
          x: [column - half, column + half],
          lower: [row - half, row - half],
          upper: [row + half, row + half],
        })),
    ),
  };
}
