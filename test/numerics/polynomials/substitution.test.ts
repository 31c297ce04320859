import { expect, test } from 'vitest';
import {
  buildMatrix,
  dot,
  identity,
  multiplyVector,
  row,
  scaleMatrix,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { countMonomials, listMonomials } from '../../../src-main/numerics/polynomials/monomials.ts';
import { solveSymmetricSylvester, substituteVariables } from '../../../src-main/numerics/polynomials/substitution.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

const random = new Random(1);
const drawMatrix = (rows: number, columns: number, scale = 1) =>
  buildMatrix(rows, columns, () => scale * random.normal());

function evaluatePolynomials(polynomials: Matrix, degree: number, point: Float64Array) {
  const monomials = listMonomials(point.length, degree).map((factors) =>
    factors.reduce((product, i) => product * point[i], 1),
  );
  return Float64Array.from({ length: polynomials.rows }, (_, i) => dot(row(polynomials, i), monomials));
}

test.for([0, 1, 2, 3])('a substitution of degree %i has the values of the composition', (degree) => {
  const [polynomials, substitution, point] = [
    drawMatrix(3, countMonomials(4, degree)),
    drawMatrix(4, 6),
    random.normals(6),
  ];
  const expected = evaluatePolynomials(polynomials, degree, multiplyVector(substitution, point));
  expectClose(
    evaluatePolynomials(substituteVariables(polynomials, degree, substitution), degree, point),
    expected,
    1e-11,
  );
});

test.for([0, 1, 2, 3])('the solution of degree %i satisfies its Sylvester equation', (degree) => {
  const [k, c, constant] = [drawMatrix(3, 3, 0.3), drawMatrix(5, 5, 0.3), drawMatrix(3, countMonomials(5, degree))];
  const [solution, point] = [solveSymmetricSylvester(k, c, constant, degree)!, random.normals(5)];
  const continuation = multiplyVector(k, evaluatePolynomials(solution, degree, multiplyVector(c, point)));
  const expected = evaluatePolynomials(constant, degree, point).map((value, i) => value + continuation[i]);
  expectClose(evaluatePolynomials(solution, degree, point), expected, 1e-11);
});

test('a divergent Sylvester equation has no result', () => {
  expect(
    solveSymmetricSylvester(scaleMatrix(identity(1), 0.9), scaleMatrix(identity(1), 1.1), identity(1), 2),
  ).toBeUndefined();
});
