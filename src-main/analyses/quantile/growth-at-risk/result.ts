import { z } from 'zod';
import type { Chart } from '../../../contract/chart.ts';
import type { Column } from '../../../contract/data.ts';
import { isRegular } from '../../../contract/periods.ts';
import type { FollowUp } from '../../../contract/result.ts';
import { regressorOptions } from '../../../models/quantile/regressors.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { buildCoefficientRows, buildCoefficientValues, formatLevelSuffix } from '../coefficients.ts';
import { formatOriginLabel } from '../design-notes.ts';
import { buildOutlookFanChart, buildQuantileHistoryChart } from './charts.ts';
import type { GrowthAtRiskInputs } from './inputs.ts';
import { formatOutlookHorizon, computeOutlook, getOutlookQuantile, type GrowthAtRiskOutlook } from './outlook.ts';
import { buildOutlookTable, buildTailCoefficientTable } from './tables.ts';
import { getGrowthAtRiskWarnings } from './warnings.ts';

function describeOutlook(inputs: GrowthAtRiskInputs, outlook: GrowthAtRiskOutlook): string {
  const { options, origin } = inputs;
  const [atRisk, median] = [options.tau, 0.5].map((level) =>
    formatNumber(getOutlookQuantile(inputs, outlook, level)[origin]),
  );
  return (
    `there is a ${formatLevelPercent(options.tau)} chance that, ${formatOutlookHorizon(inputs, outlook.horizon)}, ${options.target} is below ${atRisk}, ` +
    `and its mean in that case is ${formatNumber(outlook.shortfall[origin])}; the median is ${median}.`
  );
}

function buildOutlookValues(inputs: GrowthAtRiskInputs, outlook: GrowthAtRiskOutlook): Record<string, unknown> {
  const { options, origin, levels } = inputs;
  const { horizon, sample, tail } = outlook;
  return {
    horizon,
    growthAtRisk: getOutlookQuantile(inputs, outlook, options.tau)[origin],
    expectedShortfall: outlook.shortfall[origin],
    probabilityBelow: outlook.probabilityBelow,
    quantiles: Object.fromEntries(levels.map((level, i) => [level, outlook.quantiles[i][origin]])),
    observations: sample.y.length,
    quantileRegression: buildCoefficientValues(buildCoefficientRows(sample.names, tail.quantiles[0], 0.95)),
    shortfallRegression: buildCoefficientValues(buildCoefficientRows(sample.names, tail.bands[0], 0.95)),
  };
}

function buildOutlookColumns(inputs: GrowthAtRiskInputs, outlook: GrowthAtRiskOutlook): Column[] {
  const ahead = formatOutlookHorizon(inputs, outlook.horizon);
  const buildColumn = (name: string, about: string, values: Float64Array): Column => ({
    name: `${name}_h${outlook.horizon}`,
    description: `${about} ${ahead}, dated by the origin`,
    values,
  });
  const levels = [...new Set([inputs.options.tau, 0.05, 0.25, 0.5, 0.75, 0.95])];
  return [
    buildColumn('outcome', 'Outcome', outlook.outcomes),
    buildColumn('shortfall', 'Expected shortfall', outlook.shortfall),
    ...levels.map((level) =>
      buildColumn(
        `quantile_${formatLevelSuffix(level)}`,
        `${formatLevelPercent(level)} quantile`,
        getOutlookQuantile(inputs, outlook, level),
      ),
    ),
  ];
}

function buildCompetitionFollowUp({ options }: GrowthAtRiskInputs): FollowUp {
  const { target, horizons, from, to, transforms } = options;
  const model = { type: 'growth-at-risk', ...z.object(regressorOptions).parse(options) };
  return {
    title: 'Would it have worked at the time?',
    analysis: 'competition',
    options: {
      targets: [target],
      models: [{ type: 'ar' }, model],
      window: { scheme: 'expanding' },
      horizons,
      from,
      to,
      transforms,
      ...z.object(volatilityOptions).parse(options),
    },
  };
}

export function buildGrowthAtRiskResult(inputs: GrowthAtRiskInputs): AnalysisOutput {
  const { options, frame, origin, extremePeriods } = inputs;
  // Only charts of regular data have the outcome's period on their x axis.
  const mark = (chart: Chart): Chart =>
    isRegular(frame.frequency) ? markExtremePeriods(chart, extremePeriods) : chart;
  const outlooks = options.horizons.toSorted((a, b) => a - b).map((horizon) => computeOutlook(inputs, horizon));
  const ends = [...new Set([outlooks[0], outlooks[outlooks.length - 1]])];
  const from = formatOriginLabel(frame, origin);
  const output: AnalysisOutput = {
    summary: [
      `${formatSeriesSubtitle(inputs.target)}.`,
      ...ends.map(
        (outlook, i) => `${i === 0 ? `Seen from ${from},` : 'Further out,'} ${describeOutlook(inputs, outlook)}`,
      ),
    ].join('\n'),
    values: { origin: from, tau: options.tau, outlook: outlooks.map((outlook) => buildOutlookValues(inputs, outlook)) },
    sections: [
      {
        title: 'The outlook',
        items: [mark(buildOutlookFanChart(inputs, outlooks)), buildOutlookTable(inputs, outlooks)],
      },
      {
        title: 'Through time',
        items: ends.flatMap((outlook) => [
          mark(buildQuantileHistoryChart(inputs, outlook)),
          buildTailCoefficientTable(inputs, outlook),
        ]),
      },
    ],
    warnings: getGrowthAtRiskWarnings(inputs, outlooks),
    outputs: {
      predictions: { ...frame, columns: outlooks.flatMap((outlook) => buildOutlookColumns(inputs, outlook)) },
    },
    followUps: [buildCompetitionFollowUp(inputs)],
  };
  return appendExtremePeriods(output, extremePeriods, frame.frequency);
}
