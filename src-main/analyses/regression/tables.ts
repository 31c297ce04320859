/** The tables of coefficients and of tests that the regression analyses share. */
import type { Cell, Table } from '../../contract/result.ts';
import {
  computeConfidenceInterval,
  type CoefficientEstimate,
} from '../../econometrics/regression/coefficient-inference.ts';
import { chooseDecimals } from '../../presentation/numbers.ts';
import { toFiniteOrNull } from '../finite-or-null.ts';
import { keyByNames } from '../key-by-names.ts';

export interface NamedEstimates {
  readonly names: readonly string[];
  readonly estimates: readonly CoefficientEstimate[];
}

export interface ReportedTest {
  readonly id: string;
  readonly title: string;
  readonly nullHypothesis: string;
  /** Undefined if the sample is too short for it, or its covariance is singular. */
  readonly test?: {
    readonly statistic: number;
    readonly degreesOfFreedom?: readonly number[];
    readonly pValue: number;
  };
}

/** Three decimals, or more if the standard error would otherwise show fewer than two digits. */
export function chooseEstimateDecimals({ value, standardError }: CoefficientEstimate): number {
  const scale = standardError > 1e-9 * Math.abs(value) ? standardError : value;
  return scale === 0 || Math.abs(scale) >= 100
    ? chooseDecimals([scale])
    : Math.min(12, Math.max(3, 1 - Math.floor(Math.log10(Math.abs(scale)))));
}

export function buildCoefficientValues({
  names,
  estimates,
}: NamedEstimates): Record<'coefficients' | 'standardErrors' | 'pValues', Record<string, number | null>> {
  const collect = (field: keyof CoefficientEstimate): Record<string, number | null> =>
    keyByNames(
      names,
      estimates.map((estimate) => toFiniteOrNull(estimate[field])),
    );
  return { coefficients: collect('value'), standardErrors: collect('standardError'), pValues: collect('pValue') };
}

export function buildCoefficientTable(
  { names, estimates }: NamedEstimates,
  labels: Pick<Table, 'id' | 'title' | 'note'>,
): Table {
  return {
    ...labels,
    columns: [
      ...['Term', 'Estimate', 'Standard error'].map((label) => ({ label })),
      { label: 't', decimals: 2 },
      { label: 'p-value', format: 'p-value' },
      ...['95% from', '95% to'].map((label) => ({ label })),
    ],
    rows: estimates.map((estimate, j) => {
      const { value, standardError, pValue } = estimate;
      const toCell = (number: number): Cell => ({
        value: toFiniteOrNull(number),
        decimals: chooseEstimateDecimals(estimate),
      });
      const interval = computeConfidenceInterval(estimate, 0.95).map(toCell);
      return [
        names[j],
        toCell(value),
        toCell(standardError),
        toFiniteOrNull(value / standardError),
        toFiniteOrNull(pValue),
        ...interval,
      ];
    }),
  };
}

export function formatTestDistribution(degreesOfFreedom: readonly number[] | undefined): string {
  if (!degreesOfFreedom) return 'Bootstrap';
  const counts = degreesOfFreedom.map((count) => (count >= 1e7 ? '∞' : Number(count.toFixed(1))));
  return `${counts.length === 2 ? 'F' : 'χ²'}(${counts.join(', ')})`;
}

export function buildTestTable(tests: readonly ReportedTest[], labels: Pick<Table, 'id' | 'title' | 'note'>): Table {
  return {
    ...labels,
    columns: [
      { label: 'Test' },
      { label: 'Null hypothesis' },
      { label: 'Statistic', decimals: 2 },
      { label: 'Distribution' },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: tests.map(({ title, nullHypothesis, test }) => [
      title,
      nullHypothesis,
      test?.statistic ?? null,
      test ? formatTestDistribution(test.degreesOfFreedom) : 'Not computable',
      test?.pValue ?? null,
    ]),
  };
}

export function buildTestValues(tests: readonly ReportedTest[]): Record<string, object | null> {
  return Object.fromEntries(tests.map(({ id, test }) => [id, test ?? null]));
}
