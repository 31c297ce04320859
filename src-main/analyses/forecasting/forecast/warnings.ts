import type { Warning } from '../../../contract/result.ts';
import { formatList } from '../../../presentation/text.ts';
import { findColumn, formatRowPeriod, findRowAtOrAfter } from '../../../series/frame.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { maxRowsAfterOrigin } from '../information-set.ts';
import { listExtremePeriodWarnings } from '../period-warnings.ts';
import { listMeasurePaths, type Outlook } from './outlook.ts';

/** The models that forecast a target, but not its headline measure. */
function listMeasureWarnings(outlook: Outlook, target: number): Warning[] {
  const { setup, outputs, headlineMeasures } = outlook;
  const shown = listMeasurePaths(outlook, target, headlineMeasures[target]).map(({ model }) => model);
  const absent = setup.models.filter(
    (_, model) =>
      !shown.includes(model) &&
      setup.horizons.some((horizon) => Number.isFinite(outputs[model]?.predictions[target][horizon - 1].point)),
  );
  return warnIf(
    absent.length > 0,
    'measure-undefined',
    `The measure "${headlineMeasures[target]}" of ${setup.targets[target].name} is not shown for ${formatList(
      absent.map(({ label }) => label),
      5,
    )}. It needs every period that it spans to be observed or forecast, and a growth rate needs levels that stay above zero.`,
  );
}

export function listForecastWarnings(outlook: Outlook): Warning[] {
  const { setup, end } = outlook;
  const { frame, source, targets, steps, lastPeriod } = setup;
  const origin = formatRowPeriod(frame, end - 1);
  const early = targets.filter(({ values }) => values.subarray(end).some(Number.isFinite)).map(({ name }) => name);
  const firstUnseen =
    findRowAtOrAfter(source.data, frame.periods[end - 1]) + 1 + Math.max(maxRowsAfterOrigin, steps.length);
  const unseen = frame.columns
    .map(({ name }) => findColumn(source.data, name))
    .filter(({ values }) =>
      values.subarray(firstUnseen, findRowAtOrAfter(source.data, lastPeriod + 1)).some(Number.isFinite),
    );
  const endsEarly = frame.periods[frame.periods.length - 1] < source.data.periods[source.data.periods.length - 1];
  return [
    ...warnIf(
      early.length > 0,
      'ragged-targets',
      `Horizons count from ${origin}, the last period with every target. Later values of ${formatList(early, 5)} are observed, and are shown in place of forecasts.`,
    ),
    ...warnIf(
      unseen.length > 0,
      'later-observations-unused',
      `A target ends in ${origin}, long before ${formatList(
        unseen.map(({ name }) => name),
        5,
      )}. Values from ${formatRowPeriod(source.data, Math.min(firstUnseen, source.data.periods.length - 1))} on are not used.`,
    ),
    ...warnIf(
      endsEarly && frame.columns.some(({ name }) => findColumn(source.data, name).vintages),
      'revised-data',
      'These are the latest vintage cut short, not the data as they stood then. For those, save a view as of that date, or run a competition.',
    ),
    ...targets.flatMap((_, target) => listMeasureWarnings(outlook, target)),
    ...listExtremePeriodWarnings(setup, outlook.extremePeriods),
  ];
}
