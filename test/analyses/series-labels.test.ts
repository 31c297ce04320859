import { expect, test } from 'vitest';
import { formatSeriesSubtitle, formatSeriesTitle } from '../../src-main/analyses/series-labels.ts';
import { deriveSeries } from '../../src-main/series/formulas/derive.ts';
import { createTestFrame } from '../support/frames.ts';

test('a derived series is titled by its name and its warnings, with its formula in the subtitle', () => {
  const datasets = [{ name: 'data', frame: createTestFrame({ gdp: [100, 101, 103, 104] }) }];
  const [growth, next] = deriveSeries(datasets, 'growth = 400*dlog(gdp)\nnext = gdp(+1)').frame.columns;

  expect([growth, next].map(formatSeriesTitle)).toEqual(['growth', 'next (looks ahead 1 quarter)']);
  expect(formatSeriesSubtitle(growth)).toBe('growth = 400*dlog(gdp)');
});
