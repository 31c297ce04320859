import { expect, test } from 'vitest';
import { runAnalysis } from '../../support/analysis.ts';

const data = ['example:us-quarterly'];

test.for([
  [{}, { scheme: 'expanding', length: 49 }],
  [{ windowLength: 30 }, { scheme: 'rolling', length: 30 }],
])(
  "a forecast's follow-up replays it at the last third of the origins, in the unit of its fans",
  async ([own, window]) => {
    // 2004Q2 to 2022Q2 are 73 quarters, so there are 24 origins.
    const options = { targets: ['GDPC1'], models: [{ type: 'mean' }], from: '2004Q2', horizons: [1], ...own };
    const { followUps } = await runAnalysis('forecast', { data, options });

    const [{ analysis, options: offered }] = followUps;
    const { summary } = await runAnalysis(analysis, { data, options: offered });

    expect(offered).toMatchObject({
      window,
      measures: { GDPC1: 'growth' },
      models: [{ type: 'ar' }, { type: 'mean' }],
    });
    expect(summary).toContain('24 origins, 2016Q2 to 2022Q1');
  },
);
