import type { Chart } from '../../../contract/chart.ts';
import type { Identification } from '../../../econometrics/dsge/estimation/identification.ts';
import { range } from '../../../numerics/statistics.ts';

export function buildSingularValuesChart({ singularValues, tolerance }: Identification): Chart {
  return {
    id: 'singular-values',
    title: 'Singular values of the Jacobian',
    note: "Each parameter's column has length one. A value below the dashed line counts as zero.",
    x: { label: 'Direction', integer: true },
    y: { logarithmic: true },
    layers: [
      {
        kind: 'points',
        x: range(1, singularValues.length),
        y: singularValues.map((value) => Math.max(value, tolerance / 100)),
        colour: 0,
      },
      { kind: 'rule', axis: 'y', at: tolerance, dashed: true },
    ],
  };
}
