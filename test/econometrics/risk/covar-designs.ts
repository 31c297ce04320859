/** The designs of Tables 1 and 2 of Nolde, Zhou and Zhou. */
import { fitCovar, type Family } from '../../../src-main/econometrics/risk/systemic/covar.ts';
import { buildRankedMargin } from '../../../src-main/econometrics/risk/systemic/tail-copula.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';

type Pair = (random: Random) => number[];

const drawFrechet = (random: Random) => -1 / Math.log(random.uniform());

/** Unit Fréchet margins, mixed over Kanter's positive stable variable. */
export const createLogisticSampler =
  (theta: number, psi = [1, 1]): Pair =>
  (random) => {
    const u = Math.PI * random.uniform();
    const stable =
      (Math.sin(theta * u) ** theta * (Math.sin((1 - theta) * u) * drawFrechet(random)) ** (1 - theta)) / Math.sin(u);
    return psi.map((share) =>
      Math.max(share * stable * drawFrechet(random) ** theta, share < 1 ? (1 - share) * drawFrechet(random) : 0),
    );
  };

/** By the extremal functions of Dombry, Engelke and Oesting (2016). */
const createHuslerReissSampler =
  (theta: number): Pair =>
  (random) => {
    const drawFactor = () => Math.exp((2 / theta) * random.normal() - 2 / theta ** 2);
    const x = drawFrechet(random);
    const y = x * drawFactor();
    for (let time = 1 / drawFrechet(random); 1 / time > y; time += 1 / drawFrechet(random))
      if (drawFactor() / time < x) return [x, 1 / time];
    return [x, y];
  };

export const createStudentSampler =
  (nu: number, rho: number): Pair =>
  (random) => {
    const [z, scale] = [random.normal(), Math.sqrt(nu / random.chiSquare(nu))];
    return [scale * z, scale * (rho * z + Math.sqrt(1 - rho * rho) * random.normal())];
  };

export function drawPairSample(pair: Pair, days: number, random: Random) {
  const [x, y] = [new Float64Array(days), new Float64Array(days)];
  for (let t = 0; t < days; t++) [x[t], y[t]] = pair(random);
  return [x, y];
}

const designs = {
  logistic: { pair: createLogisticSampler(0.6), indexCount: 360, quantileCounts: [360] },
  'husler-reiss': { pair: createHuslerReissSampler(2.5), indexCount: 420, quantileCounts: [410] },
  'asymmetric-logistic': { pair: createLogisticSampler(0.6, [0.5, 0.8]), indexCount: 410, quantileCounts: [410] },
  t: { pair: createStudentSampler(3, 0.6), indexCount: 30, quantileCounts: [150] },
};

export function simulateCovarFits(family: Exclude<Family, 'empirical'>, samples: number) {
  const { pair, ...counts } = designs[family];
  const random = new Random(1, family);
  return range(1, samples).map(() => {
    const [x, y] = drawPairSample(pair, 3000, random).map(buildRankedMargin);
    return fitCovar(x, y, family, { distress: 0.05, tail: 0.05, ...counts });
  });
}
