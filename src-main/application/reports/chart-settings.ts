/** Applies a report's title, range and overlays to a chart of a run. */
import { cutOutliers } from '../../analyses/shared-scale.ts';
import type { Axis, Chart, Layer } from '../../contract/chart.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ChartSettings, Overlay } from '../../contract/report.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { listLineNames } from '../../report/choices.ts';
import { parsePeriodRange } from '../../series/calendar.ts';
import type { ReportSources } from './sources.ts';

/** The sentence that a chart's note has if its analysis cut the y axis. */
const cutNotePattern = /\s*The axis is cut: values reach .*?\.(?=\s|$)/;

function createSettingError(message: string): AnalysisError {
  return new AnalysisError({ code: 'bad-chart-setting', message, remedy: 'Correct or remove the setting.' });
}

function parseBound({ frequency, categories }: Axis, text: string | number, end: 'first' | 'last'): number {
  if (frequency) return parsePeriodRange(text, frequency, 'range')[end];
  const value = categories ? categories.indexOf(String(text)) : Number(text);
  if (categories ? value >= 0 : Number.isFinite(value)) return value;
  throw createSettingError(
    categories
      ? `The x axis has no category "${text}". ${suggestName(String(text), categories)}`
      : `The x axis is numeric, and "${text}" is not a number.`,
  );
}

/** A fan with the y range that suits the x range of `axis`, so that an outlier that comes into view does not flatten it. */
function rescaleFan(chart: Chart, axis: Axis): Chart {
  const { min = -Infinity, max = Infinity } = axis;
  const layers = chart.layers.map((layer) =>
    layer.kind === 'line'
      ? {
          ...layer,
          y: Array.from(layer.y, (value, i) =>
            (layer.x[i] ?? NaN) >= min && (layer.x[i] ?? NaN) <= max ? value : NaN,
          ),
        }
      : layer,
  );
  const uncut = { ...chart.y, min: undefined, max: undefined };
  const { y, note } = cutOutliers({ ...chart, layers, y: uncut, note: chart.note?.replace(cutNotePattern, '') });
  return { ...chart, y, note };
}

function applyRange(original: Chart, { xMin, xMax, yMin, yMax }: NonNullable<ChartSettings['range']>): Chart {
  // A bar at either end is shown whole.
  const padding = original.x.frequency && original.layers.some(({ kind }) => kind === 'bars') ? 0.5 : 0;
  const x = {
    ...original.x,
    min: xMin === undefined ? original.x.min : parseBound(original.x, xMin, 'first') - padding,
    max: xMax === undefined ? original.x.max : parseBound(original.x, xMax, 'last') + padding,
  };
  const isFan = original.x.frequency && original.layers.some(({ kind }) => kind === 'band');
  const chart = isFan && (xMin ?? xMax) !== undefined ? rescaleFan(original, x) : original;
  const y = { ...chart.y, min: yMin ?? chart.y.min, max: yMax ?? chart.y.max };
  for (const [name, { min = -Infinity, max = Infinity, logarithmic }] of Object.entries({ x, y })) {
    if (min >= max)
      throw createSettingError(`The ${name} axis would start at or after its end: set ${name}Min below ${name}Max.`);
    if (logarithmic && [min, max].some((bound) => Number.isFinite(bound) && bound <= 0))
      throw createSettingError(`The ${name} axis is logarithmic, so ${name}Min and ${name}Max must be positive.`);
  }
  const hasOwnScale = yMin !== undefined && yMax !== undefined;
  return { ...chart, x, y, note: hasOwnScale ? chart.note?.replace(cutNotePattern, '') : chart.note };
}

/** A y range that the analysis fixed is widened to show the new layers. */
function addLayers(chart: Chart, layers: readonly Layer[], values: readonly number[]): Chart {
  const { min, max } = chart.y;
  const finite = values.filter(Number.isFinite);
  const y = {
    ...chart.y,
    min: min === undefined ? min : finite.reduce((a, b) => Math.min(a, b), min),
    max: max === undefined ? max : finite.reduce((a, b) => Math.max(a, b), max),
  };
  return { ...chart, y, layers: [...chart.layers, ...layers] };
}

async function applyOverlay(chart: Chart, overlay: Overlay, sources: ReportSources): Promise<Chart> {
  if (overlay.kind === 'line')
    return addLayers(
      chart,
      [{ kind: 'rule', axis: 'y', at: overlay.at, label: overlay.label, dashed: true }],
      [overlay.at],
    );
  const run = sources.findLatest(overlay.run);
  const source = (await sources.read(run))?.source;
  if (!source)
    throw createSettingError(`The overlay "${overlay.series}" is from run ${run}, which is deleted or unfinished.`);
  const { charts } = source.result;
  const other = charts.find(({ id }) => id === overlay.chart);
  if (!other)
    throw createSettingError(
      `Run ${run} has no chart "${overlay.chart}". ${suggestName(
        overlay.chart,
        charts.map(({ id }) => id),
      )}`,
    );
  const lines = other.layers.filter((layer) => layer.kind === 'line').filter(({ name }) => name === overlay.series);
  if (lines.length === 0)
    throw createSettingError(
      `The chart "${overlay.chart}" has no line "${overlay.series}". ${suggestName(overlay.series, listLineNames(other))}`,
    );
  if (other.x.frequency !== chart.x.frequency || String(other.x.categories) !== String(chart.x.categories))
    throw createSettingError(`The chart "${overlay.chart}" of run ${run} has another x axis than this one.`);
  const name = overlay.label || `${overlay.series} (${source.name})`;
  const colour =
    1 +
    Math.max(
      1,
      ...chart.layers.map((layer) => ('colour' in layer && typeof layer.colour === 'number' ? layer.colour : 0)),
    );
  const origin = `“${name}” is from ${source.name}, “${other.title}”${other.subtitle ? ` (${other.subtitle})` : ''}${source.outOfDate ? ', which is out of date' : ''}.`;
  return addLayers(
    { ...chart, note: `${chart.note ?? ''} ${origin}`.trim() },
    lines.map((line) => ({ ...line, name, colour, opacity: undefined })),
    lines.flatMap(({ x, y }) =>
      Array.from(y, (value, i) => ((x[i] ?? NaN) >= (chart.x.min ?? -Infinity) ? (value ?? NaN) : NaN)),
    ),
  );
}

/** A setting that cannot be applied is left out. Its error is returned, and printed in the chart's note. */
export async function applyChartSettings(
  original: Chart,
  { title, range, overlays = [] }: ChartSettings,
  sources: ReportSources,
): Promise<{ chart: Chart; errors: string[] }> {
  let chart = { ...original, title: title || original.title };
  const errors: string[] = [];
  const steps = [
    ...overlays.map((overlay) => () => applyOverlay(chart, overlay, sources)),
    ...(range ? [() => applyRange(chart, range)] : []),
  ];
  for (const applyStep of steps) {
    try {
      chart = await applyStep();
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      errors.push(`A setting of "${chart.title}" is not applied. ${error.message}`);
    }
  }
  return {
    chart: errors.length > 0 ? { ...chart, note: [chart.note ?? '', ...errors].join(' ').trim() } : chart,
    errors,
  };
}
