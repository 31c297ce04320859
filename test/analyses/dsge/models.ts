/** Models small enough to be worked by hand. */
import { createTestFrame } from '../../support/frames.ts';

/** y is an AR(1) around 2. w is its lag, which no shock moves at once. */
export const autoregression = `var y w; varexo e; parameters rho; rho = 0.5;
  model(linear); y = 2 + rho*(y(-1) - 2) + e; w = y(-1); end;
  shocks; var e; stderr 1; end; varobs y;
  estimated_params; rho, 0.5, -2, 2, normal_pdf, 0.5, 0.2; stderr e, 1, inv_gamma_pdf, 1, 1; end;`;

/** A random walk seen through noise of the same size. p sums the noise, and nothing measures its level. */
export const localLevel = `var y level p; varexo e u;
  model(linear); level = level(-1) + e; y = level + u; p = p(-1) + u; end;
  shocks; var e = 1; var u = 1; end; varobs y; estimation(datafile='y.csv', diffuse_filter);`;

/** An interest rate that responds to output, both observed. */
export const outputAndRate = `var y r; varexo e m;
  model(linear); y = 0.8*y(-1) - 0.5*r + e; r = 0.6*r(-1) + 0.4*y(-1) + 0.3*e + m; end;
  shocks; var e = 1; var m = 0.25; end; varobs y r;`;

export const createAutoregressionDraws = (rho: number[], sd = rho.map(() => 1)) =>
  createTestFrame({ 'chain number': rho.map(() => 1), rho, 'stderr e': sd }, null);
