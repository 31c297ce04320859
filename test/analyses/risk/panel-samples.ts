/** Simulated returns of an index, a bank that is tail dependent on it, and an independent miner. */
import { Random } from '../../../src-main/numerics/random/random.ts';
import { drawPairSample, createStudentSampler } from '../../econometrics/risk/covar-designs.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(1);
export const [index, bank] = drawPairSample(createStudentSampler(4, 0.7), 1000, random);
export const miner = drawPairSample(createStudentSampler(4, 0), 1000, random)[0];
export const data = createTestFrame({ index, bank, miner }, '2020-01-01');
export function toPrices(returns: Float64Array) {
  let log = 0;
  return Float64Array.of(1, ...returns.map((value) => Math.exp((log += value / 100))));
}
