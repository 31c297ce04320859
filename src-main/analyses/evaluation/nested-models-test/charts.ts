import type { Chart } from '../../../contract/chart.ts';
import {
  computeCriticalValue,
  createCosineEstimator,
  testZeroMean,
} from '../../../econometrics/evaluation/inference.ts';
import { buildChainConstraints, ConeProjection } from '../../../econometrics/evaluation/nested/cone.ts';
import { computeGainSeries, computeGainPrecision } from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { buildGainPathsChart } from '../charts.ts';
import { type NestedModelsDesign, buildNestedModelRows } from './statistics.ts';
import { formatGainNote } from './tables.ts';

function buildMeanGainChart(design: NestedModelsDesign): Chart {
  const { labels, chains, gains, errors } = design;
  const rows = buildNestedModelRows(design).slice(1);
  const [x, y] = [[...rows.keys()], rows.map(({ meanGain }) => meanGain ?? NaN)];
  const estimator = createCosineEstimator(errors[0].length, design.horizon);
  const intervals = computeGainSeries(errors, design.options.adjusted).map((series, m) => {
    const halfWidth = computeCriticalValue(0.9, estimator) * (testZeroMean(series, estimator)?.standardError ?? NaN);
    const ends = [y[m] - halfWidth, y[m] + halfWidth];
    return { kind: 'line', name: '90% interval', x: [m, m], y: ends, colour: 'muted' } as const;
  });
  const cone =
    computeGainPrecision(gains.variance) && new ConeProjection(buildChainConstraints(chains, x.length), gains.variance);
  const nearest = cone?.project(gains.scaledMeans).map((value) => value / Math.sqrt(errors[0].length));
  return {
    id: 'mean-gain',
    title: `Mean gain over ${labels[0]}`,
    subtitle: formatSeriesTitle(design.target),
    note: `${formatGainNote(design)} Each interval is for that model alone. The constrained gains are the nearest that the nesting allows.`,
    x: { categories: labels.slice(1) },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      ...intervals,
      ...(nearest ? [{ kind: 'points', name: 'Constrained', x, y: nearest, colour: 1 } as const] : []),
      { kind: 'points', name: 'Mean gain', x, y, colour: 0 },
    ],
  };
}

export function buildNestedGainCharts(design: NestedModelsDesign): Chart[] {
  const { labels, errors, options, periods, frequency } = design;
  const chartText = {
    id: 'cumulative-gain',
    title: `Cumulative gain over ${labels[0]}`,
    subtitle: formatSeriesTitle(design.target),
    note: `${formatGainNote(design)} A lasting change of slope suggests a break, which the tests do not allow for.`,
  };
  const paths = computeGainSeries(errors, options.adjusted).map((gains, m) => ({
    name: labels[m + 1],
    periods,
    gains,
  }));
  return [buildMeanGainChart(design), buildGainPathsChart(chartText, frequency, paths)];
}
