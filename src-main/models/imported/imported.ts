import { z } from 'zod';
import { advanced, choice, datasetReference, numericColumnName, option } from '../../contract/options.ts';
import type { Frame, Transform } from '../../contract/data.ts';
import { isRegular } from '../../contract/periods.ts';
import { createNormalPredictive } from '../../econometrics/forecasting/predictive.ts';
import { dropMissing } from '../../numerics/statistics.ts';
import { findColumn, selectColumns } from '../../series/frame.ts';
import { createModelOptions, defineModel, type ForecastRequest } from '../definition.ts';
import type { PointAndDistribution } from '../prediction.ts';
import { getWindow, type InformationSet } from '../information-set.ts';
import { assignPublicationDays, memoiseByDayPosition } from './by-day.ts';
import { findUnitMismatch, listDatingWarnings, rootMeanSquare } from './checks.ts';
import {
  alignPublications,
  convertForecasts,
  createOriginCalendar,
  fileMeasureTitles,
  type FileMeasure,
  type OriginCalendar,
} from './conversion.ts';
import { findNamedColumn, readForecastFile, throwForecastFileError, type FileForecast } from './forecast-file.ts';
import { findSurveyColumns, readPublications } from './publications.ts';

/** Past errors needed for a predictive distribution. */
const minPastErrorCount = 8;

/** The forecast made at each row of the window, in the base year of the window's vintage. NaN where there is none. */
function listWindowForecasts(
  window: Frame,
  { target, transform }: { target: string; transform: Transform },
  byOrigin: ReadonlyMap<number, FileForecast>,
): Float64Array {
  return findColumn(window, target).values.map((outturn, row) => {
    const { value = NaN, originLevel } = byOrigin.get(window.periods[row]) ?? {};
    if (originLevel === undefined) return value;
    return transform === 'log' ? value + (outturn - Math.log(originLevel)) : value * (outturn / originLevel);
  });
}

/** The last of `forecasts`, with a normal distribution as wide as the errors of the earlier ones. */
function buildPrediction(outturns: Float64Array, forecasts: Float64Array, horizon: number): PointAndDistribution {
  const point = forecasts[forecasts.length - 1];
  const errors = dropMissing(outturns.subarray(horizon).map((value, row) => value - forecasts[row]));
  const width = errors.length >= minPastErrorCount ? rootMeanSquare(errors) : 0;
  return width > 0 ? { point, distribution: createNormalPredictive(point, width) } : { point };
}

const schema = createModelOptions(
  {
    type: 'imported',
    title: 'Forecasts from a file',
    description: "Forecasts made elsewhere: a survey, your staff's, another program's.",
  },
  {
    dataset: option(
      datasetReference,
      'Forecasts',
      'A Survey of Professional Forecasters or Greenbook file; a long table with origin, horizon and forecast; or a dated table with columns h1, h2, … or TARGET h1, ….',
    ),
    datedBy: option(
      choice({ origin: 'The origin', publication: 'Their publication', outturn: 'The period forecast' }).optional(),
      'Rows are dated by',
      'Needed when each horizon has its own column. The origin is the last period that the forecaster knew. With "publication", horizon 0 is the period of publication.',
    ),
    measure: option(
      choice(fileMeasureTitles).optional(),
      'The file holds',
      'Levels and growth rates are converted into the target. Default: the target as it is transformed, or for forecasts dated by publication whichever agrees with the outturns.',
    ),
    target: option(
      numericColumnName.optional(),
      'Target',
      'Which target the file forecasts, if there are several and it does not say.',
    ),
    publication: option(
      choice({
        'as-of': "The latest by the forecaster's day",
        first: 'The first of the period',
        last: 'The last of the period',
      }).optional(),
      'Publication used',
      "Which publication to use if a period has several. Default: in a competition the latest by the forecaster's day, which is the middle of the period; in a forecast the last.",
      advanced,
    ),
    scale: option(
      z.number().positive().optional(),
      'Scale',
      "Multiplies the forecasts into the target's units. Setting it, even to 1, confirms that the units are right.",
    ),
    source: option(z.string().min(1).optional(), 'Source', 'Which forecaster, in a file that holds several.', advanced),
    columns: option(
      z
        .array(
          z.strictObject({
            column: option(z.string().min(1), 'Column', 'Its name in the forecasts.'),
            horizon: option(z.int().min(-12), 'Horizon', 'Periods after the origin, or after the publication.'),
            target: option(numericColumnName.optional(), 'Target', 'Needed if there are several.'),
          }),
        )
        .min(1)
        .optional(),
      'Columns',
      'Needed if the names of the columns do not give their horizons.',
      advanced,
    ),
  },
);
type Options = z.output<typeof schema>;

