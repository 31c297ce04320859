/**
 * Input reading shared by `var-forecast-tests`, `nested-models-test` and `real-time-accuracy`: from a competition's
 * output, or from series and model options.
 */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatList } from '../../presentation/text.ts';
import {
  findCommonRows,
  formatRowPeriod,
  requireVariation,
  findRowAtOrAfter,
  selectColumns,
  sliceFrame,
  type Sample,
} from '../../series/frame.ts';
import { prepareOneSidedSeries, type Preparation } from '../../series/transform.ts';
import type { CompetitionRecord } from '../competition-record.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import { choice, option, period } from '../../contract/options.ts';
import { requireCompetition } from './competition-inputs.ts';
import { readForecastSet, type ForecastSet } from './forecast-set.ts';

export const nestedSampleOptions = {
  from: option(
    period.optional(),
    'First period',
    'The first period used. For forecasts already made, it is the first date forecast.',
  ),
  to: option(
    period.optional(),
    'Last period',
    'The last period used. For forecasts already made, it is the last date forecast.',
  ),
};

export function createWindowOption<const Labels extends { expanding: string }>(
  schemes: Labels,
): z.ZodType<{ scheme: keyof Labels & string; length: number }> {
  const window = z.strictObject({
    scheme: option(
      choice(schemes).default('expanding' as never),
      'Scheme',
      'How the estimation sample moves with the origin.',
    ),
    length: option(z.int().min(2).default(80), 'Length', 'Periods in the (first) window, lags included.'),
  });
  const fallback = { scheme: 'expanding', length: 80 };
  return option(window.default(fallback as never), 'Window', 'The data that the models see at an origin.') as never;
}

/**
 * @throws {AnalysisError} If an option in `shape` differs from its default. Call it when `forecasts` determines the
 * models.
 */
export function requireDefaultModelOptions(options: Readonly<Record<string, unknown>>, shape: z.ZodRawShape): void {
  const defaults: Record<string, unknown> = z.object(shape).parse({});
  for (const name of Object.keys(shape)) {
    if (JSON.stringify(options[name]) === JSON.stringify(defaults[name])) continue;
    throw createInvalidOptionError(
      name,
      `Option "${name}" specifies models to estimate, so it cannot be combined with "forecasts", which names existing forecasts.`,
      `Remove "${name}" or "forecasts".`,
    );
  }
}

export function createModelsNotCoveredError(unmetPrecondition: string, remedy: string): AnalysisError {
  const message = `This test cannot re-estimate the models in "forecasts": ${unmetPrecondition}.`;
  return new AnalysisError({ code: 'models-not-covered', message, remedy, place: { option: 'forecasts' } });
}

export function createNotNestedError(message: string, name: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'not-nested', message, remedy, place: { option: name } });
}

export interface SelectedModels {
  readonly record: CompetitionRecord;
  readonly set: ForecastSet;
  /** In the order of `forecasts`. */
  readonly models: CompetitionRecord['models'];
}

export interface ModelSelectionOptions extends Sample {
  readonly actual?: string;
  readonly forecasts?: readonly string[];
  readonly horizon?: number;
}

/** The competition's models that the options name. */
export function readSelectedModels(
  data: Frame,
  { actual, forecasts, horizon, from, to }: ModelSelectionOptions,
): SelectedModels {
  const record = requireCompetition(data);
  const modelIdList = formatList(record.models.map(({ id }) => id));
  if (!forecasts)
    throw createInvalidOptionError(
      'forecasts',
      `Option "forecasts" is required when the data are a competition's output.`,
      `Choose from ${modelIdList}, the benchmark first.`,
    );
  const set = readForecastSet(data, {
    actual: actual ?? record.targets[0],
    forecasts,
    horizon,
    from,
    to,
    datedBy: 'outturn',
  });
  const models = set.forecasts.map(({ name, model }) => {
    if (model === undefined)
      throw createModelsNotCoveredError(
        `${name} is not one of the competition's models`,
        `Choose from ${modelIdList}.`,
      );
    return record.models[model];
  });
  return { record, set, models };
}

function requireComplete(frame: Frame, remedy: string): Frame {
  for (const { name, values } of frame.columns) {
    const row = values.findIndex(Number.isNaN);
    if (row < 0) continue;
    const message = `"${name}" is missing in ${formatRowPeriod(frame, row)}, and this test needs series without gaps.`;
    throw new AnalysisError({ code: 'missing-values', message, remedy });
  }
  return frame;
}

/** The series as the competition's models saw them, from the start of the first window to the last outturn. */
export function readCompetitionSample(
  { record, set }: SelectedModels,
  names: readonly string[],
): { frame: Frame; firstWindow: number } {
  const [first, last] = [set.periods[0], set.periods[set.periods.length - 1]].map((date) =>
    findRowAtOrAfter(record.frame, date),
  );
  const afterOrigin = first - set.horizon + 1;
  const start = record.window.scheme === 'rolling' ? afterOrigin - record.window.length : 0;
  const frame = sliceFrame(selectColumns(record.frame, names), start, last + 1);
  requireComplete(frame, 'Run the competition on a sample in which all its series are observed, or use clark-west.');
  if (set.periods.length <= last - first)
    throw createModelsNotCoveredError(
      'some periods inside the sample were excluded, or a model failed there',
      'Choose consecutive scored dates with "from" and "to", or use clark-west or diebold-mariano.',
    );
  return { frame, firstWindow: afterOrigin - start };
}

/** The series transformed, over the periods in which all are observed. */
export function readCompleteSample(data: Frame, names: readonly string[], preparation: Preparation): Frame {
  const prepared = prepareOneSidedSeries(data, names, preparation);
  const { start, end } = findCommonRows(prepared, names);
  const frame = requireComplete(
    sliceFrame(prepared, start, end),
    'Choose a sample before or after the gap, or leave the series out.',
  );
  for (const name of names) requireVariation(frame, name);
  return frame;
}

/** @throws {AnalysisError} If the first window leaves no more observations than coefficients. */
export function requireWindow(observations: number, coefficients: number): void {
  if (observations > coefficients) return;
  throw new AnalysisError({
    code: 'too-few-observations',
    message: `A regression with ${coefficients} coefficients has only ${Math.max(0, observations)} observations in the first window; it requires at least ${coefficients + 1}.`,
    remedy: 'Use a longer window, or fewer lags and series.',
    place: { option: 'window.length' },
  });
}
