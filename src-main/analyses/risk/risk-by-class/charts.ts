import type { Chart, Layer } from '../../../contract/chart.ts';
import {
  fitThresholdAndTail,
  computeExcessProbabilities,
  type ThreeSteps,
} from '../../../econometrics/risk/classes/three-steps.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { toDisplayedChart, formatLossSignNote } from '../signs.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { buildChosenValueRule } from '../charts.ts';
import type { ClassResult, ClassEstimates } from './estimates.ts';
import { computeProfileRisks, type RiskByClassInputs } from './inputs.ts';
import { formatClassHeading, formatExposureCaveat, formatRiskMeasureTitle, type MeasureName } from './tables.ts';

const maxClassesShown = 30;

/** The classes that have an estimate, in descending order of risk. */
export function rankClasses(classes: readonly ClassResult[], name: MeasureName): ClassResult[] {
  return classes
    .filter((each) => each[name].estimate !== null)
    .sort((a, b) => Math.abs(b[name].estimate ?? 0) - Math.abs(a[name].estimate ?? 0));
}

export function buildClassRiskCharts(
  inputs: RiskByClassInputs,
  { classes }: ClassEstimates,
  name: MeasureName,
): Chart[] {
  const all = rankClasses(classes, name);
  if (all.length === 0) return [];
  const shown = all.slice(0, maxClassesShown);
  const x = shown.map((_, i) => i);
  const buildPointLayers = (label: string, colour: number, y: (number | null)[]): Layer[] =>
    y.some((value) => value !== null) ? [{ kind: 'points', name: label, colour, x, y }] : [];
  const ranges: Layer = {
    kind: 'line',
    colour: 0,
    opacity: 0.5,
    x: x.flatMap((i) => [i, i, i]),
    y: shown.flatMap((each) => [each[name].lower, each[name].upper, null]),
  };
  const chart: Chart = {
    id: `${name === 'valueAtRisk' ? 'value-at-risk' : 'shortfall'}-intervals`,
    title: `The ${formatRiskMeasureTitle(inputs, name)} by class`,
    subtitle: `${inputs.options.loss}, for one unit`,
    note: `Lines are ${formatLevelPercent(inputs.options.confidence)} intervals. ${formatLossSignNote(inputs.options)}${all.length > maxClassesShown ? ` The ${maxClassesShown} riskiest classes are shown.` : ''}${formatExposureCaveat(inputs)}`,
    x: { label: formatClassHeading(inputs), categories: shown.map(({ label }) => label) },
    y: inputs.options.showLosses === 'positive' ? { min: 0 } : { max: 0 },
    layers: [
      ranges,
      ...buildPointLayers(
        'Naive',
        1,
        shown.map((each) => each[name].naive),
      ),
      ...buildPointLayers(
        'Static threshold',
        2,
        shown.map((each) => each[name].staticThreshold),
      ),
      ...buildPointLayers(
        'Three-step',
        0,
        shown.map((each) => each[name].estimate),
      ),
    ],
  };
  return [chart];
}

export function buildExcessProbabilityPlot(
  { portfolio }: RiskByClassInputs,
  fit: ThreeSteps,
  id: string,
  title: string,
): Chart {
  const fitted = computeExcessProbabilities(portfolio, fit);
  const stride = Math.ceil(fitted.length / 500);
  const ranks = range(1, fitted.length).filter((rank) => rank % stride === 0);
  return {
    id,
    title,
    subtitle: 'Fitted probability of each excess',
    note: 'On the diagonal if the generalised Pareto law fits.',
    size: 'half',
    x: { label: 'Share of the excesses', min: 0, max: 1 },
    y: { min: 0, max: 1 },
    layers: [
      { kind: 'line', colour: 'muted', weight: 'thin', x: [0, 1], y: [0, 1] },
      {
        kind: 'line',
        colour: 0,
        x: ranks.map((rank) => rank / (fitted.length + 1)),
        y: ranks.map((rank) => fitted[rank - 1]),
      },
    ],
  };
}

export function buildTailShareChart(inputs: RiskByClassInputs, { classes }: ClassEstimates): Chart {
  const { options, portfolio, ones, fit, rule } = inputs;
  const shares = [...new Set([0.05, 0.075, 0.1, 0.125, 0.15, 0.175, 0.2, options.share])].sort((a, b) => a - b);
  const risks = shares.map((share) =>
    catchAnalysisError(() =>
      computeProfileRisks(
        inputs,
        fitThresholdAndTail(portfolio, ones, fit.occurrence, { ...rule, level: 1 - share }),
        ones,
      ),
    ),
  );
  const order = rankClasses(classes, 'valueAtRisk');
  const shown = new Set(range(0, 5).flatMap((i) => order[Math.round((i * (order.length - 1)) / 5)] ?? []));
  const lines = [...shown].map((each, colour): Layer => ({
    kind: 'line',
    name: each.label,
    colour,
    markers: true,
    x: shares,
    y: risks.map((found) => toFiniteOrNull(found?.[classes.indexOf(each)].valueAtRisk ?? NaN)),
  }));
  return toDisplayedChart(options, 'y', {
    id: 'threshold-sensitivity',
    title: 'Sensitivity to the threshold',
    subtitle: `The ${formatRiskMeasureTitle(inputs, 'valueAtRisk')}`,
    note: `Flat lines mean that the choice does not matter.${order.length > shown.size ? ' Six classes are shown, from the riskiest to the safest.' : ''}`,
    x: { label: 'Share in the tail' },
    y: {},
    layers: [...lines, buildChosenValueRule(options.share)],
  });
}
