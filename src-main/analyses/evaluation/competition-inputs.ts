import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { getCompetitionRecord, type CompetitionRecord } from '../competition-record.ts';

/** @throws {AnalysisError} Unless the data are a competition's output. */
export function requireCompetition(data: Frame): CompetitionRecord {
  const record = getCompetitionRecord(data);
  if (record) return record;
  throw new AnalysisError({
    code: 'not-a-competition',
    message:
      'The data are not the output of a competition, so they have no record of the models, windows and origins that this analysis requires.',
    remedy:
      'Give a competition\'s run:ID/forecasts as the only data. Forecasts from a file can enter one as the model "imported".',
  });
}

/** The index of `requested` in `items`, which are the competition's targets, horizons or model ids. */
export function findCompetitionIndex<Item extends string | number>(
  items: readonly Item[],
  requested: Item,
  option: string,
): number {
  if (items.includes(requested)) return items.indexOf(requested);
  throw new AnalysisError({
    code: 'not-in-competition',
    message: `Option "${option}" names ${JSON.stringify(requested)}, which is not in the competition.`,
    remedy:
      typeof requested === 'number' ? `Choose from ${items.join(', ')}.` : suggestName(requested, items.map(String)),
    place: { option },
  });
}
