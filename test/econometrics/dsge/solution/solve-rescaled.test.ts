import { test } from 'vitest';
import { expectClose } from '../../../support/close.ts';
import { solveSource } from '../solve-source.ts';

test('variables of very different magnitudes do not make a model singular', () => {
  // To first order, risk aversion changes nothing here: v(t) − v̄ = v̄ e(t) / 2.
  const { impact } = solveSource(`var v s c; varexo e;
    model; v = c^0.5*s^(-0.5/39); s = v(+1)^-39; c = 9*exp(e); end;
    steady_state_model; c = 9; v = 9; s = 9^-39; end;`);
  expectClose([impact.data[0], impact.data[2]], [4.5, 9], 1e-10);
});
