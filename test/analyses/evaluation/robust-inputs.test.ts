import { test } from 'vitest';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { y, robs, dy, data, run } from './robust-fixtures.ts';

test.for([
  ['mixed-window-test', { windowSize: 40 }, (values) => [values.tests[0].statistic, values.criticalValues[0]]],
  ['out-of-sample-bootstrap', {}, (values) => [values.bootstrap.pValue, values.west.pValue]],
  ['window-robust-tests', { test: 'encompassing' }, (values) => values.byWindow],
  [
    'gmm-accuracy-test',
    {},
    (values) => [values.statistic, values.fewestLags.thirteenMoments.statistic, values.overlap.pValue],
  ],
] as const)('results are invariant to units in %s', async ([id, options, numbers]) => {
  const rescaled = createTestFrame({ y: y.map((value) => value * 1e6), robs: robs.map((value) => value / 1e5), dy });
  const [before, after] = await Promise.all(
    [data, rescaled].map((source) => run(id, ['rate', 'growth'], options, source)),
  );
  expectClose(numbers(after.values), numbers(before.values), 1e-7);
});
