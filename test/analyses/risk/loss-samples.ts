/** The loss samples and helpers that the tests of the extreme-value analyses share. */
import { Random } from '../../../src-main/numerics/random/random.ts';
import { peer, drawLossSample } from '../../econometrics/risk/extreme-designs.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';

export const listEstimates = (items: object) => Object.values(items).map(({ estimate }) => estimate);
export function simulateSample(count: number, draw: (random: Random) => number) {
  const random = new Random(1);
  return drawLossSample(count, () => draw(random));
}
export const losses = Float64Array.from(peer.losses);
export const infiniteMeanLosses = simulateSample(1000, (random) => random.uniform() ** -1.6);
export const runOnLosses =
  (analysis: string) =>
  (loss: Float64Array, options: object = {}, start: string | null = null) =>
    runAnalysis(analysis, {
      data: createTestFrame({ loss }, start),
      options: { series: 'loss', position: 'short', draws: 50, ...options },
    });
