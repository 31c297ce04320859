/**
 * Nowcasts of US GDP on true vintages. `FRED_MD_VINTAGES` names a directory of FRED-MD's monthly files from 2005-01 to
 * 2023-12, such as `data/project data/fred-md data` in the repository DSE3101/DSE3101_Project.
 */
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { runAnalysis } from '../support/analysis.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';
import { formatBoundsTable, type Bound } from './bounds.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

const months = [1, 2, 3];
/** By sub-period: the upper bound on the factor model's RMSE ratio in each month. */
const maxRatios = {
  '2005..2019': [0.88, 0.85, 0.8],
  '2005..2009': [],
  '2010..2019': [1.2, 1.2, 1.2],
  '2020': [],
  '2021..2023': [1.2, 1.2, 1.2],
};
const indicators = ['INDPRO', 'PAYEMS', 'DPCERA3M086SBEA'];
const formatSubperiod = (subperiod: string) => subperiod.replace('..', ' to ');

async function runRace(directory: string) {
  const design = JSON.parse(readFileSync(getSharedPath('reference/nowcast/real-time-design.json'), 'utf8'));
  const { target, model, from, transforms } = design.options;
  const { values } = await runAnalysis('competition', {
    data: [directory, getSharedPath('data/public/philadelphia-fed/ROUTPUTQvQd.xlsx')],
    options: {
      targets: [target],
      transforms,
      from,
      models: [
        { type: 'ar', name: 'AR(1)', lags: 1, method: 'iterated', volatility: 'constant' },
        { ...model, name: 'Factor model' },
        { type: 'bridge', name: 'Bridge', series: indicators },
        { type: 'midas', name: 'MIDAS', series: indicators },
        { type: 'combination', name: 'Their average', of: ['Factor model', 'Bridge', 'MIDAS'] },
        { type: 'imported', name: 'SPF', dataset: getSharedPath('data/public/forecasts/mean_RGDP_level.xlsx') },
      ],
      window: { scheme: 'expanding', length: 60 },
      horizons: [0, 1],
      firstOrigin: '2005Q1',
      lastOrigin: '2023Q4',
      outturnRelease: design.outturnRelease,
      subperiods: Object.keys(maxRatios),
    },
  });
  return values;
}

export default (async () => {
  const directory = process.env.FRED_MD_VINTAGES;
  if (!hasShared || !directory) return undefined;
  const values = await runRace(directory);
  const listScores = (subperiod: string, month: number) =>
    values.subperiods
      .find((each) => each.subperiod === subperiod)
      .scores.filter(({ horizon, monthOfQuarter }) => horizon === 0 && monthOfQuarter === month);
  const findForecast = (model: string, origin: string, month: number, horizon = 0) =>
    values.forecasts.find(
      (each) =>
        each.model === model && each.origin === origin && each.monthOfQuarter === month && each.horizon === horizon,
    );
  const reference = parse<Record<string, string>>(
    readFileSync(getSharedPath('reference/nowcast/real-time-nowcasts.csv')),
    {
      columns: true,
    },
  );
  const gaps = reference.flatMap(({ period, month, ar1, outturn }) => {
    const { forecast, actual } = findForecast('AR(1)', period, Number(month));
    return [forecast - Number(ar1), actual - Number(outturn)].map(Math.abs);
  });
  const bounds: Bound[] = [
    {
      label: 'Largest gap to the reference outturns and AR(1) nowcasts',
      actual: Math.max(...gaps),
      min: 0,
      max: 0.0001,
    },
    { label: 'Windows in which a model failed', actual: values.failures.length, min: 0, max: 0 },
    ...Object.entries(maxRatios).flatMap(([subperiod, limits]) =>
      limits.map((max, i) => ({
        label: `Factor model's RMSE ratio, ${formatSubperiod(subperiod)}, month ${months[i]}`,
        actual: listScores(subperiod, months[i]).find(({ model }) => model === 'Factor model').rmseRatio,
        min: 0,
        max,
      })),
    ),
    {
      label: 'Its nowcast of 2020Q2 in month 3',
      actual: findForecast('Factor model', '2020Q2', 3).forecast,
      min: -60,
      max: -15,
    },
    {
      label: 'Its standard deviation for 2024Q1 in December 2023',
      actual: findForecast('Factor model', '2023Q4', 3, 1).sd,
      min: 0,
      max: 2.6,
    },
  ];
  const subperiods = Object.keys(maxRatios).sort((a, b) => a.slice(0, 4).localeCompare(b.slice(0, 4)));
  const rows = subperiods.flatMap((subperiod) =>
    months.map((month) => {
      const [benchmark, ...rivals] = listScores(subperiod, month);
      return [
        formatSubperiod(subperiod),
        month,
        benchmark.rmse.toFixed(2),
        ...rivals.map(({ rmseRatio }) => rmseRatio.toFixed(2)),
      ];
    }),
  );
  const rivalNames = listScores(subperiods[0], 1)
    .slice(1)
    .map(({ model }) => model);
  return `## Nowcasts in real time

US GDP growth, in per cent at an annual rate, is nowcast on the 15th of each month and scored against its second
release. The data are the vintages of FRED-MD and of the Philadelphia Fed's real-time dataset, and the window expands
from 1985. The factor model has 24 monthly series and three factors, and is estimated each quarter. The bridge equation
and MIDAS use industrial production, payroll employment and real consumption. The SPF is the mean of the Survey of
Professional Forecasters, which in month 1 is the previous quarter's survey.

The AR(1) column is an RMSE, and the other columns are ratios to it. A ratio below 1 means that the model beat the
AR(1).

${formatMarkdownRows(['Quarters', 'Month', 'AR(1)', ...rivalNames], rows)}

${formatBoundsTable(bounds)}
`;
}) satisfies Replication;
