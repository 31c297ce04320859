import { expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const profit = new Random(1).normals(600);

test('CAViaR reports its level and shift in the units of the returns', async () => {
  const estimateInUnits = async (unit: number) => {
    const options = { series: 'y', news: 'shifted', tail: 0.1 };
    const y = profit.map((z, t) => unit * z * (1 + Math.abs((profit[t - 1] ?? 0) - 0.5)));
    const { values } = await runAnalysis('caviar', { data: createTestFrame({ y }, null), options });
    return (values.estimates as { value: number; standardError: number }[]).map(({ value, standardError }) => [
      value,
      standardError,
    ]);
  };
  const [plain, large] = [await estimateInUnits(1), await estimateInUnits(64)];
  expectClose(
    large,
    plain.map((pair, j) => pair.map((x) => x * [64, 1, 1, 64][j])),
    1e-6,
  );
  expect(Math.abs(plain[3][0] - 0.5)).toBeLessThan(3 * plain[3][1]);
});
