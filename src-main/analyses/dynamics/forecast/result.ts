/** The tables, charts and values of a forecast, with or without a scenario. */
import type { Chart, Layer } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { removeLegendNames } from '../../fan-chart.ts';
import {
  extractColumnBand,
  buildBandedLineLayers,
  fanBandsNote,
  chooseHeadlineDecimals,
  buildBandColumns,
  zeroLine,
  type MatrixSummary,
} from '../bands.ts';
import { appendExtremePeriods, keyByItemName, type NamedItem } from '../context.ts';
import { averageBoundProbabilities, buildBoundSection, buildBoundValues, describeBounds } from './bounds.ts';
import { maxCharts, buildVariableCharts, buildFanCharts } from './charts.ts';
import {
  type ForecastInputs,
  type ForecastDraw,
  type ForecastView,
  type Scenario,
  summariseForecasts,
  summariseScenario,
} from './inputs.ts';
import { buildForecastTable } from './tables.ts';
import { listPlausibilityWarnings } from './warnings.ts';

const listUsedShocks = ({ activeShocks }: ForecastView, { standardised }: Scenario): number[] =>
  activeShocks.filter((shock) => maxAbsoluteValue(column(standardised.mean, shock)) > 1e-9);

function describeScenarioMethod({ variables, shocks, conditions }: ForecastInputs): string {
  const listNames = (items: readonly NamedItem[], indices: number[]): string =>
    formatList([...new Set(indices)].map((index) => items[index].name));
  const conditionedNames = listNames(
    variables,
    conditions.map(({ variable }) => variable),
  );
  const controls = listNames(
    shocks,
    conditions.flatMap(({ shock }) => shock ?? []),
  );
  return `The path of ${conditionedNames} is imposed through ${controls || 'the most likely mixture of all shocks'}`;
}

function describeTiming({ conditions }: ForecastInputs): string {
  const announcedCount = conditions.filter(({ announced }) => announced).length;
  if (announcedCount === 0) return 'Each shock comes as a surprise: the path is not announced.';
  const subject = announcedCount < conditions.length ? 'Part of the path' : 'The path';
  return `${subject} is announced in the first period, believed, and kept whatever other shocks occur.`;
}

function buildScenarioSections(view: ForecastView, scenario: Scenario): OutputSection[] {
  const { shocks, periods, conditions, context } = view;
  const last = Math.max(...conditions.map(({ horizon }) => horizon));
  const implied: Chart = {
    id: 'scenario-shocks',
    title: 'The shocks that the scenario takes',
    subtitle: 'In standard deviations',
    note: `Ordinary shocks would be at least this large, taken together, with probability ${formatNumber(scenario.pValue, 'p-value')}.`,
    x: { categories: view.dates.slice(0, last) },
    y: {},
    layers: [
      ...listUsedShocks(view, scenario).map((shock, k): Layer => ({
        kind: 'bars',
        name: shocks[shock].label,
        x: range(0, last - 1),
        y: column(scenario.standardised.mean, shock).slice(0, last),
        colour: k,
      })),
      zeroLine,
    ],
  };
  const bands = context.drawCount > 1 ? ' The bands show uncertainty about the parameters.' : '';
  return [
    {
      title: 'Scenario',
      text: `${describeScenarioMethod(view)}. ${describeTiming(view)} The bands are the scenario's.`,
      items: [...buildFanCharts(view, scenario.forecast), implied],
    },
    {
      title: 'Effect of the scenario',
      text: `The scenario's mean less the unconditional mean.${bands}`,
      items: buildVariableCharts('scenario-effect', view, (j) => [
        zeroLine,
        ...removeLegendNames(buildBandedLineLayers(periods, scenario.effect, j)),
      ]),
    },
  ];
}

