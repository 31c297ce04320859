import { describe, expect, test } from 'vitest';
import { normalCdf } from '../../src-main/numerics/distributions/distributions.ts';
import { listCalibrationFamilies, loadCalibrationFamily, runCalibrationCase, type CalibrationCase } from './harness.ts';

describe('the calibration harness', () => {
  const baseCase = { design: 'normal mean', alternative: '2.5', nominal: { size: 0.05 }, replicationCount: 2000 };
  const simulate: CalibrationCase['simulate'] = (random, isAlternative) => {
    const statistic = random.normal() + (isAlternative ? 2.5 : 0);
    return {
      exact: normalCdf(-statistic),
      bootstrap: { statistic, draw: random.normal() },
      oversized: normalCdf(-1.5 * statistic),
      undersized: statistic > 2.6,
      powerless: random.uniform(),
      silent: random.uniform() < 0.5 ? null : normalCdf(-statistic),
    };
  };

  test('passes exact tests and fails each kind of miscalibration', async () => {
    const rows = await runCalibrationCase({ ...baseCase, simulate });
    expect(Object.fromEntries(rows.map(({ procedure, failures }) => [procedure, failures]))).toEqual({
      exact: [],
      bootstrap: [],
      oversized: ['rejection rate above 8.0%'],
      undersized: ['rejection rate below 2.5%'],
      powerless: ['power below 20.0%'],
      silent: [expect.stringMatching(/of 2000 verdicts/)],
    });
    expect(rows[0].power).toBeCloseTo(normalCdf(2.5 - 1.645), 1);
  });
});

for (const name of listCalibrationFamilies()) {
  const { cases } = await loadCalibrationFamily(name);
  for (const calibrationCase of cases.filter(({ quickReplicationCount }) => quickReplicationCount)) {
    test(`${name}: ${calibrationCase.design}`, async () => {
      const rows = await runCalibrationCase(calibrationCase, calibrationCase.quickReplicationCount);
      expect(rows.length).toBeGreaterThan(0);
      expect(rows.filter(({ failures }) => failures.length > 0)).toEqual([]);
    });
  }
}
