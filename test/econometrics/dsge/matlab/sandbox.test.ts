import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readModelFromPath } from '../../../../src-main/application/import/files.ts';
import { toFailure } from '../../../../src-main/contract/errors.ts';
import { runDataScript } from '../../../../src-main/econometrics/dsge/matlab/data-script.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { solveModel } from '../../../../src-main/econometrics/dsge/solution/solve.ts';
import { readModel as readModelSource } from '../../../../src-main/formats/read-model.ts';
import { modelDirectory, snippets } from '../../../reference/dsge/matlab/cases.ts';
import { captureFailure } from '../../../support/analysis.ts';
import { createTempDirectory } from '../../../support/cli.ts';

const runScript = (code: string) => runDataScript('s.m', { files: { 's.m': Buffer.from(code) } });
const locatedError = { fault: 'input', place: { file: expect.any(String), line: expect.any(Number) } };

const insert = fc.constantFrom(
  '',
  ...';(),=\'"[]{}:-^*/\\~@09x.%\n ',
  ...['end', '...', '[]', '{}', "''", 'NaN', '-1', '1e9', '.x', 'constructor', '__proto__', 'M_', 'struct()', '@sin'],
  ...['if x', 'else', 'for i = 1:3', 'return', 'break', 'function f', 'global x', 'clear'].map((line) => `\n${line}\n`),
  ...['../a', '/a', 'C:\\a', 'b/../../a', '..\\a.txt'].flatMap((path) => [
    `\nload('${path}')\n`,
    `\naddpath ${path}\n`,
    `\nrun ${path}\n`,
  ]),
);
const edits = fc.array(fc.record({ at: fc.nat(9999), cut: fc.nat(6), insert }), { minLength: 1, maxLength: 3 });

function applyEdits(original: string, changes: { at: number; cut: number; insert: string }[]) {
  return changes.reduce((before, { at, cut, insert }) => {
    const start = Math.floor((at / 1e4) * before.length);
    return before.slice(0, start) + insert + before.slice(start + cut);
  }, original);
}

test("a mangled companion is solved or gives a located error, and no path leaves the model's directory", async () => {
  const files = new Map(readdirSync(modelDirectory).map((name) => [name, readFileSync(join(modelDirectory, name))]));
  const targets = fc.constantFrom(
    ['calibrated.mod', 'calibrated_steadystate.m'],
    ['two_outputs.mod', 'two_outputs_steadystate.m'],
    ['helper.mod', 'solveHours.m'],
    ['external.mod', 'produce.m'],
    ['scripted.mod', 'choose_level.m'],
  );
  await fc.assert(
    fc.asyncProperty(targets, edits, async ([name, program], changes) => {
      const requested: string[] = [];
      const source = await readModelSource({ name, bytes: files.get(name)! }, (path) => {
        requested.push(path);
        return path === program ? Buffer.from(applyEdits(String(files.get(path)), changes)) : files.get(path);
      });
      const isOutside = (path: string) =>
        win32.isAbsolute(path) || path.includes(':') || posix.normalize(path.replaceAll('\\', '/')).startsWith('../');
      expect(requested.filter(isOutside)).toEqual([]);
      try {
        const model = readModel(source, 'solution');
        solveModel(model, model.simulation.calibration);
      } catch (error) {
        expect(toFailure(error)).toMatchObject({ fault: 'input', place: { file: expect.any(String) } });
      }
    }),
    { numRuns: 250, seed: 1 },
  );
});

test('a mangled call of any built-in function gives a value or a located error', () => {
  // A mangled `while` may run to the step limit, which the next test covers.
  const finiteSnippets = snippets.filter((code) => !code.includes('while'));
  fc.assert(
    fc.property(fc.constantFrom(...finiteSnippets), edits, (code, changes) => {
      try {
        runScript(applyEdits(code, changes));
      } catch (error) {
        expect(toFailure(error)).toMatchObject(locatedError);
      }
    }),
    { numRuns: 1500, seed: 1 },
  );
});

test.for([
  ['while true, end', /steps/],
  ['x = zeros(1e5);', /elements/],
  ['x(1e9) = 1;', /elements/],
  ['x = 1:Inf;', /elements/],
  ["s = 'ab'; for i = 1:99, s = [s s]; end", /elements/],
  ['c = {}; for i = 1:999, c{i} = ones(999); end', /steps/],
  ['f = @(g) g(g); try, f(f); catch, end', /nested calls/],
  ["c = 'eval(c)'; eval(c)", /nested calls/],
  [`x = ${'('.repeat(999)}1${')'.repeat(999)};`, /nesting/],
])('%#: code that exceeds a limit stops at its line', async ([code, message]) => {
  expect(await captureFailure(() => runScript(`\n${code}`))).toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringMatching(message),
    place: { file: 's.m', line: 2 },
  });
});

test.for([
  "system('ls')",
  '!ls',
  "unix('ls')",
  "x = fileread('a')",
  "x = getenv('HOME')",
  'x = rand',
  'constructor(1)',
  'toString(1)',
  's.a = 1; x = s.constructor',
])('%s is refused at its line', async (code) =>
  expect(await captureFailure(() => runScript(code))).toMatchObject(locatedError),
);

test('field names are only data', () => {
  const arrays = runScript(
    "s.('__proto__').polluted = 1; s.constructor = 2; x = [s.('__proto__').polluted, s.constructor];",
  );
  expect([...arrays.get('x')!.data, 'polluted' in {}]).toEqual([1, 2, false]);
});

test("load reads subdirectories, but nothing outside the model's directory, and save writes nothing", async () => {
  const root = createTempDirectory();
  mkdirSync(join(root, 'model/inputs'), { recursive: true });
  for (const path of ['outside.txt', 'model/inputs/inside.txt']) writeFileSync(join(root, path), '0.25');
  const solveWith = async (code: string) => {
    const text = `var y; parameters a;\n${code}\na = x; model; y = a; end;`;
    writeFileSync(join(root, 'model/m.mod'), text);
    return readModel((await readModelFromPath(join(root, 'model/m.mod'))).source, 'solution').simulation.calibration
      .parameters[0];
  };
  expect(await solveWith("addpath inputs\nx = load('inside.txt'); save copy x")).toBe(0.25);
  expect(readdirSync(join(root, 'model')).sort()).toEqual(['inputs', 'm.mod']);
  symlinkSync(root, join(root, 'model/link'), 'junction');
  for (const path of ['../outside.txt', join(root, 'outside.txt'), 'link/outside.txt'])
    expect(await captureFailure(solveWith(`x = load('${path}');`))).toMatchObject({
      code: 'missing-companion',
      place: { line: 2 },
    });
  symlinkSync(join(root, 'outside.txt'), join(root, 'model/m_steadystate.m'));
  expect((await captureFailure(solveWith('x = 1;'))).message).toMatch(/link to a file outside/);
});
