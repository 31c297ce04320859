import type { Table } from '../../../contract/result.ts';
import { at, row } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { convertNanToNull } from '../../dynamics/bands.ts';
import type { ReportedQuantity } from '../variables-and-shocks.ts';
import { lagCount, type SolutionMoments } from './moments.ts';

const maxCorrelationColumns = 8;

export function getMomentValues(
  moments: SolutionMoments,
  variables: readonly ReportedQuantity[],
): Record<string, unknown> {
  const { mean, sd, skewness, kurtosis, autocorrelation, correlation } = moments;
  return Object.fromEntries(
    variables.map(({ name }, i) => [
      name,
      {
        mean: convertNanToNull(mean[i]),
        sd: convertNanToNull(sd.data[i]),
        ...(skewness &&
          kurtosis && { skewness: convertNanToNull(skewness[i]), kurtosis: convertNanToNull(kurtosis[i]) }),
        autocorrelation: Array.from(row(autocorrelation, i), convertNanToNull),
        correlation: Object.fromEntries(
          variables.map((other, j) => [other.name, convertNanToNull(at(correlation, i, j))]),
        ),
      },
    ]),
  );
}

export function buildSolutionMomentTables(moments: SolutionMoments, variables: readonly ReportedQuantity[]): Table[] {
  const { mean, sd, skewness, kurtosis, autocorrelation, correlation, description } = moments;
  const shape: Record<string, Float64Array> = skewness && kurtosis ? { Skewness: skewness, Kurtosis: kurtosis } : {};
  const statistics = Object.entries<Float64Array>({ Mean: mean, 'S.d.': sd.data, ...shape });
  const correlated = variables.slice(0, maxCorrelationColumns);
  const note = `${description} A dash marks what does not exist: for a unit root, or a variable that never moves.`;
  return [
    {
      id: 'moments',
      title: 'Moments and autocorrelations',
      columns: [
        { label: 'Variable' },
        ...statistics.map(([label]) => ({ label, decimals: 4 })),
        ...range(1, lagCount).map((lag) => ({ label: `Lag ${lag}`, decimals: 3 })),
      ],
      rows: variables.map(({ name }, i) => [
        name,
        ...[...statistics.map(([, values]) => values[i]), ...row(autocorrelation, i)].map(convertNanToNull),
      ]),
      note,
    },
    {
      id: 'correlations',
      title: 'Correlations',
      columns: [{ label: 'Variable' }, ...correlated.map(({ name }) => ({ label: name, decimals: 3 }))],
      rows: variables.map(({ name }, i) => [
        name,
        ...correlated.map((_, j) => convertNanToNull(at(correlation, i, j))),
      ]),
      note,
    },
  ];
}
