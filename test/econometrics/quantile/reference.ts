import { fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import reference from '../../reference/quantile/regression.json' with { type: 'json' };

export { reference };

/** The data of regression.R, with an intercept. */
export const data = { x: fromRows(reference.x.map((row) => [1, ...row])), y: Float64Array.from(reference.y) };
