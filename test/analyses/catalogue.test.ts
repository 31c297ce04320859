/** The declarations. `npm run test:long` runs each analysis's first preset, from its form to its PDF. */
import { expect, test } from 'vitest';
import { describeAnalysis, parseOptions } from '../../src-main/analyses/catalogue.ts';
import { analysisLoaders } from '../../src-main/analyses/loaders.ts';
import { listOptionHelp } from '../../src-main/presentation/option-help.ts';
import { analyses } from '../support/analysis.ts';

test('each analysis is listed under its own id', () => {
  expect(analyses.map(({ id }) => id)).toEqual(Object.keys(analysisLoaders));
});

test.for(analyses)('every option of $id has help, and every preset is valid', (analysis) => {
  expect(listOptionHelp(describeAnalysis(analysis).options).filter(({ description }) => !description)).toEqual([]);
  for (const preset of analysis.presets) expect(() => parseOptions(analysis, preset.options)).not.toThrow();
});
