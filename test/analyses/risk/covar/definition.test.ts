import { expect, test } from 'vitest';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { bank, data, index, miner, toPrices } from '../panel-samples.ts';

const runCovar = (options: object, frame = data) =>
  runAnalysis('covar', { data: frame, options: { system: 'index', draws: 200, ...options } });

test('institutions are ranked as they were simulated, and the independent one has no CoVaR', async () => {
  const result = await runAnalysis('covar', {
    data: 'example:simulated-bank-returns',
    options: { system: 'system', draws: 200 },
  });
  expect(result.values.institutions).toMatchObject([
    { name: 'large_bank', rank: 1 },
    { name: 'regional_bank', rank: 2 },
    { name: 'insurer', rank: 3 },
    { name: 'gold_miner', rank: null, covar: null, byMethod: null },
  ]);
  expect(result.warnings[0]).toMatchObject({
    code: 'no-tail-dependence',
    message: expect.stringContaining('gold_miner'),
  });
});

test('other units, prices in files of their own and exchanged roles give the same CoVaR', async () => {
  const listCovarByMethod = ({ values }, scale = 1) =>
    Object.values<number>(values.institutions[0].byMethod).map((value) => scale * value);
  const original = listCovarByMethod(await runCovar({ institutions: ['bank'] }));
  expect(original).toHaveLength(7);
  const small = createTestFrame({ index: index.map((value) => value / 100), bank: bank.map((value) => value * 50) });
  expectClose(listCovarByMethod(await runCovar({}, small), 100), original, 1e-3);
  expectClose(
    listCovarByMethod(await runCovar({ system: 'bank', institutions: ['index'], direction: 'exposure' })),
    original,
    1e-12,
  );
  const [market, institutionFrame] = [index, bank].map((returns) =>
    createTestFrame({ Close: toPrices(returns) }, '2020-01-01'),
  );
  const options = { system: 'Close', datasets: ['Bank'], holds: 'prices', draws: 200 };
  const separate = await runAnalysis('covar', { data: market, datasets: { Bank: institutionFrame }, options });
  expect(separate.values.institutions[0].name).toBe('Bank');
  expect(JSON.stringify([separate.summary, separate.sections, separate.warnings])).not.toContain('Close');
  expectClose(listCovarByMethod(separate), original, 1e-3);
});

test('the bootstrap gives the system one tail index for all institutions', async () => {
  const twins = createTestFrame({ index, bank, twin: bank.map((value, t) => value + miner[t] / 4) });
  const [first, second] = (await runCovar({ indexRule: 'bootstrap', filter: 'none' }, twins)).values.institutions;
  expect(first.indexCount).not.toBe(50);
  expect(second.tailIndex).toBe(first.tailIndex);
});

test.for([
  ['no-tail-dependence', { institutions: ['miner'] }, data],
  ['no-institutions', { institutions: ['index'] }, data],
  ['too-few-observations', { to: '2020-12-31' }, data],
  ['too-many-exceedances', { indexCount: 600 }, data],
  ['prices-as-returns', {}, createTestFrame({ index: toPrices(index), bank: toPrices(bank) })],
] as const)('CoVaR fails with %s', async ([code, options, frame]) => {
  expect(await captureFailure(runCovar(options, frame))).toMatchObject({ code });
});
