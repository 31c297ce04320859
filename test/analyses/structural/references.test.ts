import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { getSharedPath, hasShared } from '../../support/shared.ts';

interface ReferenceCase {
  id: string;
  source: string;
  analysis: string;
  data: string;
  tolerance: number;
  options: any;
  expected: any;
}

const cases: ReferenceCase[] = hasShared
  ? JSON.parse(readFileSync(getSharedPath('reference/var/reference.json'), 'utf8')).references
  : [];

/** The numbers of `actual` at the paths that `expected` has. */
function listLeaves(actual: any, expected: any): number[] {
  if (typeof expected === 'number') return [actual];
  return Object.keys(expected).flatMap((key) => listLeaves(actual[key], expected[key]));
}

describe.skipIf(!hasShared)('agreement with other software', () => {
  test.for(cases.filter(({ analysis }) => analysis !== 'scenario'))('$id: $source', async (reference) => {
    const { analysis, tolerance, expected } = reference;
    const { identification } = reference.options;
    // Only the bands depend on the draws of the other schemes, and only the restricted ones have reference bands.
    const options = {
      ...reference.options,
      ...(identification && { identification: { draws: 100, ...identification } }),
    };

    const { values } = await runAnalysis(analysis, {
      data: getSharedPath(reference.data.replace('shared/', '')),
      options,
    });

    if (identification?.type !== 'sign') {
      expectClose(listLeaves(values, expected), listLeaves(expected, expected), tolerance);
      return;
    }
    const [lower, upper] = [expected.lower, expected.upper].map((each) => listLeaves(each, each));
    for (const key of ['lower', 'irf', 'upper']) {
      const expectedValues = listLeaves(expected[key], expected[key]);
      const errors = listLeaves(values[key], expected[key]).map(
        (value, i) => Math.abs(value - expectedValues[i]) / (upper[i] - lower[i]),
      );
      expect(Math.max(...errors)).toBeLessThan(tolerance);
    }
    expect(values.acceptanceRate).toBeCloseTo(0.054, 2);
  });
});
