import { describe, expect, test } from 'vitest';
import r from '../../../reference/evaluation/robust.json' with { type: 'json' };
import { expectClose } from '../../../support/close.ts';
import { run, published, getErrorCode, rolling, runOnCompetition, runPairwiseTest } from '../robust-fixtures.ts';

describe('out-of-sample bootstrap', () => {
  const id = 'out-of-sample-bootstrap';

  test.for(['expanding', 'rolling', 'fixed'] as const)("West's variance agrees with R: %s", async (scheme) => {
    const { values } = await run(id, ['rate'], { moment: 'efficiency', windowSize: 60, scheme, ...published });
    expectClose([values.estimate, values.west.standardError], r.west[scheme], 1e-9);
  });

  test("follows a competition's scheme, window and dates", async () => {
    const { values } = await runOnCompetition(id, rolling, ['var'], { from: '2000Q1' });
    const { bias } = (await runPairwiseTest('forecast-efficiency', rolling, ['var'], { from: '2000Q1' })).values
      .tests[0];
    expectClose([values.estimate, values.firstRows, values.sampleSize], [bias.estimate, 48, 80], 1e-10);
  });

  test('rejects nested models', async () => {
    expect(await getErrorCode(id, ['own', 'rate'])).toBe('nested-models');
  });
});
