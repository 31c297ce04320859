import { logGamma, normalCdf } from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { sum } from '../../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../../support/frames.ts';

/** Two conjugate problems: a normal mean with known variance, and a variance with known mean. */
export const conjugate = `var y x; varexo e u; parameters mu; mu = 1;
  model(linear); y = mu + e; x = u; end;
  shocks; var e = 4; var u = 1; end;
  varobs y x;
  estimated_params; mu, normal_pdf, 1, 0.5; stderr u, inv_gamma_pdf, 1, inf; end;`;
export const [y, x] = ['y', 'x'].map((key) =>
  new Random(3, key).normals(12).map((z) => (key === 'y' ? 2 + 2 * z : 1.5 * z)),
);
export const data = createTestFrame({ y, x });

const precision = 1 / 0.25 + 12 / 4;
const centre = (1 / 0.25 + sum(y) / 4) / precision;
// σ² is inverse gamma with shape ν/2 and scale s/2; the prior has ν = 2 and s = 2/π.
const [nu, s] = [2 + 12, 2 / Math.PI + sum(x.map((value) => value ** 2))];
const sigma = Math.sqrt(s / 2) * Math.exp(logGamma((nu - 1) / 2) - logGamma(nu / 2));

const squares = sum(y.map((value) => value ** 2)) / 4 + 1 / 0.25 - precision * centre ** 2;
const ofY = -6 * Math.log(8 * Math.PI) - 0.5 * Math.log(0.25 * precision) - squares / 2;
const ofX = -6 * Math.log(2 * Math.PI) - Math.log(Math.PI) + logGamma(nu / 2) - (nu / 2) * Math.log(s / 2);
/** σ's kernel is σ^−(ν+1) exp(−s/2σ²): this is its Laplace approximation less its integral, in logs. */
const laplaceError =
  -((nu + 1) / 2) * (Math.log(s / (nu + 1)) + 1) +
  0.5 * Math.log((Math.PI * s) / (nu + 1) ** 2) -
  (logGamma(nu / 2) - (nu / 2) * Math.log(s / 2) - Math.log(2));

export const exact = {
  moments: { mu: [centre, precision ** -0.5], 'stderr u': [sigma, Math.sqrt(s / (nu - 2) - sigma ** 2)] },
  mode: [centre, Math.sqrt(s / (nu + 1))],
  logMarginalLikelihood: ofY + ofX,
  laplace: ofY + ofX + laplaceError,
  probabilityOfMuBelow: (limit: number) => normalCdf((limit - centre) * Math.sqrt(precision)),
};
