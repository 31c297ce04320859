import { afterAll, describe, expect, test } from 'vitest';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { readBundledRows, observables } from '../../reference/dsge/cases.ts';
import { heteroskedasticCases } from '../../reference/dsge/heteroskedastic/cases.ts';
import dynare from '../../reference/dsge/heteroskedastic/dynare.json' with { type: 'json' };
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

afterAll(() => selectBuild(defaultBuild));

describe.for(Object.entries(heteroskedasticCases))('heteroskedastic_shocks with %s', ([name, { text, gaps }]) => {
  const expected = (dynare as any)[name];
  const rows = readBundledRows(gaps);
  const data = createTestFrame(
    Object.fromEntries(observables.map((name, j) => [name, rows.map((row) => row[j])])),
    '1954Q3',
  );

  test.for(availableBuilds)("give Dynare's posterior kernel in the %s build", async (build) => {
    selectBuild(build);
    const { values } = await runAnalysis('dsge-likelihood', { modelText: text, data });
    expectClose(values.logLikelihood + values.logPrior, expected.logKernel, 1e-8);
  });

  test("give Dynare's smoothed shocks", async () => {
    const { values } = await runAnalysis('dsge-history', { modelText: text, data, options: { drawsUsed: 20 } });
    expect(Object.keys(values.shocks)).toEqual(Object.keys(expected.shocks));
    for (const shock in values.shocks)
      expectClose(values.shocks[shock].mean, expected.shocks[shock].slice(-values.periods.length), 1e-6);
  });
});
