import { leastSquares } from '../../../src-main/econometrics/regression/least-squares.ts';
import type { VarDesign } from '../../../src-main/econometrics/var/design.ts';
import type { Hyperparameters } from '../../../src-main/econometrics/var/minnesota-prior.ts';
import type { VarPosterior } from '../../../src-main/econometrics/var/posterior.ts';
import { requireCholesky } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import { crossProduct, fromRows, sliceColumns, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';

/** Every part of the conjugate prior as dummy observations: Ω^(−1/2), diag(σ) and the design's own. */
export function listPriorRows(design: VarDesign, hyperparameters: Hyperparameters): number[][] {
  const lagEnd = design.lags * design.ownLags.length;
  const diagonal = Array.from(design.precisions, (precision, i) =>
    Array.from(design.precisions, (_, j) =>
      i === j ? Math.sqrt(precision) / (i >= 1 && i <= lagEnd ? hyperparameters.tightness : 1) : 0,
    ),
  );
  const dummies = toRows(design.dummies).map((values, t) =>
    values.map((value) => value / hyperparameters[design.dummyPriors[t]]!),
  );
  return [...diagonal, ...dummies];
}

/** The posterior of an unrestricted VAR from one QR regression on the prior's rows and the data's. */
export function computeTextbookPosterior(design: VarDesign, hyperparameters: Hyperparameters): VarPosterior {
  const { data, weights, regressorCount, ownLags, dummies } = design;
  const weighted = toRows(data).map((values, t) => values.map((value) => value * Math.sqrt(weights[t])));
  const rows = fromRows([...listPriorRows(design, hyperparameters), ...weighted]);
  const fit = leastSquares(sliceColumns(rows, 0, regressorCount), sliceColumns(rows, regressorCount));
  ownLags.forEach((ownLag, i) => (fit.coefficients.data[(1 + i) * ownLags.length + i] += ownLag));
  return {
    mean: fit.coefficients,
    precisionFactor: fit.crossFactor,
    scaleFactor: requireCholesky(crossProduct(fit.residuals), 'posterior scale'),
    degreesOfFreedom: ownLags.length + 2 + dummies.rows + data.rows,
  };
}
