import type { Chart } from '../../../contract/chart.ts';
import { computeConfidenceInterval } from '../../../econometrics/regression/coefficient-inference.ts';
import { addScaledVector, buildLinearGrid, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { formatCount } from '../../../presentation/text.ts';
import { alignToAxis } from '../../../series/vintage-assembly.ts';
import { buildTimeAxis } from '../../../series/join.ts';
import type { CoefficientPaths } from './coefficient-paths.ts';
import type { EstimatedSpecification } from './estimation.ts';

const maxPointCount = 2000;
const maxPathChartCount = 12;

export function buildFitCharts({ response, sample, y, fit }: EstimatedSpecification): Chart[] {
  const { frequency, periods } = sample;
  const zeroLine = { kind: 'rule', axis: 'y', at: 0 } as const;
  if (frequency === 'undated') {
    const rows = buildLinearGrid(0, y.length - 1, Math.min(y.length, maxPointCount)).map(Math.round);
    const residuals = pickElements(fit.residuals, rows);
    return [
      {
        id: 'residuals',
        title: 'Residuals against fitted values',
        subtitle: response.name,
        note: rows.length < y.length ? `${rows.length} evenly spaced rows of ${y.length}.` : undefined,
        x: { label: 'Fitted' },
        y: { label: 'Residual' },
        layers: [
          zeroLine,
          { kind: 'points', x: addScaledVector(pickElements(y, rows), residuals, -1), y: residuals, colour: 0 },
        ],
      },
    ];
  }
  const x = buildTimeAxis(periods, frequency);
  const [actual, residuals] = [y, fit.residuals].map((values) => alignToAxis(values, periods, x));
  const frame = {
    subtitle: [response.name, response.unit].filter(Boolean).join('. '),
    size: 'half',
    x: { frequency },
    y: {},
  } as const;
  return [
    {
      id: 'fitted',
      title: 'Actual and fitted values',
      ...frame,
      layers: [
        { kind: 'line', name: 'Actual', x, y: actual, colour: 'ink', weight: 'thin' },
        { kind: 'line', name: 'Fitted', x, y: addScaledVector(actual, residuals, -1), colour: 0 },
      ],
    },
    {
      id: 'residuals',
      title: 'Residuals',
      ...frame,
      layers: [zeroLine, { kind: 'line', x, y: residuals, colour: 0, weight: 'thin' }],
    },
  ];
}

export function buildPathCharts(main: EstimatedSpecification, paths: CoefficientPaths, kind: string): Chart[] {
  const windows = `${kind === 'rolling' ? 'Rolling windows of' : 'Expanding windows from'} ${formatCount(paths.windowLength, 'observation')}`;
  return main.names.slice(0, maxPathChartCount).map((name, j) => {
    const [x, estimates] = [paths.periods, paths.estimates[j]];
    const intervals = estimates.map((estimate) => estimate && computeConfidenceInterval(estimate, 0.95));
    const [lower, upper] = [0, 1].map((side) => intervals.map((interval) => interval?.[side] ?? null));
    return {
      id: `coefficient-path/${name}`,
      title: name,
      subtitle: `${windows}, by last period`,
      size: 'half',
      x: { frequency: main.sample.frequency },
      y: {},
      layers: [
        { kind: 'band', name: '95% interval', x, lower, upper, colour: 0, opacity: 0.2 },
        { kind: 'rule', axis: 'y', at: main.estimates[j].value, label: 'Whole sample', dashed: true },
        { kind: 'line', name: 'Estimate', x, y: estimates.map((estimate) => estimate?.value ?? null), colour: 0 },
      ],
    };
  });
}
