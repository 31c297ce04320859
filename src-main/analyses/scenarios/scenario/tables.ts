import { formatPeriod } from '../../../contract/periods.ts';
import type { Cell as TableCell, Table } from '../../../contract/result.ts';
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { getQuantile } from '../../forecasting/forecast/outlook.ts';
import { chooseDecimalsByMagnitude } from '../../dynamics/bands.ts';
import { getNowcastDisplayUnit } from '../../nowcast-unit.ts';
import { formatLongName, formatSeriesTitle } from '../../series-labels.ts';
import { baselineName } from './inputs.ts';
import type { ScenarioCondition } from './conditions.ts';
import { formatCellPeriod, formatViewUnit, type Cell, type View } from './measures.ts';
import type { JudgementOptions } from './options.ts';
import { chooseViewDecimals, getHeadlineView, getYearView, type StageSummary, type ViewPoint } from './outlook.ts';
import { chooseSummaryDecimals, getPoints, getViewHistory, type RunView } from './view.ts';

const maxPeriodColumns = 6;

const toColumns = (labels: readonly string[]): Table['columns'] => labels.map((label) => ({ label }));

function getDecimals(run: RunView, view: View): number {
  return chooseViewDecimals(view, getPoints(run, run.forecasts.baseline, view));
}

function findPoint(run: RunView, stage: StageSummary, cell: Cell): ViewPoint | undefined {
  return getPoints(run, stage, cell).find(({ step }) => step === cell.step);
}

/** Calendar years if the horizon completes one, else periods: a view for each series, and the steps of the columns. */
export function getOutlookLayout(run: RunView): { views: View[]; steps: number[] } {
  const { data, forecasts } = run;
  const listSteps = (views: readonly View[]): number[] =>
    [...new Set(views.flatMap((view) => getPoints(run, forecasts.baseline, view).map(({ step }) => step)))]
      .filter((step) => step >= data.firstStep)
      .sort((a, b) => a - b)
      .slice(0, maxPeriodColumns);
  const years = data.series.map((_, variable) => getYearView(data, variable));
  if (listSteps(years).length > 0) return { views: years, steps: listSteps(years) };
  const views = data.series.map((_, variable) => getHeadlineView(data, variable));
  return { views, steps: listSteps(views) };
}

export function formatRowHeading(run: RunView, view: View): string[] {
  const history = getViewHistory(run.data, view);
  return [
    formatLongName(history),
    view.measure === 'calendar-year-growth'
      ? 'Growth, per cent'
      : (history.unit ?? '').replace(/, calendar-year average$/, ''),
  ];
}

/** Every series, with a row for the baseline and for each scenario. */
export function buildOutlookTable(run: RunView): Table {
  const { data, forecasts, scenarios } = run;
  const { views, steps } = getOutlookLayout(run);
  const isAnnual = isAnnualMeasure(views[0].measure);
  const labels = steps.map((step) => formatCellPeriod(data, { ...views[0], step }));
  const firstPeriod = getPoints(run, forecasts.baseline, views[0]).find(({ step }) => step === steps[0])?.period ?? NaN;
  const past = getViewHistory(data, views[0])
    .periods.filter((period) => period < firstPeriod)
    .slice(-1);
  const stages = [
    { name: baselineName, stage: forecasts.baseline },
    ...scenarios.map(({ name }, i) => ({ name, stage: forecasts.scenarios[i].final })),
  ];
  const rows = views.flatMap((view) => {
    const [decimals, history] = [chooseSummaryDecimals(run, view), getViewHistory(data, view)];
    return stages.map(({ name, stage }, i): TableCell[] => [
      ...(i === 0 ? formatRowHeading(run, view) : ['', '']),
      name,
      ...past.map((period) => ({ value: history.values[history.periods.indexOf(period)] ?? null, decimals })),
      ...steps.map((step) => ({ value: findPoint(run, stage, { ...view, step })?.mean ?? null, decimals })),
    ]);
  });
  const pastLabels = past.map((period) => formatPeriod(period, isAnnual ? 'annual' : data.frequency));
  return {
    id: 'outlook',
    title: isAnnual ? 'The scenarios by calendar year' : 'The scenarios',
    columns: toColumns(['Variable', 'Unit', 'Forecast', ...pastLabels, ...labels]),
    rows,
    note: `The mean forecast${past.length > 0 ? `, and the data for ${pastLabels[0]}` : ''}. The baseline is the model without conditions or judgement.${isAnnual ? ' A year is the average of its periods, those already observed included, and growth is that of the average.' : ''}`,
  };
}

