import type { Table } from '../../../contract/result.ts';
import { formatRegressorOptions } from '../../../models/quantile/regressors.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { starsNote } from '../../significance.ts';
import { buildCoefficientRows } from '../coefficients.ts';
import { describeCovariance } from '../covariance.ts';
import { formatOriginLabel } from '../design-notes.ts';
import { buildSideBySideTable } from '../tables.ts';
import type { GrowthAtRiskInputs } from './inputs.ts';
import { getOutlookQuantile, type GrowthAtRiskOutlook, formatOutlookHorizon } from './outlook.ts';

export function buildOutlookTable(inputs: GrowthAtRiskInputs, outlooks: readonly GrowthAtRiskOutlook[]): Table {
  const { options, frame, origin } = inputs;
  return {
    id: 'outlook',
    title: `${options.target} at risk, from ${formatOriginLabel(frame, origin)}`,
    columns: [
      { label: 'Horizon', format: 'integer' },
      ...['Expected shortfall', `${formatLevelPercent(options.tau)} quantile`, 'Median', '95% quantile'].map(
        (label) => ({
          label,
        }),
      ),
      { label: `Chance below ${options.threshold}`, format: 'percent', decimals: 0 },
    ],
    rows: outlooks.map((outlook) => [
      outlook.horizon,
      { value: outlook.shortfall[origin], standardError: outlook.shortfallError },
      ...[options.tau, 0.5, 0.95].map((level) => getOutlookQuantile(inputs, outlook, level)[origin]),
      outlook.probabilityBelow,
    ]),
    note:
      `${options.measure === 'average' ? 'The average up to' : 'The value at'} each horizon, from direct ${options.method} quantile regressions on ${formatRegressorOptions(options)}, sorted so that they do not cross. ` +
      `Expected shortfall is the mean of the worst ${formatLevelPercent(options.tau)} of outcomes, with its standard error in brackets. The chance is from a skewed distribution fitted through the quantiles, and includes the error in the coefficients.`,
  };
}

export function buildTailCoefficientTable(
  inputs: GrowthAtRiskInputs,
  { horizon, tail, sample, dependence, sortedCount: sorted, loweredCount: lowered }: GrowthAtRiskOutlook,
): Table {
  const { frame, options } = inputs;
  const fits = [
    {
      label: `${formatLevelPercent(options.tau)} quantile`,
      rows: buildCoefficientRows(sample.names, tail.quantiles[0], 0.95),
    },
    { label: 'Expected shortfall', rows: buildCoefficientRows(sample.names, tail.bands[0], 0.95) },
  ];
  const span = [sample.origins[0], sample.origins[sample.origins.length - 1]]
    .map((row) => formatOriginLabel(frame, row))
    .join(' to ');
  return buildSideBySideTable(
    `tail-coefficients/horizon-${horizon}`,
    `What moves the tail ${formatOutlookHorizon(inputs, horizon)}`,
    fits,
    `Exact regressions on ${formatCount(sample.y.length, 'origin')}, ${span}, with ${formatCount(tail.bands[0].count, 'outcome')} below the quantile. ` +
      `Standard errors in brackets. ${describeCovariance(dependence)} ${starsNote} ` +
      `Quantiles were sorted at ${formatCount(sorted, 'origin')}, and the shortfall was lowered to the quantile at ${lowered}.`,
  );
}
