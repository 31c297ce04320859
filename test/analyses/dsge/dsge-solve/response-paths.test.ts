import { expect, test } from 'vitest';
import { runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';

test('a response is zero below the rounding error of its own scale, whatever the units of the others', async () => {
  const modelText = `var large small; varexo e u;
    model(linear); large = 0.1*large(-1) + 1e9*e + u; small = 1e-18*large; end;
    shocks; var e = 1; var u = 1; end;`;

  const { irf } = (await runAnalysis('dsge-solve', { modelText, options: { periods: 20 } })).values;

  expectClose([irf.u.small[0] / 1e-18, irf.u.small[10] / 1e-28, irf.e.large[10] / 0.1], [1, 1, 1], 1e-10);
  expect([irf.u.small[19], irf.e.large[19]]).toEqual([0, 0]);
});
