import { expect, test } from 'vitest';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { captureFailure } from '../../../support/analysis.ts';

function readBlock(block: string, command = 'estimation(heteroskedastic_filter);') {
  const text = `var y; varexo e u; parameters a; a = 0.5; model; y = a*y(-1) + e + u; end; varobs y;
    heteroskedastic_shocks; ${block} end; ${command}`;
  return readModel({ name: 'm.mod', text });
}

test('heteroskedastic_shocks is read into ranges of scales and values', () => {
  const { estimation } = readBlock('var e; periods 6:7, 9; scales 10 (4*a); var u; periods 8; values 0.1;');

  expect(estimation.heteroskedasticShocks).toMatchObject([
    { shockIndex: 0, firstObservation: 6, lastObservation: 7, kind: 'scale', amount: 10 },
    { shockIndex: 0, firstObservation: 9, lastObservation: 9, kind: 'scale', amount: 2 },
    { shockIndex: 1, firstObservation: 8, lastObservation: 8, kind: 'value', amount: 0.1 },
  ]);
});

test('without heteroskedastic_filter the block has no effect, as in Dynare, and is listed', () => {
  const { estimation, ignoredStatements: passedOver } = readBlock('var e; periods 6; scales 10;', 'estimation;');

  expect(estimation.heteroskedasticShocks).toEqual([]);
  expect(passedOver.map(({ what }) => what).join()).toMatch(/lacks the option heteroskedastic_filter/);
});

test.for([
  ['var e; periods 6:7 9; scales 2;', /2 period ranges but 1 scales/],
  ['var e; periods 6:7; scales 2; var e; periods 7; values 1;', /set twice in period 7/],
  ['var e; periods 7:6; scales 2;', /period of at least 7/],
  ['var e; periods 2020Q2; scales 2;', /the date 2020Q2/],
  ['var y; periods 6; scales 2;', /"y"/],
] as const)('heteroskedastic_shocks rejects %s', async ([block, message]) => {
  expect((await captureFailure(() => readBlock(block))).message).toMatch(message);
});
