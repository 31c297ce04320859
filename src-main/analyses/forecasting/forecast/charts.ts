import type { Chart } from '../../../contract/chart.ts';
import { isCalendarYear } from '../../../contract/measures.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { buildExtremePeriodLayers } from '../../extreme-periods.ts';
import { buildFan } from '../../fan-chart.ts';
import { formatSeriesSubtitle, formatSeriesTitle } from '../../series-labels.ts';
import { applySharedScale } from '../../shared-scale.ts';
import { describeBands } from '../model-notes.ts';
import { getHeadlineMeasure, getHistory, getQuantile, listMeasurePaths, type Outlook } from './outlook.ts';

/** One fan for each model, on one scale. */
export function buildFanCharts(outlook: Outlook, target: number): Chart[] {
  const { setup, futurePeriods } = outlook;
  const measure = getHeadlineMeasure(outlook, target);
  const history = getHistory(outlook, target, measure);
  const rowsPerYear = countRowsPerYear(setup.frame.frequency);
  const isAnnual = isCalendarYear(measure);
  const toX = (period: number): number => (isAnnual ? Math.floor(period / rowsPerYear) : period);
  const shownRows = [...history.periods.keys()]
    .slice(-Math.max(20, (isAnnual ? 10 : 6) * rowsPerYear, 2 * futurePeriods.length))
    .filter((row) => !isAnnual || Number.isFinite(history.values[row]));
  const [x, y] = [shownRows.map((row) => toX(history.periods[row])), shownRows.map((row) => history.values[row])];
  const last = { period: x.at(-1) ?? NaN, value: y.at(-1) ?? NaN };
  const extremes = outlook.extremePeriods
    .filter(({ series }) => series === history.name)
    .map((each) => ({ ...each, period: toX(each.period) }));
  const paths = listMeasurePaths(outlook, target, measure);
  // Neighbouring charts share a row only if they share their note.
  const note = `The mean forecast with central 30%, 60% and 90% bands. ${describeBands(paths.map(({ model }) => setup.models[model]))}`;
  const charts = paths.map(({ model, points }): Chart => {
    const { label } = setup.models[model];
    const ahead = points.filter(({ period }) => toX(period) > last.period);
    const steps = ahead.map((point) => ({
      period: toX(point.period),
      point: point.mean,
      getQuantile: point.quantiles && ((level: number) => getQuantile(point, level) ?? NaN),
    }));
    return {
      id: `forecast-fan/${history.name}/${label}`,
      title: `${label}: the forecast of ${formatSeriesTitle(history)}`,
      subtitle: history.description ? history.unit : formatSeriesSubtitle(history),
      note,
      size: paths.length === 1 ? 'full' : 'half',
      x: { frequency: isAnnual ? 'annual' : setup.frame.frequency },
      y: {},
      layers: [
        ...buildExtremePeriodLayers(extremes, x[0]),
        ...buildFan(last, steps, model),
        { kind: 'line', name: 'Data', x, y, colour: 'ink' },
      ],
    };
  });
  return applySharedScale(charts);
}
