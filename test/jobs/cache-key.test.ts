import { expect, test } from 'vitest';
import { computeTaskFingerprint } from '../../src-main/jobs/cache-key.ts';

test("a task's fingerprint changes with the version, the engine, the seed and the order of a model's indicators", () => {
  const getFingerprint = (provenance = {}, core: object = { y: ['a'], c: ['b'] }) => {
    const job = { analysis: 'competition', provenance: { version: '1.0.0', seed: 1, ...provenance } };
    return computeTaskFingerprint(job as never, 'window', 'dsge at 2000', () => [{ core }]);
  };
  expect(getFingerprint()).toBe(getFingerprint());
  expect(
    new Set([
      getFingerprint(),
      getFingerprint({ version: '1.0.1' }),
      getFingerprint({ engine: 'V8 15.0-electron.0' }),
      getFingerprint({ seed: 2 }),
      getFingerprint({}, { c: ['b'], y: ['a'] }),
    ]).size,
  ).toBe(5);
});
