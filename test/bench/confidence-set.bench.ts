import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import type { Measurement } from './harness.ts';

export default async () => {
  const random = new Random(1);
  const columns = Object.fromEntries(
    range(1, 50).map((i) => [`m${i}`, random.normals(2000).map((shock) => shock + i / 200)]),
  );
  const measurements: Measurement[] = [];
  for (const statistic of ['max', 'range']) {
    const start = process.cpuUsage();
    await runAnalysis('model-confidence-set', {
      data: createTestFrame(columns, null),
      options: { losses: Object.keys(columns), statistic },
    });
    const { user, system } = process.cpuUsage(start);
    const name = `Confidence set, ${statistic} statistic: 50 models, 2,000 periods, 5,000 draws`;
    measurements.push({ name, unit: 's', actual: (user + system) / 1e6, target: { max: 2 } });
  }
  return measurements;
};
