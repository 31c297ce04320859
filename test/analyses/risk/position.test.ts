import { expect, test } from 'vitest';
import { computeJointReturns } from '../../../src-main/analyses/risk/position.ts';
import { joinFrames } from '../../../src-main/series/join.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { index, toPrices } from './panel-samples.ts';
import { getWarningCodes } from './samples.ts';

test("over one market's holiday, every return spans the same days", () => {
  const abroad = createTestFrame({ b: [50, 60, 30] }, '2020-01-01');
  const frame = joinFrames([
    { name: 'home', frame: createTestFrame({ a: [100, 110, 121, 242] }, '2020-01-01') },
    { name: 'abroad', frame: { ...abroad, periods: abroad.periods.map((day, i) => day + Math.min(i, 1)) } },
  ]);
  const joint = computeJointReturns(frame, ['a', 'b'], { holds: 'prices', position: 'long' }, { start: 0, end: 4 });
  expectClose(
    joint.returns,
    [1.21, 2, 1.2, 0.5].map((ratio) => 100 * Math.log(ratio)),
    1e-12,
  );
  expect(joint.rows).toEqual([2, 3]);
  expect(joint.warnings).toMatchObject([{ code: 'calendars-differ', message: expect.stringContaining('b lacks 1') }]);
});

test('garch warns about a change over a long gap in the prices', async () => {
  const gapped = createTestFrame({ price: toPrices(index).fill(NaN, 300, 340) }, '2020-01-01');
  expect(
    getWarningCodes(await runAnalysis('garch', { data: gapped, options: { series: 'price', holds: 'prices' } })),
  ).toContain('long-gap');
});
