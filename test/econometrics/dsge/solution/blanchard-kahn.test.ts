import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ownModels } from '../../../reference/dsge/language/cases.ts';
import { captureFailure } from '../../../support/analysis.ts';
import { solveSource } from '../solve-source.ts';

test('explosive and indeterminate models are distinguished, with the offending root', async () => {
  expect(await captureFailure(() => solveSource('var y; varexo e; model; y = 1.25*y(-1) + e; end;'))).toMatchObject({
    code: 'no-stable-solution',
    message: expect.stringContaining('1.2500'),
  });
  expect(await captureFailure(() => solveSource('var y; varexo e; model; y = 1.25*y(+1) + e; end;'))).toMatchObject({
    code: 'indeterminate',
    message: expect.stringContaining('0.80000'),
  });
});

test('a failure of the rank condition gives the counts, and a singular model its size', async () => {
  const createSolver = (equations: string) => () => solveSource(`var x y; varexo e; model; ${equations} end;`);
  expect(await captureFailure(createSolver('x = 2*x(-1) + e; y = 2*y(+1);'))).toMatchObject({
    code: 'rank-failure',
    message: expect.stringContaining('1 unstable root for 1 forward-looking variable,'),
  });
  expect(await captureFailure(createSolver('x + y = e; 2*x + 2*y = 2*e;'))).toMatchObject({
    code: 'singular-model',
    message: expect.stringMatching(/singular.*2 endogenous variables/),
  });
});

describe('an offending root is traced to its variables', () => {
  const keynesian = readFileSync(ownModels.at(-1)!, 'utf8');

  test('not to the variables that only follow an explosive process', async () => {
    const failure = await captureFailure(() => solveSource(keynesian.replace('rho_u = 0.7', 'rho_u = 1.02')));
    expect(failure.message).toMatch(/1\.0200, from u in line \d+ \(Costs\)\.$/);
  });

  test('not to an exogenous process that is nearer to the unit circle', async () => {
    const passive = keynesian.replace('phi_pi = 1.5', 'phi_pi = 0.5').replace('rho_d = 0.8', 'rho_d = 0.999');
    const { code, message } = await captureFailure(() => solveSource(passive));
    expect(code).toBe('indeterminate');
    expect(message).toMatch(/from pi\b.*Phillips curve/);
    expect(message).not.toContain('0.999');
  });
});
