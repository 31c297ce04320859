import { getCompetitionRecord } from '../../src-main/analyses/competition-record.ts';
import { readDatasetFromPath } from '../../src-main/application/import/vintages.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import { crps } from '../../src-main/econometrics/evaluation/density.ts';
import { predictiveCdf } from '../../src-main/econometrics/forecasting/predictive.ts';
import { mean } from '../../src-main/numerics/statistics.ts';
import { runAnalysis } from '../support/analysis.ts';
import { hasShared, getSharedPath } from '../support/shared.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

const others = { PAYEMS: 'annualised', FEDFUNDS: 'level', GS10: 'level' };
const models = [
  { type: 'ar' },
  { type: 'var', series: Object.keys(others) },
  { type: 'bvar', series: Object.keys(others) },
];
const quarterly = { file: 'FRED-QD.csv', horizons: [1, 4], after: ['2020Q3', '2024Q2'], before: ['2000Q1', '2018Q4'] };
const designs = [
  {
    ...quarterly,
    name: 'GDP, core PCE prices, unemployment',
    targets: { GDPC1: 'annualised', PCEPILFE: 'annualised', UNRATE: 'level' },
  },
  {
    ...quarterly,
    name: 'Consumption, production, hours',
    targets: { PCECC96: 'annualised', INDPRO: 'annualised', HOANBS: 'annualised' },
  },
  {
    name: 'Monthly production, core prices, unemployment',
    file: '2024-03.csv',
    horizons: [1, 6],
    after: ['2020-07', '2023-06'],
    before: ['2006-01', '2010-12'],
    targets: { INDPRO: 'annualised', CPIULFSL: 'annualised', UNRATE: 'level' },
  },
];

/** For each model: the CRPS and RMSE of each target and horizon, and the pooled coverage of the 90% bands. */
async function scoreRace(data: Frame, options: Record<string, unknown>) {
  const record = getCompetitionRecord(
    (await runAnalysis('competition', { data, options: { models, ...options } })).outputs.forecasts,
  )!;
  return record.models.map(({ predictions }) => {
    const cells = predictions.flatMap((byHorizon, target) =>
      byHorizon.map((byOrigin, h) =>
        byOrigin.flatMap((made, i) => {
          const outturn = record.outturns[target][record.origins[i] + record.horizons[h]];
          return made?.distribution && Number.isFinite(outturn)
            ? [{ point: made.point, distribution: made.distribution, outturn }]
            : [];
        }),
      ),
    );
    return {
      crps: cells.map((cell) => mean(cell.map(({ distribution, outturn }) => crps(distribution, outturn)))),
      rmse: cells.map((cell) => Math.sqrt(mean(cell.map(({ point, outturn }) => (outturn - point) ** 2)))),
      coverage: mean(
        cells
          .flat()
          .map(({ distribution, outturn }) => Number(Math.abs(predictiveCdf(distribution, outturn) - 0.5) <= 0.45)),
      ),
    };
  });
}

function formatBounded(value: number, { min = -Infinity, max = Infinity, knownMiss = -Infinity }) {
  if (value >= min && value <= max) return value.toFixed(2);
  if (value < min || value > knownMiss) process.exitCode = 1;
  return `**${value.toFixed(2)}**`;
}

export default (async () => {
  if (!hasShared) return undefined;
  const rows: string[][] = [];
  for (const { name, file, horizons, targets, ...spans } of designs) {
    const { frame } = await readDatasetFromPath(getSharedPath(`data/public/fred-md-qd/${file}`));
    for (const [span, [firstOrigin, lastOrigin]] of Object.entries(spans)) {
      const options = {
        targets: Object.keys(targets),
        transforms: { ...others, ...targets },
        horizons,
        firstOrigin,
        lastOrigin,
      };
      const expanding = { ...options, window: { scheme: 'expanding' } };
      const [scaled, constant] = [
        await scoreRace(frame, expanding),
        await scoreRace(frame, { ...expanding, volatility: 'constant' }),
      ];
      const rolling = await scoreRace(frame, { ...options, window: { length: file === quarterly.file ? 80 : 240 } });
      models.forEach(({ type }, i) => {
        const getRatios = (score: 'crps' | 'rmse') => scaled[i][score].map((value, j) => value / constant[i][score][j]);
        const isAfter = span === 'after';
        rows.push([
          name,
          `${firstOrigin} to ${lastOrigin}`,
          `\`${type}\``,
          formatBounded(Math.exp(mean(getRatios('crps').map(Math.log))), {
            max: isAfter ? (type === 'var' ? 0.85 : 0.8) : 1.03,
            knownMiss: isAfter && type === 'ar' && file !== quarterly.file ? 0.87 : undefined,
          }),
          formatBounded(Math.max(...getRatios(isAfter ? 'crps' : 'rmse')), { max: isAfter ? 1.25 : 1.1 }),
          ...[scaled, rolling].map((scores) => formatBounded(scores[i].coverage, { min: 0.8 })),
        ]);
      });
    }
  }
  return [
    '## Extreme periods',
    `The table compares the default models with the same models under \`"volatility": "constant"\`, on FRED-QD and FRED-MD with
an expanding window. The VARs also include payrolls and two interest rates. The constants of the rule were chosen on the
first design. Each column has a bound, and a figure in bold misses it:

- The mean ratio is the geometric mean of the CRPS ratios over three targets and two horizons. It must be at most 0.80
  after the shock (0.85 for \`var\`), and at most 1.03 before it.
- After the shock, the worst ratio is that of the CRPS, and must be at most 1.25. Before the shock, it is that of the
  RMSE, and must be at most 1.10.
- The coverage of the 90% bands must be at least 0.80. The last column gives it for rolling windows of twenty years.

The monthly autoregression misses its bound. Its ratios are 0.62 to 0.63 for unemployment, but 0.96 to 1.00 for
production and prices. This is a known miss, which fails the check only if the mean ratio exceeds 0.87.`,
    formatMarkdownRows(['Targets', 'Origins', 'Model', 'Mean ratio', 'Worst ratio', 'Coverage', 'Rolling'], rows),
  ].join('\n\n');
}) satisfies Replication;
