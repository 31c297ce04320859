import type { Chart } from '../../contract/chart.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import type { BoundedParameter } from '../../econometrics/dsge/estimation/parameter-space.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { selectSpacedDraws } from '../../econometrics/mcmc/draws.ts';
import type { Sample } from '../../models/dsge/sample.ts';
import { getDeclarationLabel } from '../../models/dsge/symbols.ts';
import { columnMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { extent } from '../../numerics/linear-algebra/vectors.ts';
import { mean, range, standardDeviation } from '../../numerics/statistics.ts';
import { buildPredictiveFan } from '../fan-chart.ts';

const gridPointCount = 100;
const tracePointCount = 300;
const historyPeriodCount = 24;

function getLongName(model: Model, { slot }: BoundedParameter): string | undefined {
  if (slot.kind === 'corr') return undefined;
  const declarations =
    slot.kind === 'parameter' ? model.parameters : slot.of === 'shocks' ? model.shocks : model.variables;
  return declarations[slot.index].longName;
}

/** A normal-kernel estimate, reflected at the bounds. The bandwidth is Silverman's for the effective sample size. */
function estimateKernelDensity(
  draws: Float64Array,
  { lower, upper }: BoundedParameter,
  ess: number,
): (x: number) => number {
  const points = selectSpacedDraws(columnMatrix(draws), 1000).map(([value]) => value);
  const width = 0.9 * standardDeviation(draws) * Math.min(Math.max(ess, 10), points.length) ** -0.2;
  const evaluateKernel = (distance: number): number =>
    Math.abs(distance) > 5 * width ? 0 : Math.exp(-0.5 * (distance / width) ** 2);
  return (x) => {
    let total = 0;
    for (const p of points)
      total += evaluateKernel(x - p) + evaluateKernel(x + p - 2 * lower) + evaluateKernel(x + p - 2 * upper);
    return total / points.length / (width * Math.sqrt(2 * Math.PI));
  };
}

export function buildPosteriorDensityChart(
  model: Model,
  parameter: BoundedParameter,
  draws: Float64Array,
  ess: number,
): Chart {
  const { name, prior, lower, upper } = parameter;
  const [minDraw, maxDraw] = extent(draws);
  const margin = (maxDraw - minDraw) / 5;
  const buildGrid = (from: number, to: number): number[] => {
    const [left, right] = [Math.max(lower, from), Math.min(upper, to)];
    return range(0, gridPointCount - 1).map((i) => left + ((right - left) * (i + 0.5)) / gridPointCount);
  };
  const posteriorGrid = buildGrid(minDraw - margin, maxDraw + margin);
  const priorGrid = buildGrid(
    Math.min(minDraw - margin, prior.quantile(0.02)),
    Math.max(maxDraw + margin, prior.quantile(0.95)),
  );
  return {
    id: `posterior-density/${name}`,
    title: name,
    subtitle: getLongName(model, parameter),
    size: 'third',
    x: {},
    y: { min: 0 },
    layers: [
      {
        kind: 'line',
        x: priorGrid,
        y: priorGrid.map((x) => Math.exp(prior.logDensity(x))),
        colour: 'muted',
        dashed: true,
      },
      { kind: 'line', x: posteriorGrid, y: posteriorGrid.map(estimateKernelDensity(draws, parameter, ess)), colour: 0 },
    ],
  };
}

/** @param steps The draws in each chain, of which `chains` holds an evenly spaced part. */
export function buildTraceChart(name: string, index: number, chains: readonly Matrix[], steps: number): Chart {
  return {
    id: `trace/${name}`,
    title: name,
    size: 'half',
    x: { label: 'Draw since the burn-in', integer: true },
    y: {},
    layers: chains.map((chain, c) => {
      const y = selectSpacedDraws(chain, tracePointCount).map((draw) => draw[index]);
      const x = y.map((_, i) => Math.ceil(((i + 0.5) * steps) / y.length));
      return { kind: 'line', name: `Chain ${c + 1}`, x, y, colour: c, weight: 'thin' };
    }),
  };
}

export function buildPosteriorForecastCharts(
  model: Model,
  { frame }: Sample,
  predictive: readonly (readonly Mixture[])[],
): Chart[] {
  const origin = frame.periods[frame.periods.length - 1];
  return frame.columns.map(({ name, values }, j) => {
    const forecasts = predictive[j].map((distribution, h) => ({
      period: origin + h + 1,
      point: mean(distribution.means),
      distribution,
    }));
    return {
      id: `forecast-fan/${name}`,
      title: getDeclarationLabel(model.variables[model.observed[j]]),
      subtitle: name,
      size: 'half',
      x: { frequency: frame.frequency },
      y: {},
      layers: [
        ...buildPredictiveFan({ period: origin, value: values[values.length - 1] }, forecasts, 0),
        {
          kind: 'line',
          x: frame.periods.slice(-historyPeriodCount),
          y: values.slice(-historyPeriodCount),
          colour: 'ink',
        },
      ],
    };
  });
}
