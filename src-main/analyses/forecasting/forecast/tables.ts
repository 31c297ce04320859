import { isCalendarYear, isRate, listMeasures, type Measure } from '../../../contract/measures.ts';
import type { Cell, Table } from '../../../contract/result.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import {
  chooseDecimals,
  formatMeasurePeriod,
  getCalendarYearMeasure,
  getHeadlineMeasure,
  getHistory,
  getQuantile,
  listMeasurePaths,
  reportedLevels,
  type Outlook,
} from './outlook.ts';

const maxOutlookColumns = 8;
const pastColumns = 2;

/** One row for each target and model, and one column for each period, the latest outturns first. */
function buildOutlookTable(outlook: Outlook, measures: readonly Measure[]): Table | undefined {
  const { setup } = outlook;
  const byTarget = measures.map((measure, target) => ({
    measure,
    history: getHistory(outlook, target, measure),
    paths: listMeasurePaths(outlook, target, measure),
  }));
  const forecastPeriods = byTarget.flatMap(({ paths }) =>
    paths.flatMap(({ points }) => points.map(({ period }) => period)),
  );
  if (forecastPeriods.length === 0) return undefined;
  const future = [...new Set(forecastPeriods)].sort((a, b) => a - b).slice(0, maxOutlookColumns - pastColumns);
  const { periods, values } = byTarget[0].history;
  const past = Array.from(periods)
    .filter((period, row) => period < outlook.futurePeriods[0] && Number.isFinite(values[row]))
    .slice(-pastColumns);
  const formatLabel = (period: number): string => formatMeasurePeriod(outlook, measures[0], period);
  const rows = byTarget.flatMap(({ measure, history, paths }) => {
    const decimals = chooseDecimals(measure, paths);
    const toCell = (value: number | undefined): Cell => ({ value: value ?? null, decimals });
    return paths.map(({ model, points }): Cell[] => [
      formatSeriesTitle(history),
      measure === 'calendar-year-growth' ? 'Growth, per cent' : (history.unit ?? ''),
      setup.models[model].label,
      ...past.map((period) => toCell(history.values[history.periods.indexOf(period)])),
      ...future.map((period) => toCell(points.find((point) => point.period === period)?.mean)),
    ]);
  });
  const isAnnual = isCalendarYear(measures[0]);
  const averaging = isAnnual
    ? ' A year is the average of its periods, those already observed included, and growth is that of the average.'
    : '';
  return {
    id: 'outlook',
    unit: byTarget.map(({ history }) => `${history.name}: ${history.unit}`).join('; '),
    title: isAnnual ? 'The outlook by calendar year' : 'The outlook',
    columns: ['Variable', 'Unit', 'Model', ...[...past, ...future].map(formatLabel)].map((label) => ({ label })),
    rows,
    note: `From ${formatLabel(future[0])} on, the mean of each model's forecast${past.length > 0 ? '; before that, data' : ''}.${averaging}`,
  };
}

/** By calendar year, or by period if the data have no years or the horizons complete none. */
export function buildOutlookTables(outlook: Outlook): Table[] {
  const headlines = outlook.setup.targets.map((_, target) => getHeadlineMeasure(outlook, target));
  const byPeriod = headlines.map((measure) => (isCalendarYear(measure) ? 'level' : measure));
  const table =
    buildOutlookTable(outlook, headlines.map(getCalendarYearMeasure)) ?? buildOutlookTable(outlook, byPeriod);
  return table ? [table] : [];
}

function buildQuantileTables(outlook: Outlook, target: number, measure: Measure, idStem: string): Table[] {
  const paths = listMeasurePaths(outlook, target, measure);
  if (paths.length === 0) return [];
  const history = getHistory(outlook, target, measure);
  const decimals = chooseDecimals(measure, paths);
  const labels = [
    'Model',
    isCalendarYear(measure) ? 'Year' : 'Period',
    'Mean',
    ...reportedLevels.map((level) => `${Math.round(100 * level)}%`),
  ];
  return [
    {
      id: `${idStem}/${history.name}`,
      unit: history.unit,
      title: `Forecasts of ${formatSeriesTitle(history)}${isCalendarYear(measure) ? ' by calendar year' : ''}`,
      columns: labels.map((label) => ({ label, decimals })),
      rows: paths.flatMap(({ model, points }) =>
        points.map((point) => [
          outlook.setup.models[model].label,
          point.label,
          point.mean,
          ...reportedLevels.map((level) => getQuantile(point, level)),
        ]),
      ),
      note: `${history.unit}. The mean and the percentiles of the predictive distribution.`,
    },
  ];
}

/** The headline measure and its calendar years, with percentiles. */
export function buildTargetTables(outlook: Outlook, target: number): Table[] {
  const measure = getHeadlineMeasure(outlook, target);
  const hasYears = !isCalendarYear(measure) && outlook.setup.frame.frequency !== 'annual';
  return [
    ...buildQuantileTables(outlook, target, measure, 'forecasts'),
    ...(hasYears ? buildQuantileTables(outlook, target, getCalendarYearMeasure(measure), 'calendar-years') : []),
  ];
}

/** The level and both growth rates side by side, for a target that is read in growth rates. */
export function buildOtherMeasureTables(outlook: Outlook, target: number): Table[] {
  const { setup } = outlook;
  if (!isRate(getHeadlineMeasure(outlook, target))) return [];
  const views = listMeasures(setup.frame.frequency)
    .filter((measure) => !isCalendarYear(measure))
    .map((measure) => {
      const paths = listMeasurePaths(outlook, target, measure);
      return {
        label: getHistory(outlook, target, measure).unit ?? '',
        decimals: chooseDecimals(measure, paths),
        paths,
      };
    });
  return [
    {
      id: `measures/${setup.targets[target].name}`,
      title: `${formatSeriesTitle(setup.targets[target])} in every measure`,
      columns: [{ label: 'Model' }, { label: 'Period' }, ...views.map(({ label, decimals }) => ({ label, decimals }))],
      rows: views[0].paths.flatMap(({ model, points }) =>
        points.map(({ period, label }) => [
          setup.models[model].label,
          label,
          ...views.map(
            ({ paths }) =>
              paths.find((path) => path.model === model)?.points.find((point) => point.period === period)?.mean ?? null,
          ),
        ]),
      ),
      note: 'Means over the same joint paths. Growth rates are exact percentages, and include the base effects that are already known.',
    },
  ];
}
