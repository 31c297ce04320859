import { expect, test } from 'vitest';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { models } from '../../../reference/dsge/perturbation/cases.ts';
import dynare from '../../../reference/dsge/perturbation/dynare.json' with { type: 'json' };
import { computeGaps, computeOutputs, type Outputs } from '../../../reference/dsge/perturbation/outputs.ts';

function expectAgreement(name: string, text = models[name]) {
  const actual = computeOutputs(readModel({ name: `${name}.mod`, text }, 'solution'));
  const gaps = Object.entries(computeGaps(actual, (dynare as Record<string, Outputs>)[name]));
  expect(gaps.length).toBeGreaterThanOrEqual(2);
  expect(gaps.filter(([, gap]) => !(gap < 1e-6))).toEqual([]);
}

test.for(Object.keys(models))("%s has Dynare's steady state, pruned path, moments and welfare", (name) => {
  expectAgreement(name);
});

test.for([
  ['ramsey-taxes', 'c = 0.8; g = 0.3; n = 1; tax = 0.3;'],
  ['ramsey-prices', 'c = 1; n = 1; pi = 1; r = 1.01;'],
])('%s is the same without steady-state formulas', ([name, guesses]) => {
  expectAgreement(name, models[name].replace(/steady_state_model;[^]*?end;\s*initval;/, `initval; ${guesses}`));
});
