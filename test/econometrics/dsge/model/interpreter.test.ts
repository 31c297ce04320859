// The statements outside the model block: macros, included files and MATLAB.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toFailure } from '../../../../src-main/contract/errors.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { readModel as readModelSource } from '../../../../src-main/formats/read-model.ts';
import { ownModels } from '../../../reference/dsge/language/cases.ts';
import { captureFailure } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { solveSource } from '../solve-source.ts';

/** Three lines, so appended text starts at line 4. */
const ar = 'var y; varexo e; parameters a;\na = 0.5;\nmodel; y = a*y(-1) + e; end;\n';

describe('errors have their location in the unexpanded source', () => {
  test.for([
    ['@#if 1\n', 'model-syntax', 4, /never closed/],
    ['@#for i in 1:2\n@#endif', 'model-syntax', 5, /has no matching @#if/],
    ['@#if 0\n@#elseif typo\n@#endif', 'macro-error', 5, /"typo" is not defined/],
    ['@#define x = [1]\n\na = @{x[2]};', 'macro-error', 6, /Index 2 is out of range for a macro array of length 1/],
    ['@#define x = "a" + 1', 'macro-error', 4, /Expected a string/],
    ['@#error "Choose a " + "rule"', 'macro-error', 4, /Choose a rule/],
    ['@#for i in 1:2\n  a = b@{i};\n@#endfor', 'bad-model', 5, /"b1" is not declared/],
    ['@#include "absent.inc"', 'missing-include', 4, /absent.inc/],
    ['@#define f(x) = f(x)\n@{f(1)}', 'limit-exceeded', 5, /500 levels/],
    ['@#for i in 1:1e12\n@#endfor', 'limit-exceeded', 4, /steps/],
    ['@#define s = "ab"\n@#for i in 1:99\n@#define s = s + s\n@#endfor', 'limit-exceeded', 6, /steps/],
    [`@#for i in 1:9999\n%${'x'.repeat(5000)}\n@#endfor`, 'limit-exceeded', 5, /20,000,000 characters/],
    ['x = fzero(@f, 1);\na = x;', 'unsupported-model-feature', 4, /function or script "f"/],
    ['x = 1;\nif flag\n x = 2;\nend\na = x;', 'bad-model', 5, /"flag" is not defined/],
    ['x = 1; x(2) = 3;\na = x;', 'bad-model', 5, /scalar is required/],
    ["set_param_value('a', rand)", 'unsupported-model-feature', 4, /"rand"/],
    ['verbatim;\nM_.H = 2;\nend;', 'unsupported-model-feature', 5, /M_.H/],
    ['estim_params_.np = 0;', 'unsupported-model-feature', 4, /estim_params_/],
    ['load calibration', 'missing-companion', 4, /"calibration"/],
    ['my_calibration;', 'unsupported-model-feature', 4, /"my_calibration"/],
    ['if true\na = 0.9;', 'model-syntax', 4, /no matching end/],
    ['x = [1 2\na = 0.9;', 'model-syntax', 4, /never closed/],
    ['resid\na = 0.9;', 'model-syntax', 5, /Expected ";"/],
    ['planner_objective y^2;\nramsey_model;', 'bad-model', 5, /one equation fewer than variables/],
    ['steady_state_model;\ny = log(-a);\nend;', 'bad-model', 5, /steady state of "y"/],
  ] as const)('%#: $3', async ([text, code, line, message]) => {
    const failure = await captureFailure(() => solveSource(ar + text));
    expect(failure).toMatchObject({ code, place: { file: 'm.mod', line }, message: expect.stringMatching(message) });
  });

  test('in an included file, with the column as written', async () => {
    const includes = { 'p.inc': '@#define long = "0.00001"\na = @{long} + b;', 'q.inc': '\n@#include "q.inc"' };
    const getLocation = async (name: string) =>
      (await captureFailure(() => solveSource(`${ar}@#include "${name}"`, includes))).place;
    expect(await getLocation('p.inc')).toEqual({ file: 'p.inc', line: 2, column: 15 });
    expect(await getLocation('q.inc')).toEqual({ file: 'q.inc', line: 2, column: 1 });
  });
});

test.for(['M_.params(1) = rand;', 'y(2) = 3;', '@#include "plots.m"', '/* open', 'sbvar;', 'a = oo_.var(1);'])(
  'after stoch_simul, %s is listed and does not prevent the solution',
  async (rest) => {
    const text = `${ar}varobs y; stoch_simul;\n${rest}\n`;
    const { model, transition } = solveSource(text);
    expect([transition.data[0], model.ignoredStatements[0].place.line]).toEqual([0.5, 5]);
    expect((await captureFailure(() => solveSource(text, {}, 'estimation'))).place?.line).toBe(5);
  },
);

test.for(['load results', 'plot_results(oo_)', "'"])('the post-processing %s does not prevent estimation', (rest) => {
  const { model } = solveSource(`${ar}varobs y; stoch_simul;\n${rest}\n`, {}, 'estimation');
  expect(model.ignoredStatements.map(({ place }) => place.line)).toEqual([5]);
});

test('a statement that affects only estimation is rejected only in estimation', async () => {
  const text = `${ar}varobs y; deterministic_trends; y (a); end;`;
  expect(solveSource(text).model.ignoredStatements[0].what).toMatch(/deterministic_trends/);
  expect((await captureFailure(() => solveSource(text, {}, 'estimation'))).message).toMatch(/deterministic_trends/);
});

test('MATLAB that has no effect is listed, and a scalar that is used is not', () => {
  const { model } = solveSource(`${ar}half = 0.25;\naa = 0.9;\nfigure % a = 1;\na = half;`);
  expect(model.ignoredStatements.map(({ what, place }) => [place.line, what])).toEqual([
    [5, 'MATLAB: aa = 0.9'],
    [6, 'MATLAB: figure'],
  ]);
});

test('an assignment from a parameter without a value matters only if it is used', async () => {
  expect(solveSource(`${ar}parameters b c; b = 2*c;`).transition.data[0]).toBe(0.5);
  const failure = await captureFailure(() => solveSource(`${ar}parameters b c; b = 2*c;\na = b;`));
  expect(failure).toMatchObject({
    message: 'The parameter "c" is used before it is assigned a value.',
    place: { line: 4 },
  });
});

test('a deterministic exogenous variable is a constant', () => {
  const { steadyState, impact } = solveSource(`var y; varexo e; varexo_det target;
    model; log(y) = 0.7*log(y(-1)) + 0.3*log(target(+1)) + e; end; initval; target = 2; y = 1; end;`);
  expectClose([steadyState, impact.data], [[2], [2]], 1e-12);
});

test('one invalid byte does not corrupt a file in UTF-8', async () => {
  const bytes = Buffer.concat([Buffer.from("var y (long_name='Déficit réel'); model; y = 1; end; %"), Buffer.of(0xe9)]);
  const source = await readModelSource({ name: 'm.mod', bytes }, () => undefined);
  expect(readModel(source).variables[0].longName).toBe('Déficit réel');
});

test('a model and its includes may be in a legacy encoding', async () => {
  const bytes = Buffer.from('@#include "v.inc"\r\nmodel; y = 1; end; % Galí', 'latin1');
  const included = Buffer.from("var y (long_name='Déficit');", 'latin1');
  const source = await readModelSource({ name: 'm.mod', bytes }, (name) => (name === 'v.inc' ? included : undefined));
  expect(readModel(source).variables[0].longName).toBe('Déficit');
});

test('any randomly edited model is solved, or rejected with a source location', () => {
  const texts = ownModels.map((path) => readFileSync(path, 'utf8'));
  const readIncludedFile = (name: string) =>
    readFileSync(ownModels[0].replace(/[\w-]+\.mod$/, `parts/${name}`), 'utf8');
  const includes = {
    'parts/settings.inc': readIncludedFile('settings.inc'),
    'parts/economy.inc': readIncludedFile('economy.inc'),
    self: '@#include "self"',
  };
  const directives = [
    '@#for i in 1:3',
    '@#endfor',
    '@#if 1',
    '@#else',
    '@#endif',
    '@#include "self"',
    'verbatim;',
    'for i = 1',
  ];
  const insert = fc.constantFrom(
    '',
    ...';(),=#$\'"[]{}:-^09x.\n',
    'end;',
    '@{',
    '...',
    'diff(',
    ...directives.map((line) => `\n${line}\n`),
  );
  const edits = fc.array(fc.record({ at: fc.nat(9999), cut: fc.nat(12), insert }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...texts), edits, (original, changes) => {
      const text = changes.reduce((before, { at, cut, insert }) => {
        const start = Math.floor((at / 1e4) * before.length);
        return before.slice(0, start) + insert + before.slice(start + cut);
      }, original);
      try {
        solveSource(text, includes);
      } catch (error) {
        expect(toFailure(error)).toMatchObject({ fault: 'input', place: { file: expect.any(String) } });
      }
    }),
    { numRuns: 1000 },
  );
});

test('any macro expression gives a value, or an error at its line', () => {
  const tokenChoices =
    '1 0.5 -2 x "a" true [ ] ( ) , : + - * / ^ == < && ! | & in for when length f (string) x[1] [1,2]'.split(' ');
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...tokenChoices), { maxLength: 7 }), (tokens) => {
      try {
        solveSource(`${ar}@#define x = 1:3\n@#define f(x) = [x, x]\n@#define z = ${tokens.join(' ')}`);
      } catch (error) {
        expect(toFailure(error)).toMatchObject({ fault: 'input', place: { line: 6 } });
      }
    }),
    { numRuns: 1000 },
  );
});
