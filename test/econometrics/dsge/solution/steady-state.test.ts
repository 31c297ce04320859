import { describe, expect, test } from 'vitest';
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { solveSource } from '../solve-source.ts';

describe('steady states', () => {
  test.for([
    ['without guesses', 'var k y; model; y = k(-1)^0.5; 1 = 0.5*y/k + 0.9; end;', [25, 5]],
    [
      'with very different magnitudes',
      'var y r; model; y*r^2 = 1; log(y) = log(1e12); end; initval; y = 1; r = 1; end;',
      [1e12, 1e-6],
    ],
    ['where plain Newton diverges', 'var x; model; atan(x - 3) = 0; end; initval; x = 30; end;', [3]],
    [
      'where one equation must be solved before another has a value',
      'var x z; model; z = log(x - 5); x = 9; end; initval; x = 2; z = 1; end;',
      [9, Math.log(4)],
    ],
    ['beside a unit root', 'var p x; model; p = p(-1) + log(x/2); x^3 = 8; end; initval; p = 7; x = 1; end;', [7, 2]],
  ] as const)('are found %s', ([, text, expected]) => {
    const ratios = solveSource(text).steadyState.map((value, i) => value / expected[i]);
    expectClose(
      ratios,
      expected.map(() => 1),
      1e-9,
    );
  });

  test('a residual that only vanishes at infinity is no steady state', async () => {
    const failure = await captureFailure(() => solveSource('var c; model; 1/c = 0.9/c(+1); end; initval; c = 1; end;'));
    expect(failure.code).toBe('no-steady-state');
  });

  test('wrong formulas give each residual with its line, unless nocheck is set', async () => {
    const text =
      "var x y z; model;\nx = 1;\n[name='Supply'] y = x^2;\nz = y; end; steady_state_model; x = 1; y = 3; z = 2.5; end;";
    expect(await captureFailure(() => solveSource(text))).toMatchObject({
      code: 'no-steady-state',
      message: expect.stringContaining('2.00 in line 3 (Supply); -0.500 in line 4.'),
      place: { line: 3 },
    });
    expect([...solveSource(`${text} steady(nocheck);`).steadyState]).toEqual([1, 3, 2.5]);
  });
});
