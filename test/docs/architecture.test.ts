import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createTempDirectory } from '../support/cli.ts';
import { expectClose } from '../support/close.ts';
import { findPageTokens } from './pages.ts';

const root = new URL('../../', import.meta.url);

test('every source file that the architecture page names exists', () => {
  const paths = findPageTokens('architecture.md', ({ type }) => type === 'codespan')
    .map(({ text }) => text as string)
    .filter((text) => /^[\w-]+\/[\w./-]+\.(ts|js|h)$/.test(text) && !text.includes('smoothing/'));
  const exists = (path: string) =>
    ['', 'src-main/', 'src-renderer/'].some((base) => existsSync(new URL(base + path, root)));
  expect(paths.length).toBeGreaterThan(15);
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

// The registry is extended before the analyses load, so this runs in a process of its own.
test("the tutorial's model races, forecasts and has fans once it is registered", () => {
  const [{ text }] = findPageTokens('architecture.md', (token) => token.type === 'code' && token.lang === 'ts');
  const modelDirectory = new URL('src-main/models/smoothing/', root);
  const source = text.replace(
    /from '([^']+)'/g,
    (_, path) => `from '${path === 'zod' ? import.meta.resolve(path) : new URL(path, modelDirectory)}'`,
  );
  const script = join(createTempDirectory(), 'tutorial.mts');
  writeFileSync(
    script,
    `${source}
    (await import('${root}src-main/models/registry.ts')).modelRegistry.push(exponentialSmoothingModel);
    const { runAnalysis } = await import('${root}test/support/analysis.ts');
    const data = (await import('${root}test/support/frames.ts')).createTestFrame({ y: [10, 12, 9, 12, 9, 12, 9, 12] });
    const options = { targets: ['y'], models: [{ type: 'exponential-smoothing', weight: 0.5 }] };
    const forecast = await runAnalysis('forecast', { data, options });
    options.models = [{ type: 'random-walk' }, { type: 'exponential-smoothing', weight: 1 }];
    const race = await runAnalysis('competition', { data, options: { ...options, window: { length: 4 }, horizons: [1] } });
    console.log(JSON.stringify({ forecast, race }));`,
  );

  const { forecast, race } = JSON.parse(execFileSync(process.execPath, [script], { encoding: 'utf8' }));

  // Every one-step error is ±2 and the last level is 11, so the variance at horizon 5 is 4 (1 + 4 · 0.5²).
  expectClose(forecast.values.forecasts[4].quantiles['0.95'], 11 + 1.6448536269514722 * Math.sqrt(8), 1e-10);
  expect(forecast.charts[0].layers.filter(({ kind }) => kind === 'band')).toHaveLength(3);
  expect(race.values.scores.map(({ rmse }) => rmse)).toEqual([3, 3]);
});
