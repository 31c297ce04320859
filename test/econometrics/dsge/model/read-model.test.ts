import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toFailure } from '../../../../src-main/contract/errors.ts';
import { Graph } from '../../../../src-main/econometrics/dsge/model/graph.ts';
import { operations } from '../../../../src-main/econometrics/dsge/language/operations.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { Tape } from '../../../../src-main/econometrics/dsge/model/tape.ts';
import { computeDsgeImpulseResponses, solveModel } from '../../../../src-main/econometrics/dsge/solution/solve.ts';
import { features } from '../../../reference/dsge/cases.ts';
import { buildRingModel } from '../../../reference/dsge/large-model.ts';
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';

const readModelText = (text: string) => readModel({ name: 'm.mod', text });
const buildModelText = (equation: string, after = '') =>
  `var y; varexo e; parameters a b;\na = 0.5;\nmodel;\n${equation}\nend;\n${after}`;
const ar = 'y = a*y(-1) + e;';

function solveSource(text: string) {
  const model = readModelText(text);
  return solveModel(model, model.simulation.calibration);
}

test.for([...operations])('the derivatives of %s are its central differences', ([name, { arity, value }]) => {
  const graph = new Graph();
  const first = name === 'acosh' ? 1.6 : 0.6;
  const [x, y] = [0, 1].map((i) => graph.addInput('current', i));
  const terms = graph.computeGradient(graph.apply(name, graph.apply('*', x, x), arity === 2 ? y : undefined));
  const results = new Float64Array(terms.length);
  const point = { parameters: new Float64Array(), shocks: new Float64Array(), variables: Float64Array.of(first, 1.7) };
  new Tape(
    graph,
    terms.map(({ derivative }) => derivative),
  ).evaluate(point, results);

  const evaluateShifted = (index: number, h: number) =>
    value((first + (index === 0 ? h : 0)) ** 2, 1.7 + (index === 1 ? h : 0));
  expect(terms).toHaveLength(arity);
  expectClose(
    results,
    terms.map(({ input }) => (evaluateShifted(input.index, 1e-6) - evaluateShifted(input.index, -1e-6)) / 2e-6),
    1e-7,
  );
});

test('statements run in order, and the first stoch_simul fixes the values', () => {
  const model = readModelText(
    buildModelText(ar, 'b = 2*a; a = 7d-1; shocks; var e = b; end; stoch_simul(order=1); a = 0.9; stoch_simul;'),
  );
  expect([...model.simulation.calibration.parameters]).toEqual([0.7, 1]);
  expect([...model.estimation.calibration.parameters]).toEqual([0.9, 1]);
  expect(model.ignoredStatements.map(({ what }) => what)).toEqual(['a later stoch_simul']);
});

describe('errors have a source location', () => {
  test.for([
    [buildModelText('y = a*y(-1) + e'), 'model-syntax', 5, 1, /Expected ";"/],
    [buildModelText('y = a*(y(-1) + e;'), 'model-syntax', 4, 17, /Expected "\)"/],
    [buildModelText('y = a(y) + e;'), 'model-syntax', 4, 7, /integer lead or lag/],
    [buildModelText('y = a^2^3*y(-1);'), 'model-syntax', 4, 8, /\^ is not associative/],
    [buildModelText('y = aa*y(-1);'), 'bad-model', 4, 5, /"aa" is not declared/],
    [buildModelText('y = foo(a);'), 'bad-model', 4, 5, /neither declared/],
    [buildModelText(`${ar} y = 1;`), 'bad-model', 3, 1, /2 equations for 1 endogenous variable\./],
    [buildModelText('y = b*y(-1);'), 'bad-model', 1, 31, /"b" has no value/],
    [buildModelText('y = y(-1)/(a - 0.5);'), 'bad-model', 4, 1, /not a finite/],
    [buildModelText('y = y(-1) + a;'), 'no-steady-state', 4, 1, /no steady state/],
    [buildModelText(ar, 'a = b;'), 'bad-model', 6, 5, /before it is assigned a value/],
    [buildModelText(ar, '/* open'), 'model-syntax', 6, 1, /never closed/],
    [
      buildModelText(ar, 'shocks; var y = 1; end;'),
      'bad-model',
      6,
      13,
      /"y" has a measurement error but is not listed in varobs/,
    ],
    [buildModelText(ar, 'estimated_params; a, beta_pdf, 0.5, 0.6; end;'), 'bad-prior', 6, 19, /below 0.500/],
    [
      buildModelText(ar, 'shocks; var e = a; end; estimated_params; a; end;'),
      'bad-model',
      6,
      17,
      /"a" is used in a shocks block, which is evaluated only once/,
    ],
    [buildModelText(ar, 'stoch_simul(relative_irf);'), 'unsupported-model-feature', 6, 13, /relative_irf/],
    [buildModelText(ar, 'stoch_simul(loglinear);'), 'bad-model', 1, 5, /positive steady states/],
    [buildModelText(ar, 'estimation(lik_init=4);'), 'unsupported-model-feature', 6, 12, /lik_init=4/],
    [buildModelText('y = a*y(-1)^2;').replace('model', 'model(linear)'), 'bad-model', 4, 1, /declared linear/],
    [buildModelText('y = (y(-1) > 0);').replace('model', 'model(linear)'), 'bad-model', 4, 1, /declared linear/],
    [buildModelText('y = y(-999999999);'), 'limit-exceeded', 4, 5, /4,000 auxiliary variables/],
    [buildModelText(`y = ${'('.repeat(5000)}e;`), 'limit-exceeded', 4, 506, /500 levels/],
  ] as const)('%#: $4', async ([text, code, line, column, message]) => {
    const failure = await captureFailure(() => solveSource(text));
    expect(failure).toMatchObject({
      code,
      place: { file: 'm.mod', line, column },
      message: expect.stringMatching(message),
    });
  });
});

test('a unit root beside a constant has a steady state and a permanent response', () => {
  const solution = solveSource('var p x; varexo e; model; p = p(-1) + x - 2; x = 2 + e; end; shocks; var e = 4; end;');
  expectClose(solution.steadyState, [0, 2], 1e-12);
  expectClose(computeDsgeImpulseResponses(solution, 30)[29].data, [2, 0], 1e-12);
});

test('a very long sum and a model with no dynamics are read', () => {
  expectClose(solveSource(buildModelText(`y = ${'a + '.repeat(20_000)}e;`)).steadyState, [10_000], 1e-12);
});

test('200 variables are solved, with as many unstable roots as leads', () => {
  const roots = solveSource(buildRingModel(40)).computeRoots();
  expect(roots.filter(({ modulus }) => modulus > 1)).toHaveLength(80);
});

test('a randomly edited file is solved or rejected with a source location, and never crashes', () => {
  const edit = fc.record({
    at: fc.nat(features.length),
    cut: fc.nat(12),
    insert: fc.constantFrom('', ...";(),=#$'[-^09x", 'end;', '\n'),
  });
  fc.assert(
    fc.property(edit, ({ at: evaluateShifted, cut, insert }) => {
      try {
        solveSource(features.slice(0, evaluateShifted) + insert + features.slice(evaluateShifted + cut));
      } catch (error) {
        expect(toFailure(error)).toMatchObject({ fault: 'input', place: { file: 'm.mod' } });
      }
    }),
    { numRuns: 600 },
  );
});
