import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorDistributions } from '../../src-main/econometrics/risk/error-distributions.ts';
import { forecastRisks } from '../../src-main/econometrics/risk/forecasts.ts';
import { fitGarch } from '../../src-main/econometrics/risk/garch.ts';
import { varianceEquations } from '../../src-main/econometrics/risk/variance-equations.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { measureCpuMilliseconds, type Measurement } from './harness.ts';
import { runPeer } from './peers.ts';

const script = `suppressMessages(library(fGarch)); x <- scan("returns.txt", quiet = TRUE)
times <- replicate(3, sum(system.time(garchFit(~garch(1, 1), x, trace = FALSE))[1:2]))
cat('{"milliseconds":', 1000 * median(times), '}', fill = TRUE)`;

function measurePeerTime(returns: Float64Array): number | undefined {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  writeFileSync(join(directory, 'returns.txt'), returns.join('\n'));
  writeFileSync(join(directory, 'fit.R'), script);
  const answer = runPeer('Rscript', ['fit.R'], directory);
  rmSync(directory, { recursive: true });
  return answer?.milliseconds;
}

export default function benchmarkGarch(): Measurement[] {
  let variance = 1;
  const returns = new Random(1).normals(5000).map((z) => {
    const shock = Math.sqrt(variance) * z;
    variance = 0.02 + 0.06 * shock ** 2 + 0.92 * variance;
    return shock;
  });
  const fit = measureCpuMilliseconds(() => fitGarch(returns, varianceEquations.garch, errorDistributions.normal), 100);
  const before = process.threadCpuUsage();
  for (let day = 1000; day < 3500; day++)
    forecastRisks({ type: 'garch', errors: 'normal', window: 1000 }, returns, day, 1, 0.01);
  const { user, system } = process.threadCpuUsage(before);
  return [
    {
      name: 'GARCH(1,1) on 5,000 days',
      unit: 'ms',
      actual: fit,
      peer: { name: 'fGarch', value: measurePeerTime(returns) },
      target: { ratio: 20 },
    },
    { name: '2,500 refits on 1,000 days, one thread', unit: 's', actual: (user + system) / 1e6, target: { max: 30 } },
  ];
}
