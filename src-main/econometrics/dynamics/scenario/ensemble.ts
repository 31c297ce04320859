/** Simulated future paths, in equal blocks, one for each draw of the parameters. */
import { buildMatrix, row, sliceRows, transpose, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { applyLoadings, type PathModel, type SimulatedPath } from './path-model.ts';

export interface Ensemble {
  /** By parameter draw. */
  readonly models: readonly PathModel[];
  /** A row for each path, laid out as `PathModel.mean`. */
  readonly paths: Matrix;
  /** Each path's ξ, by parameter draw. Only for a model that is not linear. */
  readonly normals?: readonly Matrix[];
  /** By path, what `simulate` gave for its ξ. Only for a model that is not linear. */
  readonly simulations?: readonly SimulatedPath[];
  /** By parameter draw, the variance of each element of the path. Only where it is known in closed form. */
  readonly variances?: readonly Float64Array[];
  /** The probability of each path. Default: they are equally likely. */
  readonly weights?: Float64Array;
}

/** A view of the rows that belong to one parameter draw. */
export function getDrawRows(matrix: Matrix, draw: number, drawCount: number): Matrix {
  const size = matrix.rows / drawCount;
  return sliceRows(matrix, draw * size, (draw + 1) * size);
}

/**
 * Antithetic pairs, so that the mean of a linear function of the paths has no simulation error.
 * @param minPathCount It is rounded up to an even number for each model.
 */
export function drawEnsemble(models: readonly PathModel[], minPathCount: number, random: Random): Ensemble {
  const pairCount = Math.ceil(minPathCount / models.length / 2);
  const paths = zeros(2 * pairCount * models.length, models[0].mean.length);
  const allNormals: Matrix[] = [];
  const simulations: SimulatedPath[] = [];
  models.forEach((model, draw) => {
    const { normalCount, mean, simulate } = model;
    const own = getDrawRows(paths, draw, models.length);
    const drawn = { rows: normalCount, columns: pairCount, data: random.normals(normalCount * pairCount) };
    const getSign = (path: number): number => (path % 2 === 0 ? 1 : -1);
    if (simulate) {
      const normals = buildMatrix(own.rows, normalCount, (i, j) => getSign(i) * row(drawn, j)[i >> 1]);
      for (let i = 0; i < own.rows; i++) {
        const simulation = simulate(row(normals, i));
        row(own, i).set(simulation.variables.data);
        simulations.push(simulation);
      }
      allNormals.push(normals);
      return;
    }
    const deviations = transpose(applyLoadings(model, drawn));
    for (let i = 0; i < own.rows; i++) {
      const [path, deviation, sign] = [row(own, i), row(deviations, i >> 1), getSign(i)];
      for (let j = 0; j < path.length; j++) path[j] = mean[j] + sign * deviation[j];
    }
  });
  return allNormals.length > 0
    ? { models, paths, normals: allNormals, simulations }
    : { models, paths, variances: models.map(({ variances }) => variances) };
}

/** The mean of each column. */
export function computeColumnMeans({ rows, columns, data }: Matrix, weights?: Float64Array): Float64Array {
  const means = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    const weight = weights ? weights[i] : 1 / rows;
    for (let j = 0; j < columns; j++) means[j] += weight * data[i * columns + j];
  }
  return means;
}

/** By parameter draw, the variance of each element of the path among that draw's own paths. */
export function computeDrawVariances({ models, paths }: Ensemble): Float64Array[] {
  return models.map((model, draw) =>
    computePathSds({ models: [model], paths: getDrawRows(paths, draw, models.length) }).map((sd) => sd ** 2),
  );
}

/** The standard deviation of each element of the path: without simulation error if the ensemble has `variances`. */
export function computePathSds({ models, paths, variances, weights }: Ensemble): Float64Array {
  const means = computeColumnMeans(paths, weights);
  const totals = new Float64Array(paths.columns);
  const addSquares = (values: Float64Array, weight: number, within?: Float64Array): void => {
    for (let j = 0; j < totals.length; j++) totals[j] += weight * ((values[j] - means[j]) ** 2 + (within?.[j] ?? 0));
  };
  if (variances)
    variances.forEach((within, draw) =>
      addSquares(computeColumnMeans(getDrawRows(paths, draw, models.length)), 1 / models.length, within),
    );
  else for (let i = 0; i < paths.rows; i++) addSquares(row(paths, i), weights?.[i] ?? 1 / paths.rows);
  return totals.map((total, j) => (Math.sqrt(total) > 1e-11 * Math.abs(means[j]) ? Math.sqrt(total) : 0));
}