function buildSummary(view: ForecastView, scenario?: Scenario): string {
  const { baseline, variables, horizons, dates, context } = view;
  const h = Math.min(4, horizons) - 1;
  const decimals = chooseHeadlineDecimals(baseline, h, 0);
  const formatValue = (values: Matrix): string => formatNumber(at(values, h, 0), 'fixed', decimals);
  const [lower, upper] = baseline.quantiles.map(formatValue);
  const { label, unit } = variables[0];
  const other = scenario
    ? `, and ${formatValue(scenario.forecast.mean)} in the scenario. ${describeScenarioMethod(view)}`
    : '';
  return `${label} in ${dates[h]} is forecast at ${formatValue(baseline.mean)}${unit ? ` ${unit}` : `, in ${context.unitText}`} (90% band ${lower} to ${upper})${other}. Results are computed ${context.parameterText}.`;
}

/** @param past The smoothed variables in the last periods of the sample. */
export function buildForecastResult(
  inputs: ForecastInputs,
  draws: readonly ForecastDraw[],
  past: Matrix,
): AnalysisOutput {
  const { context, variables, shocks } = inputs;
  const { frequency, periods: samplePeriods } = context;
  const periods = range(1, inputs.horizons).map((h) => samplePeriods[samplePeriods.length - 1] + h);
  const dates = periods.map((period) => formatPeriod(period, frequency));
  const view = {
    ...inputs,
    periods,
    dates,
    past,
    baseline: summariseForecasts(draws.map(({ baseline }) => baseline)),
  };
  const scenario = summariseScenario(inputs, draws);
  const [freeBounds, heldBounds] = [
    draws.map(({ baseline }) => baseline),
    draws.flatMap((draw) => draw.scenario ?? []),
  ].map((forecasts) => (inputs.constraints?.length ? averageBoundProbabilities(forecasts) : undefined));
  const bounds = freeBounds && { baseline: freeBounds, scenario: heldBounds };
  const buildValues = (summary: MatrixSummary): unknown =>
    keyByItemName(variables, (j) => ({ ...extractColumnBand(summary, j), sd: column(summary.sd, j) }));
  const buildFrame = (summary: MatrixSummary): Frame => ({
    frequency,
    periods: Int32Array.from(periods),
    columns: variables.flatMap(({ name }, j) => buildBandColumns(name, summary, j)),
  });
  const uncertainty = `future shocks${context.drawCount > 0 ? ', the parameters' : ''} and the current state`;
  const result: AnalysisOutput = {
    summary: [buildSummary(view, scenario), ...(bounds ? describeBounds(view, bounds) : [])].join(' '),
    values: {
      drawsUsed: context.drawCount,
      periods: dates,
      forecast: buildValues(view.baseline),
      boundProbabilities: buildBoundValues(view, freeBounds),
      scenario: scenario && {
        forecast: buildValues(scenario.forecast),
        effect: keyByItemName(variables, (j) => extractColumnBand(scenario.effect, j)),
        shocks: Object.fromEntries(
          inputs.activeShocks.map((j) => [shocks[j].name, extractColumnBand(scenario.shocks, j)]),
        ),
        boundProbabilities: buildBoundValues(view, heldBounds),
        largestShock: scenario.largestShock,
        pValue: scenario.pValue,
      },
    },
    sections: [
      {
        title: 'Unconditional forecast',
        text: `In ${context.unitText}, without measurement errors. ${fanBandsNote} They allow for uncertainty about ${uncertainty}. The dark line is the model's estimate of the past.`,
        items: buildFanCharts(view),
      },
      ...(scenario ? buildScenarioSections(view, scenario) : []),
      ...(bounds ? [buildBoundSection(view, bounds)] : []),
      {
        title: 'The numbers',
        items: variables.slice(0, maxCharts).map((_, j) => buildForecastTable(view, j, scenario)),
      },
    ],
    warnings: [...context.warnings, ...(scenario ? listPlausibilityWarnings(scenario) : [])],
    outputs: { forecast: buildFrame(view.baseline), ...(scenario && { scenario: buildFrame(scenario.forecast) }) },
  };
  return appendExtremePeriods(result, context.extremePeriods, frequency);
}