/** The model's forecast, what the conditions and the judgements add to it, and their sum. */
export function buildStageTable(run: RunView, index: number): Table {
  const { views, steps } = getOutlookLayout(run);
  const { conditioned, final } = run.forecasts.scenarios[index];
  const { name } = run.scenarios[index];
  const rows = run.featuredVariables.flatMap((variable) => {
    const view = views[variable];
    const decimals = getDecimals(run, view) + 1;
    const [model, withConditions, total] = [run.forecasts.baseline, conditioned, final].map((stage) =>
      steps.map((step) => findPoint(run, stage, { ...view, step })?.mean ?? NaN),
    );
    const parts = {
      Model: model,
      Conditions: withConditions.map((value, i) => value - model[i]),
      Judgement: total.map((value, i) => value - withConditions[i]),
      Forecast: total,
    };
    return Object.entries(parts).map(([part, values], i): TableCell[] => [
      ...(i === 0 ? formatRowHeading(run, view) : ['', '']),
      part,
      ...values.map((value) => ({ value, decimals, bold: values === total })),
    ]);
  });
  return {
    id: `scenario-stages/${name}`,
    title: `${name}: model, conditions and judgement`,
    columns: toColumns([
      'Variable',
      'Unit',
      'Part',
      ...steps.map((step) => formatCellPeriod(run.data, { ...views[0], step })),
    ]),
    rows,
    note: "The forecast is the sum of the model's mean and the changes that the conditions, and then the judgements, make to it, apart from rounding.",
  };
}

/** One featured series in each period: the parts of its forecast, and its 90% band. */
export function buildPathTables(run: RunView): Table[] {
  return run.featuredVariables.map((variable) => {
    const view = getHeadlineView(run.data, variable);
    const history = getViewHistory(run.data, view);
    const decimals = getDecimals(run, view) + 1;
    const rows = run.forecasts.scenarios.flatMap(({ conditioned, final }, i) =>
      getPoints(run, final, view)
        .filter(({ step }) => step >= run.data.firstStep)
        .map((point): TableCell[] => {
          const [model, withConditions] = [run.forecasts.baseline, conditioned].map(
            (stage) => findPoint(run, stage, { ...view, step: point.step })?.mean ?? NaN,
          );
          const parts = [model, withConditions - model, point.mean - withConditions, point.mean];
          return [run.scenarios[i].name, point.label, ...parts, getQuantile(point, 0.05), getQuantile(point, 0.95)];
        }),
    );
    return {
      id: `scenario-path/${history.name}`,
      title: formatSeriesTitle(history),
      unit: history.unit,
      columns: ['Scenario', 'Period', 'Model', 'Conditions', 'Judgement', 'Forecast', '5%', '95%'].map((label) => ({
        label,
        decimals,
      })),
      rows,
      note: `${history.unit}. Model, conditions and judgement add up to the mean forecast.`,
    };
  });
}

const formatGiven = (value: number): string => String(Number(value.toPrecision(6))).replace('-', '−');

/** The condition's value, range, or mean and standard deviation. A nowcast's is followed by its unit. */
export function formatCondition({ target, nowcastTransform }: ScenarioCondition): string {
  if (target.kind === 'distribution' && nowcastTransform) {
    const { unit, scale } = getNowcastDisplayUnit(nowcastTransform);
    const decimals = chooseDecimalsByMagnitude(Float64Array.of(scale * target.sd));
    const [mean, sd] = [target.mean, target.sd].map((value) => formatNumber(scale * value, 'fixed', decimals));
    return `${mean} ± ${sd}. ${unit}`;
  }
  if (target.kind === 'value') return formatGiven(target.value);
  if (target.kind === 'distribution') return `${formatNumber(target.mean)} ± ${formatNumber(target.sd)}`;
  const { lower, upper } = target;
  if (Number.isFinite(lower + upper)) return `${formatGiven(lower)} to ${formatGiven(upper)}`;
  return Number.isFinite(lower) ? `at least ${formatGiven(lower)}` : `at most ${formatGiven(upper)}`;
}

