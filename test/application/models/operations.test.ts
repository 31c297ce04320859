import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import katex from 'katex';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Application } from '../../../src-main/application/application.ts';
import { editorLimits, runWithTimeout } from '../../../src-main/application/editor/timeout.ts';
import { computeSliderRange } from '../../../src-main/application/editor/slider-range.ts';
import { nodeLauncher } from '../../../src-main/application/installation.ts';
import { fromFailure } from '../../../src-main/contract/errors.ts';
import type { Operation, Request, Responses } from '../../../src-main/contract/operations.ts';
import { createPrior } from '../../../src-main/econometrics/dsge/model/priors.ts';

const home = mkdtempSync(join(tmpdir(), 'hindcast-editor-'));
const application = new Application({ launcher: nodeLauncher, home });

async function call<O extends Operation>(operation: O, request: Request<O>) {
  const reply = await application.call(operation, request);
  if (!reply.ok) throw fromFailure(reply.failure);
  return reply.value as Responses[O];
}

const name = 'small';
const text = `var y (long_name='Output');
varexo e;
parameters half rho mu;
half = 0.25; // half = 1;
rho = 2*half;
mu = 1;
model(linear);
# c = mu;
[name='Law of motion']
y = c + rho*y(-1) + e;
end;
shocks; var e; stderr 2; end;
varobs y;
stoch_simul(order=1, nograph);
half = 0.1;
`;

const check = (changed: string) => call('editor.check', { name, text: changed });
const respond = (values: Record<string, number>, changed = text) =>
  call('editor.respond', { name, text: changed, values, shocks: ['e'], variables: ['y'], periods: 3 });
const assign = async (values: Record<string, number>, changed = text) =>
  (await call('editor.assign', { name, text: changed, values })).text;
/** An AR(1)'s response is σρᵗ. */
const buildExpectedResponse = (rho: number) => ({
  paths: [[[2, 2 * rho, 2 * rho ** 2].map((y) => expect.closeTo(y, 10))]],
  caption: 'Deviations from the steady state after a shock of one standard deviation in period 1.',
});

beforeAll(async () => {
  // A busy machine must not fail a test.
  editorLimits.timeoutMilliseconds = 600_000;
  await call('project.create', { name: 'Editor', example: false });
  await call('model.save', { name, text });
});

afterAll(async () => {
  await application.close();
  rmSync(home, { recursive: true });
});

test("a model's names are listed", async () => {
  expect(await call('editor.names', { name })).toMatchObject({
    variables: [{ name: 'y', longName: 'Output' }],
    shocks: [{ name: 'e' }],
    parameters: [{ name: 'half' }, { name: 'rho' }, { name: 'mu' }],
    observed: ['y'],
  });
});

test('a valid text gives its steady state, equations and ignored statements', async () => {
  const { outline, solution, failure } = await check(text);
  expect(failure).toBeUndefined();
  expect(solution?.steadyState).toEqual([expect.closeTo(1 / (1 - 0.5), 12)]);
  expect(outline).toMatchObject({
    equations: [{ tex: 'y_{t} = c + \\rho\\,y_{t-1} + e_{t}', tags: ['Law of motion'], place: { line: 10 } }],
    definitions: [{ tex: 'c \\equiv \\mu', place: { line: 8 } }],
  });
  expect(outline?.passedOver).toContainEqual({
    what: 'stoch_simul option nograph',
    place: expect.objectContaining({ line: 14 }),
  });
});

test('an error in the text has its location, and a model without a solution keeps its outline', async () => {
  const unread = await check(text.replace('rho*y', 'roh*y'));
  expect(unread.failure?.place).toEqual({ file: unread.file, line: 10, column: 9 });
  const explosive = await check(text.replace('0.25', '0.75'));
  expect(explosive.failure?.code).toBe('no-stable-solution');
  expect(explosive.outline?.sliders).toHaveLength(3);
});

test('a parameter that is computed from a slider follows it', async () => {
  expect(await respond({ half: 0.4 })).toEqual({
    baseline: buildExpectedResponse(0.5),
    changed: buildExpectedResponse(0.8),
    values: { half: 0.4, rho: 0.8 },
  });
  expect((await respond({ half: 0.4, rho: -0.3 })).changed).toEqual(buildExpectedResponse(-0.3));
  expect((await respond({ half: 0.25 })).changed).toBeUndefined();
});

