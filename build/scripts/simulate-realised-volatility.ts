/** Writes examples/data/simulated-realised-volatility.csv: a HAR process for log volatility, and returns with t₈ shocks. */
import { writeFileSync } from 'node:fs';
import { getInstalledPath } from '../../src-main/application/installation.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';

const [days, burnIn] = [2000, 200];
const random = new Random(1, 'realised volatility');
const logs = Array<number>(25).fill(0);

const lines = range(1, burnIn + days).map(() => {
  const expected = 0.4 * mean(logs.slice(-1)) + 0.4 * mean(logs.slice(-5)) + 0.16 * mean(logs.slice(-25));
  logs.push(expected + 0.25 * random.normal());
  const volatility = 0.8 * Math.exp(logs[logs.length - 1]);
  const shock = random.normal() * Math.sqrt(3 / random.gamma(4));
  return `${(volatility * shock).toFixed(4)},${volatility.toFixed(4)}`;
});
writeFileSync(
  getInstalledPath('examples', 'data', 'simulated-realised-volatility.csv'),
  `return,volatility\n${lines.slice(burnIn).join('\n')}\n`,
);
