import type { Axis, Chart, Layer } from '../../../contract/chart.ts';
import { buildLinearGrid } from '../../../numerics/linear-algebra/vectors.ts';
import { quantiles } from '../../../numerics/statistics.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { buildBandLayer, buildPenaltyPathChart } from '../charts.ts';
import { type AdditiveComponent, getMeasureName } from './components.ts';
import type { AdditiveInput } from './inputs.ts';
import type { AdditiveModel } from './tasks.ts';

export function buildComponentChart(input: AdditiveInput, component: AdditiveComponent): Chart {
  const { name, x, categories, quantile, shortfall, margins } = component;
  const { confidence, response } = input.options;
  const hasMarkers = x.length <= 10 || !!categories;
  const layers: Layer[] = [{ kind: 'rule', axis: 'y', at: 0 }];
  if (shortfall) {
    if (margins) layers.unshift(buildBandLayer(x, shortfall, margins, `${formatLevelPercent(confidence)} band`));
    layers.push({ kind: 'line', name: getMeasureName(input), x, y: shortfall, colour: 0, markers: hasMarkers });
  }
  if (quantile)
    layers.push({ kind: 'line', name: 'Quantile', x, y: quantile, colour: 1, dashed: true, markers: hasMarkers });
  if (!hasMarkers) {
    const floor = Math.min(...(quantile ?? []), ...(shortfall?.map((value, k) => value - (margins?.[k] ?? 0)) ?? []));
    const rug = quantiles(input.predictors[input.basis.names.indexOf(name)].columns[0], [...buildLinearGrid(0, 1, 21)]);
    layers.push({ kind: 'points', x: rug, y: rug.map(() => 1.15 * floor), colour: 'muted', opacity: 0.6 });
  }
  const axis: Axis = { label: name, categories };
  return {
    id: `component/${name}`,
    title: `Component of ${name}`,
    size: 'half',
    x: axis,
    y: { label: response },
    layers,
  };
}

export function buildTuningCharts({ basis }: AdditiveInput, { selections }: AdditiveModel): Chart[] {
  const [{ lambdas, best, errors, norms, selected }] = selections;
  const penaltyPath = { lambdas, chosen: lambdas[best] };
  const lines = selected
    .toSorted((a, b) => norms[best][b] - norms[best][a])
    .map((j, rank) => ({ name: rank < 6 ? basis.names[j] : undefined, values: norms.map((sizes) => sizes[j]) }));
  return [
    ...(lines.length > 0
      ? [
          buildPenaltyPathChart(
            'penalty-path',
            'Predictors enter as the penalty falls',
            'Root mean square',
            penaltyPath,
            lines,
          ),
        ]
      : []),
    buildPenaltyPathChart('cross-validation', 'Cross-validation', 'Held-out squared error', penaltyPath, [
      { values: errors },
    ]),
  ];
}
