import { zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';
import type { Random } from './random.ts';

const addNormalDraws = bindKernel<[seed: number, values: Float64Array]>('addNormalDraws');

/** Overwrites `matrix` with standard normals, from a ziggurat that `random` seeds. */
export function fillWithNormals(matrix: Matrix, random: Random): Matrix {
  addNormalDraws(random.uniform(), matrix.data.fill(0));
  return matrix;
}

/** For thousands at a time, it is faster than `Random.normals`. */
export function drawNormalMatrix(rows: number, columns: number, random: Random): Matrix {
  return fillWithNormals(zeros(rows, columns), random);
}
