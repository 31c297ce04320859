import type { Table } from '../../contract/result.ts';
import { computeAccuracy } from '../../econometrics/evaluation/accuracy.ts';
import { formatForecastSet, type ForecastSet } from './forecast-set.ts';

export function buildForecastSetAccuracyTable(set: ForecastSet): Table {
  const scores = set.forecasts.map(({ errors }) => computeAccuracy(errors));
  const getRmseRatio = (i: number): number | null =>
    scores[i] && scores[0]?.rmse ? scores[i].rmse / scores[0].rmse : null;
  return {
    id: 'accuracy',
    title: 'Accuracy',
    columns: [
      { label: 'Forecast' },
      { label: 'RMSE' },
      { label: 'Ratio', decimals: 3 },
      { label: 'MAE' },
      { label: 'Mean error' },
    ],
    rows: set.forecasts.map(({ label }, i) => [
      label,
      scores[i]?.rmse ?? null,
      getRmseRatio(i),
      scores[i]?.mae ?? null,
      scores[i]?.bias ?? null,
    ]),
    note: `${formatForecastSet(set)}. An error is the outturn less the forecast. The ratio is to the first RMSE.`,
  };
}

export function buildPairwiseTestsTable(
  title: string,
  tests: readonly (readonly [string, { statistic: number; pValue: number | null } | undefined])[],
  note: string,
): Table {
  return {
    id: 'tests',
    title,
    columns: [{ label: 'Test' }, { label: 'Statistic', decimals: 3 }, { label: 'p-value', format: 'p-value' }],
    rows: tests.map(([label, test]) => [label, test?.statistic ?? null, test?.pValue ?? null]),
    note,
  };
}
