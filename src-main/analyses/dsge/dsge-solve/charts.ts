import type { Chart } from '../../../contract/chart.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';

/** Responses of the order of rounding error are plotted as zero, so that the axis is not scaled to them. */
export function buildSolutionResponseCharts(
  model: Model,
  responses: readonly Matrix[],
  shock: number,
  variables: readonly number[],
): Chart[] {
  const largest = maxAbsoluteValue(responses[0].data);
  return variables.map((variable) => ({
    id: `impulse-response/${model.shocks[shock].name}/${model.variables[variable].name}`,
    title: getDeclarationLabel(model.variables[variable]),
    subtitle: `${model.variables[variable].name} after ${model.shocks[shock].name}`,
    size: variables.length % 3 === 0 || variables.length > 4 ? 'third' : 'half',
    x: { label: 'Period', integer: true },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      {
        kind: 'line',
        x: range(1, responses.length),
        y: responses
          .map((response) => at(response, variable, shock))
          .map((y) => (Math.abs(y) < 1e-12 * largest ? 0 : y)),
        colour: 0,
      },
    ],
  }));
}