/** In the file's own units. Surveys and Greenbooks are recognised by their columns, and are always dated by publication. */
function readForecasts(
  options: Options,
  { targets, resources, isFromToday, isByDay }: ForecastRequest,
): { align(calendar: OriginCalendar): FileForecast[]; isPublished: boolean; measures: FileMeasure[] } {
  const [file, data] = [resources.data(options.dataset), resources.data()];
  const stems = options.columns ? [] : [...findSurveyColumns(file).keys()];
  const isSurvey = stems.length > 0;
  const namesPublication = ['published', 'publication'].some((name) => findNamedColumn(file, name));
  const { datedBy = isSurvey || namesPublication ? 'publication' : undefined } = options;
  if (isSurvey && datedBy !== 'publication')
    throwForecastFileError(
      `datedBy="${datedBy}" does not apply to survey or staff forecasts, which are dated by publication.`,
      'Leave "datedBy" out.',
    );
  if (isByDay && (datedBy !== 'publication' || (options.publication ?? 'as-of') !== 'as-of'))
    throwForecastFileError(
      'A competition by day of the quarter uses a forecast only once it is published, so it requires datedBy="publication" and publication="as-of".',
      'Date the forecasts by their publication, and leave "publication" out.',
    );
  if (datedBy !== 'publication') {
    const forecasts = readForecastFile(file, options, data, targets);
    return { align: () => forecasts, isPublished: false, measures: ['transformed'] };
  }
  if (isSurvey ? data.frequency !== 'quarterly' : !isRegular(data.frequency))
    throwForecastFileError(
      `These forecasts need ${isSurvey ? 'quarterly' : 'annual, quarterly or monthly'} targets; those given are ${data.frequency}.`,
      'Convert the targets to that frequency.',
    );
  const { publication = isFromToday ? 'last' : 'as-of' } = options;
  // The Philadelphia Fed names growth rates like `gRGDP` and `drgdp`.
  const surveyMeasures: FileMeasure[] = stems.some((stem) => /^(g[A-Z]|d[a-z])/.test(stem))
    ? ['growth', 'level']
    : ['level', 'growth'];
  const measures: FileMeasure[] = isSurvey ? surveyMeasures : ['transformed', 'level', 'growth'];
  const read = readPublications(file, options, data.frequency, targets);
  const publications = isByDay ? assignPublicationDays(read) : read;
  return {
    align: (calendar) => alignPublications(publications, selectColumns(data, targets), publication, calendar),
    isPublished: true,
    measures,
  };
}

function selectScaledForecasts(
  forecasts: readonly FileForecast[],
  target: string,
  { scale = 1 }: Options,
): FileForecast[] {
  return forecasts.filter((each) => each.target === target).map((each) => ({ ...each, value: each.value * scale }));
}

/**
 * One target's forecasts in its transformed units. Without the option `measure`, they are taken in the
 * first of `measures` whose size agrees with the outturns.
 * @throws {AnalysisError} If they do not seem to be in the measure given, or in any that was tried.
 */
