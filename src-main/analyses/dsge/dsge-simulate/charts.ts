import type { Chart, Layer } from '../../../contract/chart.ts';
import { listExogenous } from '../../../econometrics/dsge/model/shock-paths.ts';
import type { Simulation } from '../../../econometrics/dsge/simulation/simulate.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { isConstant, range } from '../../../numerics/statistics.ts';
import { chooseChartSize } from '../../dynamics/bands.ts';
import type { SimulationInputs } from './inputs.ts';

const minShownPeriods = 20;
/** A variable has settled once it stays within this share of its largest distance from its last value. */
const settledShare = 0.005;
const maxShockCharts = 6;

/** The number of periods after which every charted variable has settled, rounded up to a multiple of ten. */
export function countShownPeriods({ charted }: SimulationInputs, { path, binding }: Simulation): number {
  const lastMoves = charted.map(({ variable }) => {
    const distances = column(path, variable).map((value, _, values) => value - values[values.length - 1]);
    const threshold = Math.max(1e-10, settledShare * maxAbsoluteValue(distances));
    return distances.findLastIndex((distance) => Math.abs(distance) > threshold) + 1;
  });
  const last = Math.max(minShownPeriods, ...lastMoves, ...binding.map(({ periods }) => periods.at(-1) ?? 0));
  return Math.min(path.rows, 10 * Math.ceil(last / 10));
}

function buildBindingShades({ binding }: Simulation): Layer[] {
  const periods = new Set(binding.flatMap((each) => each.periods));
  return [...periods]
    .filter((period) => !periods.has(period - 1))
    .map((from) => {
      let to = from;
      while (periods.has(to + 1)) to++;
      return { kind: 'shade', from: from - 0.5, to: to + 0.5 };
    });
}

/** Rounding error is removed, so that the axis of a constant variable is not scaled to it. */
const removeNoise = (value: number): number => Number(value.toFixed(11));

export function buildPathCharts({ charted }: SimulationInputs, simulation: Simulation, periodCount: number): Chart[] {
  const { path, linearPath, initial, terminal, binding } = simulation;
  const x = range(0, periodCount);
  const comparison = binding.some(({ periods }) => periods.length > 0) ? linearPath : undefined;
  const shades = buildBindingShades(simulation);
  return charted.map(({ variable, name, label }) => {
    const extractValues = (levels: Matrix): number[] =>
      [initial[variable], ...column(levels, variable).subarray(0, periodCount)].map(removeNoise);
    const weight = periodCount > 150 ? 'thin' : 'normal';
    const comparisonLayers: Layer[] = comparison
      ? [
          {
            kind: 'line',
            exportName: 'Without the constraints',
            x,
            y: extractValues(comparison),
            colour: 1,
            dashed: true,
            weight,
          },
        ]
      : [];
    const steadyLayers: Layer[] = simulation.convergence
      ? []
      : [{ kind: 'rule', axis: 'y', at: removeNoise(terminal[variable]) }];
    return {
      id: `simulated-path/${name}`,
      title: label,
      subtitle: label === name ? undefined : name,
      size: chooseChartSize(charted.length),
      x: { label: 'Period', integer: true },
      y: {},
      layers: [
        ...shades,
        ...steadyLayers,
        ...comparisonLayers,
        { kind: 'line', exportName: name, x, y: extractValues(path), colour: 0, weight },
      ],
    };
  });
}

/** The exogenous variables that move. */
export function buildShockCharts({ model }: SimulationInputs, { exogenous }: Simulation, periodCount: number): Chart[] {
  const moving = listExogenous(model)
    .slice(0, exogenous.columns)
    .map((declaration, j) => ({ declaration, values: column(exogenous, j) }))
    .filter(({ values }) => !isConstant(values))
    .slice(0, maxShockCharts);
  return moving.map(({ declaration, values }) => ({
    id: `shock-path/${declaration.name}`,
    title: getDeclarationLabel(declaration),
    subtitle: declaration.longName && declaration.name,
    size: moving.length < 3 ? 'half' : chooseChartSize(moving.length),
    x: { label: 'Period', integer: true },
    y: {},
    layers: [
      { kind: 'line', x: range(1, periodCount), y: values.subarray(0, periodCount), colour: 'ink', stepped: true },
    ],
  }));
}
