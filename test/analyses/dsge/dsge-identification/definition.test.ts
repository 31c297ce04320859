import { expect, test } from 'vitest';
import { computeObservedMoments } from '../../../../src-main/econometrics/dsge/estimation/observed-moments.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { smetsWouters } from '../../../reference/dsge/cases.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';

const createModel = (equations: string, values: Record<string, number>, more = '') => `
  var y x; varexo e; parameters ${Object.keys(values).join(' ')};
  ${Object.entries(values)
    .map(([name, value]) => `${name} = ${value};`)
    .join(' ')}
  model(linear); ${equations} end; shocks; var e = 4; ${more} end; varobs y;`;
const runIdentification = async (modelText: string) => runAnalysis('dsge-identification', { modelText });

test('the moments of an AR(1) and of a random walk, each with noise, have their closed forms', () => {
  const computeMomentsAt = (rho: number) => {
    const model = readModel({ name: 'ar.mod', text: createModel('x = rho*x(-1) + e; y = x;', { rho }, 'var y = 1;') });
    return computeObservedMoments(model, model.estimation.calibration, 2, rho === 1).autocovariances.map(
      ({ data }) => data[0],
    );
  };
  expectClose(computeMomentsAt(0.5), [16 / 3 + 1, 8 / 3, 4 / 3], 1e-12);
  expectClose(computeMomentsAt(1), [4 + 2, -1, 0], 1e-12);
});

test('a parameter without effect, and each collinear set, are named', async () => {
  const equations = 'x = a*b*x(-1) + size*e; y = level + x + idle*(x(+1) - a*b*x);';
  const { values, summary, warnings } = await runIdentification(
    createModel(equations, { a: 0.9, b: 0.7, size: 2, level: 1, idle: 0.3 }),
  );
  expect(values).toMatchObject({ identified: false, rank: 3, unidentified: ['idle'] });
  expect(values.collinear.toSorted()).toEqual([
    ['a', 'b'],
    ['stderr e', 'size'],
  ]);
  expect(values.parameters.level.status).toBe('identified');
  expect(summary).toContain('a and b can offset');
  expect(warnings.map(({ code }) => code)).toEqual(['not-identified']);
});

test("an ARMA's roots are identified unless they cancel, also beside a unit root", async () => {
  for (const level of ['y = x;', 'y = y(-1) + x;']) {
    const createArmaModel = async (ma: number) =>
      (await runIdentification(createModel(`x = ar*x(-1) + e - ma*e(-1); ${level}`, { ar: 0.6, ma }))).values;
    expect(await createArmaModel(0.2)).toMatchObject({ identified: true, rank: 3 });
    expect(await createArmaModel(0.6)).toMatchObject({ rank: 2, collinear: [['ar', 'ma']] });
  }
});

test('Smets–Wouters is identified, but not with the curvature of goods demand free (Iskrev 2010)', async () => {
  expect((await runIdentification(smetsWouters)).values).toMatchObject({ identified: true, rank: 36 });
  const freed = smetsWouters.replace('estimated_params;', 'estimated_params; kimball_p, 10, normal_pdf, 10, 1;');
  expect((await runIdentification(freed)).values.collinear).toEqual([['kimball_p', 'xi_p']]);
});

test('a model without varobs, or at the edge of stability, is refused', async () => {
  const walk = createModel('x = rho*x(-1) + e; y = x;', { rho: 1 });
  expect(await captureFailure(runIdentification(walk))).toMatchObject({
    code: 'not-differentiable',
    message: expect.stringContaining('"rho"'),
  });
  expect(await captureFailure(runIdentification(walk.replace('varobs y;', '')))).toMatchObject({
    code: 'no-observables',
  });
});