test('values without a solution say why, and leave the baseline', async () => {
  const { baseline, changed } = await respond({ rho: 1.5 });
  expect(baseline).toEqual(buildExpectedResponse(0.5));
  expect(changed?.failure?.code).toBe('no-stable-solution');
});

test('a value is written into the assignment in force, and nothing else changes', async () => {
  expect(await assign({ half: 0.4, mu: -2 })).toBe(text.replace('0.25', '0.4').replace('mu = 1', 'mu = -2'));
  await expect(assign({ halve: 1 })).rejects.toMatchObject({ code: 'no-such-parameter' });
});

test('a parameter that only has a prior starts at its mean, and is given an assignment', async () => {
  const unassigned = text.replace('rho = 2*half;', 'estimated_params; rho, beta_pdf, 0.6, 0.1; end;');
  expect(await respond({ rho: 0.9 }, unassigned)).toMatchObject({
    baseline: buildExpectedResponse(0.6),
    changed: buildExpectedResponse(0.9),
  });
  expect(await assign({ rho: 0.9 }, unassigned)).toBe(unassigned.replace('stoch_simul', 'rho = 0.9;\nstoch_simul'));
});

test('a slider skips an assignment that the macro processor leaves out', async () => {
  const branched = text.replace('mu = 1;', '@#if 1\nmu = 1;\n@#else\nmu = 7;\n@#endif');
  expect(await assign({ mu: 3 }, branched)).toBe(branched.replace('mu = 1', 'mu = 3'));
  expect((await check(branched)).outline?.definitions).toMatchObject([{ place: { line: 12 } }]);
});

test('a parameter that the steady state sets has no slider', async () => {
  const { outline } = await check(text.replace('shocks;', 'steady_state_model; y = 4; mu = y*(1 - rho); end; shocks;'));
  expect(outline?.sliders.map((slider) => slider.name)).toEqual(['half', 'rho']);
});

test('an invalid prior is reported, though the model is solved', async () => {
  const { solution, estimationFailure } = await check(`${text}estimated_params; rho, beta_pdf, 2, 0.1; end;`);
  expect(solution).toBeDefined();
  expect(estimationFailure).toMatchObject({ code: 'bad-prior', place: { line: 16 } });
});

test('a slider spans the prior within the bounds, and always reaches the value', () => {
  // The normal's 99.9% point is 3.0902 standard deviations above its mean.
  const prior = createPrior('normal_pdf', { mean: 1.5, sd: 0.25 });
  expect(computeSliderRange(2, { lower: 1, upper: 3, prior })).toEqual({ min: 1, max: 2.273, step: 0.001 });
  expect(computeSliderRange(5, { lower: 1, upper: 3, prior }).max).toBe(5);
  expect(computeSliderRange(2, { lower: -1, upper: 4 })).toEqual({ min: -1, max: 4, step: 0.01 });
  expect(computeSliderRange(0.99)).toEqual({ min: 0, max: 1, step: 0.001 });
  expect(computeSliderRange(-2)).toEqual({ min: -6, max: 0, step: 0.01 });
});

test('an infinite loop times out, and a large model is read but not solved', async () => {
  const loopForever = () => {
    for (;;);
  };
  expect(() => runWithTimeout(loopForever, 20)).toThrow('timeout of 20 ms');
  const { outline, failure } = await check(text.replace('y(-1)', `y(-${editorLimits.maxVariables + 1})`));
  expect(outline?.equations).toHaveLength(1);
  expect(failure?.code).toBe('too-large-to-check');
});

test('every template makes a model that solves and typesets, and never replaces another', async () => {
  const templates = await call('editor.templates', {});
  expect(templates.length).toBe(4);
  for (const { reference: template, title } of templates) {
    expect(await call('editor.create', { name: title, template })).toMatchObject({ name: title, version: 1 });
    const source = await call('model.read', { name: title });
    const { outline, failure } = await call('editor.check', { name: title, text: source.text });
    expect(failure).toBeUndefined();
    for (const { tex } of [...outline!.equations, ...outline!.definitions]) katex.renderToString(tex);
    await expect(call('editor.create', { name, template })).rejects.toMatchObject({ code: 'bad-model-name' });
  }
});
