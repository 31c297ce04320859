/** One CAViaR fit to a whole sample, with its standard errors. */
import { z } from 'zod';
import type { Chart } from '../../../contract/chart.ts';
import { computeAbsoluteChecks } from '../../../econometrics/risk/backtests.ts';
import { computeCaviarStandardErrors } from '../../../econometrics/risk/caviar-errors.ts';
import { fitCaviar } from '../../../econometrics/risk/caviar.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { defineAnalysis, type AnalysisOutput } from '../../definition.ts';
import { preparationOptions } from '../../../contract/options.ts';
import { createOptionError } from '../../option-errors.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { buildRiskParameterTable } from '../tables.ts';
import {
  describeLossConvention,
  positionOptions,
  type PositionSample,
  readPositionSample,
  describeReturnDefinition,
} from '../position.ts';
import {
  getLossAxisLabel,
  showLossesOption,
  toDisplayedReturn,
  toDisplayedReturns,
  formatLossSignNote,
} from '../signs.ts';
import { createTailOption, assessTailHeaviness } from '../tails.ts';
import { describeNextDayRisk } from '../formatting.ts';
import { buildExceedanceLayers } from '../charts.ts';
import { newsOption } from '../options.ts';

const caviarOptions = z.strictObject({
  ...positionOptions,
  news: newsOption,
  tail: createTailOption(0.025, 'The tail probability of the value at risk.'),
  showLosses: showLossesOption,
  from: preparationOptions.from,
  to: preparationOptions.to,
  inference: createInferenceOption('The published standard errors use a kernel density, and are too small.'),
});

type CaviarSample = PositionSample & { readonly options: z.infer<typeof caviarOptions> };

const [minReturnCount, minExpectedCount] = [100, 5];
/** The expected exceedances that standard errors require. */
const minInferenceCount = 60;
const newsImpactForms = {
  symmetric: { terms: ['size'], formula: 'size × |r|' },
  asymmetric: { terms: ['gain', 'loss'], formula: 'gain × max(r, 0) + loss × max(−r, 0)' },
  shifted: { terms: ['size', 'shift'], formula: 'size × |r − shift|' },
};

function buildCaviarResult({ options, returns, calendar, warnings }: CaviarSample): AnalysisOutput {
  const { news, tail } = options;
  const fit = fitCaviar(returns, { news, ratio: 'two-step' }, tail);
  const isPublished = options.inference === 'published';
  const hasInference = isPublished || returns.length * tail >= minInferenceCount;
  const errors = hasInference
    ? computeCaviarStandardErrors(returns, news, fit, tail, isPublished ? 'kernel' : 'scale')
    : undefined;
  // The persistence has no sign of its own, and the shift is a return.
  const estimates = ['level', 'persistence', ...newsImpactForms[news].terms].map((name, j) => ({
    name,
    value:
      name === 'persistence' || name === 'shift'
        ? fit.coefficients[j]
        : toDisplayedReturn(options, fit.coefficients[j]),
    standardError: errors?.[j] ?? null,
  }));
  const paths = fit.computePaths(returns);
  const valueAtRisk = paths.valueAtRisk.slice(0, -1);
  const heaviness = assessTailHeaviness(returns.map((value, t) => value / -valueAtRisk[t]));
  const shortfall = heaviness.hasShortfall ? paths.shortfall.slice(0, -1) : undefined;
  const next = {
    valueAtRisk: toDisplayedReturn(options, paths.valueAtRisk[returns.length]),
    shortfall: shortfall ? toDisplayedReturn(options, paths.shortfall[returns.length]) : null,
  };
  const { exceedances, tickLoss } = computeAbsoluteChecks(returns, { valueAtRisk }, tail);
  const table = buildRiskParameterTable(
    'Estimates',
    estimates,
    `Least tick loss on ${returns.length} days, ${formatFrameSpan(calendar)}, with sandwich standard errors${isPublished ? ' from a kernel density' : ''}. After a day with value at risk q and return r, the value at risk is level + persistence × q + ${newsImpactForms[news].formula}.${shortfall ? ` The shortfall is ${(shortfall[0] / valueAtRisk[0]).toFixed(3)} times that.` : ''} ${describeReturnDefinition(options)} ${formatLossSignNote(options)}`,
  );
  const chart: Chart = {
    id: 'value-at-risk-path',
    title: `Exceeded on ${exceedances} of ${returns.length} days in the sample`,
    note: `The parameters use the whole sample, so these are not forecasts. ${describeLossConvention(options)}`,
    x: { frequency: calendar.frequency },
    y: { label: getLossAxisLabel(options) },
    layers: buildExceedanceLayers(options, calendar.periods, returns, { valueAtRisk, shortfall }, 0),
  };
  const columns = [
    { name: 'return', values: returns },
    { name: 'VaR', values: toDisplayedReturns(options, valueAtRisk) },
    ...(shortfall ? [{ name: 'ES', values: toDisplayedReturns(options, shortfall) }] : []),
  ];
  return {
    summary: `The value at risk has a persistence of ${fit.coefficients[1].toFixed(3)}. ${describeNextDayRisk(tail, next)}`,
    values: { days: returns.length, estimates, exceedances, tickLoss, converged: fit.converged, ...next },
    sections: [{ title: 'The fit', items: [table, chart] }],
    warnings: [
      ...heaviness.warnings,
      ...listActiveWarnings(
        [!fit.converged, 'not-converged', 'The search did not converge: these are the best estimates found.'],
        [
          hasInference && !errors,
          'no-standard-errors',
          'There are no standard errors: too few returns lie near the value at risk.',
        ],
        [
          returns.length * tail < minInferenceCount,
          'few-exceedances',
          `Fewer than ${minInferenceCount} exceedances are expected. Valid standard errors require ${Math.ceil(minInferenceCount / tail)} days at tail=${tail}; the sample has ${returns.length}.`,
        ],
      ),

      ...warnings,
    ],
    outputs: { risk: { ...calendar, columns } },
  };
}

export const caviar = defineAnalysis({
  id: 'caviar',
  title: 'CAViaR value at risk',
  group: 'risk',
  help: 'How does the value at risk respond to gains and losses, and where does it stand for the next day? Fits an autoregression for the quantile itself, with no assumption about the distribution of returns.',
  references: [
    'Engle, R. F. and S. Manganelli (2004). CAViaR: conditional autoregressive value at risk by regression quantiles. Journal of Business and Economic Statistics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: caviarOptions,
  presets: [
    {
      id: 'treasury',
      title: 'Value at risk of ten-year Treasuries',
      description:
        'A holder of ten-year Treasuries, whose loss is the daily rise in the yield, over the last 2,500 days.',
      data: ['example:us-treasury-daily'],
      options: { series: 'DGS10', holds: 'levels', position: 'short', news: 'asymmetric', from: 7074 },
    },
  ],
  prepare(options, context): CaviarSample {
    const sample = { options, ...readPositionSample(options, context.data(), minReturnCount, 'a CAViaR fit') };
    const dayCount = sample.returns.length;
    if (dayCount * options.tail >= minExpectedCount) return sample;
    throw createOptionError(
      'tail',
      'too-few-exceedances',
      `CAViaR requires at least ${minExpectedCount} expected exceedances; tail=${options.tail} gives ${Math.floor(10 * dayCount * options.tail) / 10} in ${dayCount} days.`,
      'Widen the sample, or take a less extreme tail.',
    );
  },
  run: buildCaviarResult,
});
