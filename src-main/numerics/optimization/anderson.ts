/** Anderson's (1965) acceleration of a fixed-point iteration z ← G(z). */
import { cholesky, solveVector } from '../linear-algebra/cholesky.ts';
import { addMatrixProduct, buildMatrix, row, sliceRows, zeros } from '../linear-algebra/matrix.ts';
import { computeRowProducts } from '../linear-algebra/row-products.ts';

/** The relative increase in the diagonal of the normal equations, since successive residuals become collinear. */
const ridge = 1e-8;

/**
 * Returns a function of z and G(z) that gives the next z: the affine combination of the latest images whose combined
 * residual G(z) − z is smallest.
 * @param depth How many images are kept.
 */
export function createAndersonExtrapolator(
  length: number,
  depth: number,
): (point: Float64Array, image: Float64Array) => Float64Array {
  const [images, residuals, gram] = [zeros(depth, length), zeros(depth, length), zeros(depth, depth)];
  const indices = new Int32Array(depth).map((_, i) => i);
  let callCount = 0;
  return (point, image) => {
    const latest = callCount++ % depth;
    const [count, residual, products] = [Math.min(callCount, depth), row(residuals, latest), row(gram, latest)];
    row(images, latest).set(image);
    for (let i = 0; i < length; i++) residual[i] = image[i] - point[i];
    computeRowProducts(residuals, indices.subarray(0, count), residual, 1, products);
    for (let i = 0; i < count; i++) gram.data[i * depth + latest] = products[i];
    const root = cholesky(buildMatrix(count, count, (i, j) => gram.data[i * depth + j] * (i === j ? 1 + ridge : 1)));
    if (!root) return image;
    const weights = solveVector(root, new Float64Array(count).fill(1));
    const total = weights.reduce((a, b) => a + b);
    const next = zeros(1, length);
    addMatrixProduct(
      { rows: 1, columns: count, data: weights.map((weight) => weight / total) },
      sliceRows(images, 0, count),
      next,
    );
    return next.data;
  };
}
