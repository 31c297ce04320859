import { expect, test } from 'vitest';
import { us, changeSeries, runCompetition, fixedLags } from './nested-fixtures.ts';

test.for([
  ['var-forecast-tests', us],
  ['clark-west', changeSeries('dc', (value, t) => (t < 3 ? NaN : value))],
] as const)("a competition's first follow-up runs: %s", async ([analysis, data]) => {
  const { runFollowUp } = await runCompetition({ models: fixedLags.slice(1) }, data);
  expect((await runFollowUp()).analysis).toBe(analysis);
});
