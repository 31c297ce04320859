import { expect, test } from 'vitest';
import { windowRuleTitles } from '../../../src-main/models/selection/window-rules.ts';
import { getCompetitionRecord } from '../../../src-main/analyses/competition-record.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(1);
const series = ['y', 'a', 'b', 'c'].map(
  (name) => [name, random.normals(80).map((shock, t) => shock + (t > 40 ? 2 : 0))] as const,
);
const selecting = { type: 'predictor-selection', predictors: ['a', 'b', 'c'], resamples: 10 };
const models = [
  ...Object.keys(windowRuleTitles).map((rule) => ({
    type: 'window-selection',
    rule,
    lags: rule.startsWith('local') ? 0 : 'bic',
  })),
  ...['none', 'standard', 'scores', 'bridge'].map((bagging) => ({ ...selecting, bagging })),
  ...['james-stein', 'split-sample', 'bates-granger'].map((rule) => ({ ...selecting, rule })),
  ...['aic', 'out-of-sample', 'split-sample'].map((rule) => ({
    type: 'var-selection',
    series: ['a'],
    rule,
    resamples: 10,
  })),
].map((model, i) => ({ ...model, name: `model ${i}` }));

async function collectForecasts(future: number, scheme: string, modelOptions: readonly object[]) {
  const data = createTestFrame(
    Object.fromEntries(
      series.map(([name, values]) => [name, values.map((value, t) => (t < 72 ? value : future * value))]),
    ),
  );
  const options = {
    targets: ['y'],
    models: modelOptions,
    window: { scheme, length: 60 },
    horizons: [1, 4],
    firstOrigin: '1997Q4',
    lastOrigin: '1997Q4',
  };
  const { values, outputs } = await runAnalysis('competition', { data, options });
  const predictions = getCompetitionRecord(outputs.forecasts)!.models.flatMap((model) => model.predictions.flat(2));
  return { predictions, choices: values.choices, actual: values.forecasts[0].actual };
}

test.for(['rolling', 'expanding'])(
  'what came after the origin changes no choice, forecast or distribution (%s)',
  async (scheme) => {
    for (const modelOptions of [models.slice(0, 15), models.slice(15)]) {
      const [before, after] = [
        await collectForecasts(1, scheme, modelOptions),
        await collectForecasts(-50, scheme, modelOptions),
      ];
      expect(before.predictions.map((each) => each?.distribution?.kind)).toEqual(
        Array(2 * modelOptions.length).fill('student-t'),
      );
      expect(after.actual).not.toBe(before.actual);
      expect({ ...after, actual: 0 }).toEqual({ ...before, actual: 0 });
    }
  },
);
