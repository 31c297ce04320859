import type { Table } from '../../../contract/result.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { starsNote } from '../../significance.ts';
import { describeCovariance } from '../covariance.ts';
import { describeDesign } from '../design-notes.ts';
import { buildSingleFitTable, splitByPageWidth, buildSideBySideTable } from '../tables.ts';
import { isBootstrap, type QuantileRegressionInputs } from './inputs.ts';
import { type LevelResult, describeSandwich } from './levels.ts';
import { kernelTitles } from './options.ts';
import type { AlternativeEstimate } from './tasks.ts';

function describeInference(inputs: QuantileRegressionInputs): string {
  const { intervals, options } = inputs;
  if (intervals === 'small-sample') return describeCovariance(inputs.dependence);
  if (intervals === 'sandwich') return `Standard errors and intervals are from ${describeSandwich(inputs)}.`;
  return `Standard errors and ${intervals} intervals are from ${formatCount(options.draws, 'draw')} of the multiplier bootstrap, for independent rows; p-values are normal.`;
}

export function buildQuantileCoefficientTables(
  inputs: QuantileRegressionInputs,
  levels: readonly LevelResult[],
): Table[] {
  const { design, options } = inputs;
  const method =
    options.method === 'exact'
      ? 'Exact quantile regression.'
      : `Smoothed quantile regression (${kernelTitles[options.kernel]} kernel), which leans outward in the tails.`;
  const note = `${method} ${describeDesign(design)} ${describeInference(inputs)}`;
  if (levels.length <= 2) {
    return levels.map(({ fit, rows }) =>
      buildSingleFitTable(
        `coefficients/${formatLevelPercent(fit.tau)}`,
        `The ${formatLevelPercent(fit.tau)} quantile of ${options.response}`,
        rows,
        options.confidence,
        note,
      ),
    );
  }
  const fits = levels.map(({ fit, rows }) => ({ label: formatLevelPercent(fit.tau), rows }));
  return splitByPageWidth(fits).map((part, index) =>
    buildSideBySideTable(
      `quantile-coefficients/part-${index + 1}`,
      `Quantiles of ${options.response}`,
      part,
      `${note} Standard errors in brackets. ${starsNote}`,
    ),
  );
}

export function buildFitDiagnosticsTable(
  { options, intervals }: QuantileRegressionInputs,
  levels: readonly LevelResult[],
): Table {
  const hasHypothesis = Object.keys(options.hypothesis).length > 0;
  const sum = Object.entries(options.hypothesis)
    .map(([name, weight]) => `${weight} × ${name}`)
    .join(' + ');
  const columns: (Table['columns'][number] & { shown: boolean; of: (level: LevelResult) => number | undefined })[] = [
    { label: 'Share below the fit', format: 'percent', shown: true, of: ({ shareBelow }) => shareBelow },
    { label: 'Bandwidth', shown: options.method === 'smoothed', of: ({ fit }) => fit.smoothed?.bandwidth },
    { label: 'Iterations', format: 'integer', shown: true, of: ({ fit }) => fit.iterations },
    { label: 'Failed draws', format: 'integer', shown: isBootstrap(intervals), of: ({ failedDraws }) => failedDraws },
    { label: 'Sum tested', shown: hasHypothesis, of: ({ hypothesis }) => hypothesis?.estimate },
    { label: 'p', format: 'p-value', shown: hasHypothesis, of: ({ hypothesis }) => hypothesis?.pValue },
  ];
  const shown = columns.filter((column) => column.shown);
  return {
    id: 'fit-diagnostics',
    title: 'The fits',
    columns: [{ label: 'Quantile' }, ...shown.map(({ label, format }) => ({ label, format }))],
    rows: levels.map((level) => [formatLevelPercent(level.fit.tau), ...shown.map(({ of }) => of(level) ?? null)]),
    note: hasHypothesis ? `The null hypothesis is ${sum} = ${options.hypothesisValue}; two-sided test.` : undefined,
  };
}

export function buildAlternativeEstimatorTable(
  { design, levels }: QuantileRegressionInputs,
  alternatives: readonly AlternativeEstimate[],
): Table {
  const titles = { exact: 'Exact', smoothed: 'Smoothed', horowitz: 'Horowitz', 'one-step': 'One-step' };
  const labels = alternatives.map(({ estimator, bandwidth }) =>
    estimator === 'smoothed' ? `h = ${bandwidth?.toPrecision(3)}` : titles[estimator],
  );
  return {
    id: 'alternative-estimators',
    title: `The ${formatLevelPercent(levels[0])} quantile by other estimators`,
    columns: ['Coefficient', ...labels].map((label) => ({ label })),
    rows: design.names.map((name, j) => {
      const values = alternatives.map(({ coefficients }) => coefficients?.[j] ?? null);
      const decimals = chooseDecimals(values.map((value) => value ?? 0));
      return [name, ...values.map((value) => ({ value, decimals }))];
    }),
    note:
      "The smoothed fit at a quarter, a half, once and twice its bandwidth h. Horowitz's loss is not convex: its estimate is the " +
      'local minimum next to the smoothed fit. One-step corrects the smoothing bias with a fourth-order kernel. A dash marks an estimator that failed.',
  };
}
