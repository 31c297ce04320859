/** Clark and McCracken's (2007) real-time Phillips curves, equations 24 and 25. */
import { readDatasetFromFile } from '../../../src-main/application/import/files.ts';
import { readUserFile } from '../../../src-main/formats/disk.ts';
import { deriveSeries } from '../../../src-main/series/formulas/derive.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { getSharedPath } from '../../support/shared.ts';
import type { Comparison } from '../harness.ts';

const formulas = `
inflation = 400 * dlog(P)
change0 = d(inflation)
change1 = change0(-1)
change2 = change0(-2)
change3 = change0(-3)
growth = 100 * log(ROUTPUT / ROUTPUT(-4))
gap = 100 * hpcycle(log(ROUTPUT))
`;
const changes = ['change0', 'change1', 'change2', 'change3'];
const predictors = { AR: changes.slice(0, 2), growth: [...changes, 'growth'], gap: [...changes, 'gap'] };

/** The published figures are both MSEs, √(S_dd / P) and √(Ω / P). */
const tableRows = [
  { table: 5, horizon: 1, models: ['growth', 'gap'], published: [2.164, 2.181, 0.173, 0.189] },
  { table: 5, horizon: 4, models: ['growth', 'gap'], published: [1.64, 1.931, 0.266, 0.379] },
  { table: 6, horizon: 1, models: ['AR', 'growth'], published: [2.368, 2.164, 0.2, 0.096] },
] as const;

export async function compareInflationForecasts(): Promise<Comparison[]> {
  const datasets = await Promise.all(
    ['ROUTPUTQvQd', 'PQvQd'].map((name) =>
      readDatasetFromFile(readUserFile(getSharedPath(`data/public/philadelphia-fed/${name}.xlsx`))),
    ),
  );
  const { frame: data } = deriveSeries(datasets, formulas);
  const comparisons: Comparison[] = [];
  for (const { table, horizon, models, published } of tableRows) {
    const [benchmark, rival] = models.map((name) => ({ name, lags: 0, predictors: predictors[name] }));
    const sample = { from: '1960Q4', firstOrigin: '1969Q4', to: '2003Q4' };
    const options = {
      actual: 'inflation',
      outcome: 'average-change',
      benchmark,
      rival,
      horizon,
      inference: 'asymptotic',
      draws: 99,
      ...sample,
    };
    const [test] = (await runAnalysis('real-time-accuracy', { data, options })).values.tests;
    const actual = [
      test.benchmarkMse,
      test.rivalMse,
      ...[test.conventional, test.corrected].map(({ statistic }) => test.meanDifference / statistic),
    ];
    [...models.map((name) => `MSE, ${name}`), '√(S_dd / P)', '√(Ω / P)'].forEach((label, i) =>
      comparisons.push({
        cell: `Table ${table}, τ = ${horizon}: ${label}`,
        published: published[i],
        actual: actual[i],
        tolerance: Number(((i < 2 ? 0.03 : 0.15) * published[i]).toFixed(3)),
      }),
    );
  }
  return comparisons;
}