function buildCellRow(run: RunView, cell: Cell): string[] {
  return [run.data.series[cell.variable].name, formatViewUnit(run.data, cell), formatCellPeriod(run.data, cell)];
}

export function buildConditionTables(run: RunView, index: number): Table[] {
  const { name, conditions } = run.scenarios[index];
  if (conditions.length === 0) return [];
  const rows = conditions.map((condition): TableCell[] => {
    const [series, ownUnit, period] = buildCellRow(run, condition);
    const isNowcast = condition.source === 'nowcast';
    const { unit, scale } = isNowcast
      ? getNowcastDisplayUnit(run.data.series[condition.variable].transform)
      : { unit: ownUnit, scale: 1 };
    const decimals = scale === 1 ? getDecimals(run, condition) + 1 : 2;
    const means = [run.forecasts.baseline, run.forecasts.scenarios[index].conditioned].map((stage) => {
      const point = findPoint(run, stage, condition);
      return { value: point ? scale * point.mean : null, decimals };
    });
    return [series, unit, period, `${isNowcast ? 'Nowcast: ' : ''}${formatCondition(condition)}`, ...means];
  });
  return [
    {
      id: `scenario-conditions/${name}`,
      title: `${name}: the conditions`,
      columns: toColumns(['Series', 'Unit', 'Period', 'Condition', baselineName, 'With conditions']),
      rows,
      note: 'The last two columns are means. A number after ± is a standard deviation.',
    },
  ];
}

export function formatJudgement(settings: JudgementOptions): string {
  if (settings.type === 'add-factor')
    return `Add ${formatGiven(settings.value)}${settings.spillover ? '' : ', to this series only'}`;
  const moments = (['mean', 'sd', 'skewness'] as const).flatMap((moment) =>
    settings[moment] === undefined ? [] : [`${moment} ${formatGiven(settings[moment])}`],
  );
  return `Tilt to ${formatList(moments)}`;
}

export function buildJudgementTables(run: RunView, index: number): Table[] {
  const { name, judgements } = run.scenarios[index];
  if (judgements.length === 0) return [];
  const rows = Array.from(Map.groupBy(judgements, ({ option }) => option).values(), (group): TableCell[] => {
    const [series, unit] = buildCellRow(run, group[0]);
    const periods = new Set([group[0], group[group.length - 1]].map((cell) => formatCellPeriod(run.data, cell)));
    const { settings } = group[0];
    return [series, unit, [...periods].join(' to '), formatJudgement(settings), settings.author, settings.reason];
  });
  return [
    {
      id: `scenario-judgements/${name}`,
      title: `${name}: the judgements`,
      columns: toColumns(['Series', 'Unit', 'Period', 'Judgement', 'Author', 'Reason']),
      rows,
    },
  ];
}

export function buildPlausibilityTables({ forecasts, scenarios }: RunView): Table[] {
  if (!forecasts.scenarios.some(({ plausibility, effectiveShare }) => plausibility ?? effectiveShare)) return [];
  return [
    {
      id: 'scenario-plausibility',
      title: 'How plausible the scenarios are',
      columns: [
        { label: 'Scenario' },
        { label: 'Shocks' },
        { label: 'Conditions', format: 'integer' },
        { label: 'Largest shock', decimals: 1 },
        { label: 'χ²', decimals: 1 },
        { label: 'p-value', format: 'p-value' },
        { label: 'Effective sample', format: 'percent', decimals: 0 },
      ],
      rows: forecasts.scenarios.map(({ plausibility, effectiveShare }, i) => [
        scenarios[i].name,
        formatList(scenarios[i].shocks ?? ['All'], 4),
        plausibility?.degreesOfFreedom ?? 0,
        plausibility ? maxAbsoluteValue(plausibility.shocks.data) : null,
        plausibility?.chiSquare ?? null,
        plausibility?.pValue ?? null,
        effectiveShare ?? null,
      ]),
      note: 'Shocks are in standard deviations, and χ² is the sum of their squares. The p-value is the probability that the model gives shocks as large. The effective sample is the share of the paths that tilting leaves.',
    },
  ];
}
