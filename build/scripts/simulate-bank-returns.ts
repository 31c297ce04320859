/** Writes examples/data/simulated-bank-returns.csv: GARCH returns, with shocks that are jointly t but for the miner's. */
import { writeFileSync } from 'node:fs';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';

const [days, nu] = [3000, 4];
const random = new Random(1, 'bank returns');
const series = [
  { name: 'system', correlation: 1, scale: 1 },
  { name: 'large_bank', correlation: 0.85, scale: 1.6 },
  { name: 'regional_bank', correlation: 0.6, scale: 1.9 },
  { name: 'insurer', correlation: 0.35, scale: 1.4 },
  { name: 'gold_miner', correlation: 0, scale: 2.2 },
];
const drawMixingScale = (): number => Math.sqrt((nu - 2) / random.chiSquare(nu));
const variances = series.map(() => 1);

const lines = range(1, days).map(() => {
  const [market, shared] = [random.normal(), drawMixingScale()];
  return series
    .map(({ correlation, scale }, i) => {
      const normal = correlation * market + Math.sqrt(1 - correlation ** 2) * random.normal();
      const shock = Math.sqrt(variances[i]) * normal * (correlation === 0 ? drawMixingScale() : shared);
      variances[i] = 0.03 + 0.07 * shock ** 2 + 0.9 * variances[i];
      return (scale * shock).toFixed(2);
    })
    .join();
});
writeFileSync(
  getInstalledPath('examples', 'data', 'simulated-bank-returns.csv'),
  `${series.map(({ name }) => name).join()}\n${lines.join('\n')}\n`,
);
