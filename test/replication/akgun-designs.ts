import { buildLossPanel, type LossPanel } from '../../src-main/econometrics/evaluation/panel/panel-tests.ts';
import {
  add,
  at,
  buildMatrix,
  dot,
  identity,
  multiply,
  row,
  scaleMatrix,
  transpose,
} from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../src-main/numerics/statistics.ts';

const gridRows: Record<number, number> = { 10: 2, 20: 4, 30: 6, 50: 10, 100: 50 };

export interface Design {
  /** 1: spatial dependence, (28) and (29). 2: two common factors as well, (30). */
  process: 1 | 2;
  units: number;
  dates: number;
  /** The paper's homogeneous alternative. */
  power?: boolean;
}

export function buildUnitGrid(units: number) {
  const side = gridRows[units];
  const distances = buildMatrix(units, units, (i, j) =>
    Math.hypot((i % side) - (j % side), Math.floor(i / side) - Math.floor(j / side)),
  );
  const halves = [range(0, units / 2 - 1), range(units / 2, units - 1)];
  return { distances, bandwidth: Math.floor(units ** 0.25) + 1, all: [halves.flat()], halves };
}

/** (I − W/2)⁻¹ by its series, transposed, and scaled to a mean variance of 1. */
function buildSpatialFilter(units: number) {
  const { distances } = buildUnitGrid(units);
  const neighbours = buildMatrix(units, units, (i, j) => Number(at(distances, i, j) === 1));
  const half = buildMatrix(units, units, (i, j) => at(neighbours, i, j) / sum(row(neighbours, i)) / 2);
  const inverse = range(1, 50).reduce((total) => add(identity(units), multiply(half, total)), identity(units));
  return scaleMatrix(transpose(inverse), Math.sqrt(units / dot(inverse.data, inverse.data)));
}

/** The mean of a measure over simulated panels. */
export function simulatePanelMean(design: Design, draws: number, measure: (panel: LossPanel) => number) {
  const { process, units, dates, power } = design;
  const random = new Random(1, JSON.stringify(design));
  const filter = buildSpatialFilter(units);
  const drawNormals = (rows: number, columns: number) => ({ rows, columns, data: random.normals(rows * columns) });
  const drawErrors = () => multiply(drawNormals(dates, units), filter);
  const draw = () => {
    const first = drawErrors();
    if (process === 1) return buildFrom(first, drawErrors(), (a, b) => a * a - (power ? 1.2 : 1) * b * b);
    const loadings = buildMatrix(2, units, () => 1 + Math.sqrt(0.2) * random.normal());
    return buildFrom(
      first,
      multiply(drawNormals(dates, 2), loadings),
      (a, b) => ((power ? 1.2 : 0) + a + b) / Math.sqrt(3.4),
    );
  };
  const buildFrom = (a: typeof filter, b: typeof filter, join: (a: number, b: number) => number) => ({
    ...a,
    data: a.data.map((value, k) => join(value, b.data[k])),
  });
  return mean(range(1, draws).map(() => measure(buildLossPanel(draw()))));
}
