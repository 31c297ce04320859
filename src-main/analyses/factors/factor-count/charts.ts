import type { Chart } from '../../../contract/chart.ts';
import { range } from '../../../numerics/statistics.ts';
import { type BaiNgResult, formatBaiNgCounts } from './counts.ts';

export function buildBaiNgChart(results: readonly BaiNgResult[]): Chart {
  return {
    id: 'bai-ng-criteria',
    title: `Bai and Ng's criteria choose ${formatBaiNgCounts(results)}`,
    subtitle: 'The log of the unexplained share of the variance, plus a penalty for each factor',
    x: { label: 'Static factors', integer: true },
    y: {},
    layers: results.flatMap(({ criterion, count, values }, colour) => [
      { kind: 'line', name: criterion.toUpperCase(), x: range(0, values.length - 1), y: values, colour },
      { kind: 'points', x: [count], y: [values[count]], colour },
    ]),
  };
}