function convertToTarget(
  forecasts: readonly FileForecast[],
  { target, measures }: { target: string; measures: readonly FileMeasure[] },
  options: Options,
  { targets, resources, inspect, getTransform }: ForecastRequest,
): { measure: FileMeasure; forecasts: FileForecast[] } {
  const { measure, scale } = options;
  const own = selectScaledForecasts(forecasts, target, options);
  const [levels, sample] = [selectColumns(resources.data(), targets), inspect(targets)];
  const candidates = (measure ? [measure] : measures).map((each) => {
    const converted = convertForecasts(
      own,
      levels,
      { measure: each, transform: getTransform(target) },
      createOriginCalendar(levels),
    );
    return { measure: each, forecasts: converted, error: findUnitMismatch(converted, sample, target) };
  });
  const best = candidates.find(({ error }) => !error) ?? candidates[0];
  if (best.error && scale === undefined) throw best.error;
  return best;
}

export const importedModel = defineModel({
  options: schema,
  references: [],
  getStructure: () => ({ regression: null, estimationSample: 'unbounded', isExternal: true }),
  label: ({ source }) => source ?? 'Imported',
  listReferences: ({ dataset }) => ({ datasets: [dataset] }),
  setUp(options, request) {
    const { targets, horizons } = request;
    const { dataset, scale } = options;
    const { align, isPublished, measures } = readForecasts(options, request);
    const levels = selectColumns(request.resources.data(), targets);
    const forecasts = align(createOriginCalendar(levels));
    const byTarget = targets.map((target) => convertToTarget(forecasts, { target, measures }, options, request));
    const indexByOrigin = (own: readonly FileForecast[]): Map<number, FileForecast>[] =>
      horizons.map(
        (horizon) => new Map(own.filter((each) => each.horizon === horizon).map((each) => [each.origin, each])),
      );
    const tables = byTarget.map((own) => indexByOrigin(own.forecasts));
    const getTablesByDay = memoiseByDayPosition((calendar) => {
      const aligned = align(calendar);
      return targets.map((target, i) => {
        const conversion = { measure: byTarget[i].measure, transform: request.getTransform(target) };
        return indexByOrigin(
          convertForecasts(selectScaledForecasts(aligned, target, options), levels, conversion, calendar),
        );
      });
    });
    if (tables.flat().every(({ size }) => size === 0))
      throwForecastFileError(
        `"${dataset}" has no forecast of ${targets.join(' or ')} at the horizons chosen.`,
        "Check the targets' names, and the dates and horizons in the file.",
      );
    const warnings =
      isPublished || options.datedBy === 'outturn'
        ? []
        : targets.flatMap((target, i) => listDatingWarnings(byTarget[i].forecasts, request.inspect(targets), target));
    const measuresRead = new Set(
      byTarget.filter((own) => own.forecasts.length > 0).map(({ measure }) => fileMeasureTitles[measure].toLowerCase()),
    );
    const listForecasts = (informationSet: InformationSet): Float64Array[][] =>
      targets.map((target, i) =>
        (request.isByDay ? getTablesByDay(informationSet) : tables)[i].map((byOrigin) =>
          listWindowForecasts(getWindow(informationSet), { target, transform: request.getTransform(target) }, byOrigin),
        ),
      );
    return {
      series: [],
      usesLaterObservations: true,
      description:
        `Forecasts read from "${dataset}"${scale === undefined || scale === 1 ? '' : `, multiplied by ${scale}`}, as ${[...measuresRead].join(' or ')}. ` +
        (request.isByDay
          ? 'Each day takes the latest publication by then; one dated by its quarter counts from the 15th of the second month. '
          : isPublished
            ? 'They are dated by publication: each origin takes the publication of the period in which its forecaster stands. '
            : '') +
        'Hindcast cannot check what their maker knew.',
      uncertainty: "the spread of the forecasts' own errors earlier in the window",
      cost: 1,
      getExternalInputs: (informationSet) => ({ warnings, forecasts: listForecasts(informationSet) }),
      fit(informationSet) {
        const window = getWindow(informationSet);
        const predictions = listForecasts(informationSet).map((byHorizon, i) =>
          byHorizon.map((own, h) => buildPrediction(findColumn(window, targets[i]).values, own, horizons[h])),
        );
        return { predictions, warnings };
      },
    };
  },
});
