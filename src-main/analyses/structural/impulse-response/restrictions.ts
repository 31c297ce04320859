/** Translates the options of sign, zero and narrative restrictions, and rejects those that cannot hold together. */
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import {
  orderShocksByZeros,
  type ContributionRestriction,
  type ResponseRestriction,
  type RestrictionSet,
  type ShockSignRestriction,
} from '../../../econometrics/var/structural/restrictions.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { parsePeriodRange } from '../../../series/calendar.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import { findNameIndex } from '../series.ts';
import type { SignOptions } from './options.ts';

/** One entry of `restrictions` or `narrative`. */
interface RestrictionSource {
  readonly optionPath: string;
  readonly shock: string;
  /** Follows the shock's name: `raises FEDFUNDS on impact`. */
  readonly text: string;
}

export interface Restrictions {
  readonly shockNames: readonly string[];
  readonly sources: readonly RestrictionSource[];
  /** Its rows are those of the frame, until `locateResidualRows` is applied. */
  readonly set: RestrictionSet;
}

const signValues = { positive: 1, negative: -1, zero: 0 } as const;

export const formatSource = ({ shock, text }: RestrictionSource): string => `"${shock}" ${text}`;

function describeResponseRestriction({ series, sign, periods, start }: SignOptions['restrictions'][number]): string {
  const verb = { positive: 'raises', negative: 'lowers', zero: 'does not move' }[sign];
  if (start === 'long-run') return `${verb} ${series} in the long run`;
  if (periods > 1) return `${verb} ${series} at horizons ${start} to ${start + periods - 1}`;
  return `${verb} ${series} ${start === 0 ? 'on impact' : `at horizon ${start}`}`;
}

function describeNarrativeRestriction({ period, kind, series }: SignOptions['narrative'][number]): string {
  return `is ${kind === 'positive' || kind === 'negative' ? kind : `the ${kind} contributor to ${series}`} in ${period}`;
}

/** @throws {AnalysisError} If two restrictions with the same key have different values. */
function requireConsistency<Item extends { readonly source: number }>(
  items: readonly Item[],
  sources: readonly RestrictionSource[],
  getEntry: (item: Item) => [key: string, value: number],
): Item[] {
  const firstByKey = new Map<string, Item>();
  for (const item of items) {
    const [key, value] = getEntry(item);
    const earlier = firstByKey.get(key);
    if (!earlier) firstByKey.set(key, item);
    else if (getEntry(earlier)[1] !== value) {
      const [first, second] = [earlier, item].map(({ source }) => sources[source]);
      const message = `Two restrictions contradict each other: ${formatSource(first)}, and ${formatSource(second)}.`;
      throw createOptionError(
        second.optionPath,
        'contradictory-restrictions',
        message,
        'Remove or change one of them.',
      );
    }
  }
  return [...firstByKey.values()];
}

function requireIdentifiableShocks({ shockNames, set }: Restrictions, seriesCount: number): void {
  const optionPath = 'identification.restrictions';
  if (shockNames.length > seriesCount) {
    const message = `The restrictions name ${shockNames.length} shocks (${shockNames.join(', ')}), but the VAR has only ${seriesCount} series.`;
    throw createOptionError(optionPath, 'too-many-shocks', message, 'Check the spelling of the names, or add series.');
  }
  orderShocksByZeros(set).forEach(({ shock, zeros }, index) => {
    const maxZeros = seriesCount - 1 - index;
    if (zeros.length > maxZeros) {
      const reason = index === 0 ? '' : `, after ${formatCount(index, 'other shock')} with as many or more`;
      const message = `The shock "${shockNames[shock]}" has ${formatCount(zeros.length, 'zero restriction')}, counting each period. With ${seriesCount} series it can have at most ${maxZeros}${reason}.`;
      throw createOptionError(optionPath, 'too-many-zero-restrictions', message, 'Remove zeros, or add series.');
    }
    if (![...set.responses, ...set.shockSigns].some((each) => each.shock === shock && each.sign !== 0)) {
      const message = `No restriction gives the shock "${shockNames[shock]}" a sign, so it cannot be told from its negative.`;
      throw createInvalidOptionError(optionPath, message, 'Add a "positive" or "negative" restriction for it.');
    }
  });
}

export function readRestrictions(options: SignOptions, names: readonly string[], frame: Frame): Restrictions {
  const { name, restrictions, narrative } = options;
  const sources = [
    ...restrictions.map((each, i) => ({
      optionPath: `identification.restrictions.${i}`,
      shock: each.shock ?? name,
      text: describeResponseRestriction(each),
    })),
    ...narrative.map((each, i) => ({
      optionPath: `identification.narrative.${i}`,
      shock: each.shock ?? name,
      text: describeNarrativeRestriction(each),
    })),
  ];
  const shockNames = sources.length === 0 ? [name] : [...new Set(sources.map(({ shock }) => shock))];
  const findSeries = (series: string, source: number): number =>
    findNameIndex(series, `${sources[source].optionPath}.series`, names, 'model.series');

  const responses = restrictions.flatMap(({ series, sign, periods, start }, source): ResponseRestriction[] => {
    const shock = shockNames.indexOf(sources[source].shock);
    const horizons = start === 'long-run' ? [Infinity] : range(start, start + periods - 1);
    return horizons.map((horizon) => ({
      source,
      shock,
      series: findSeries(series, source),
      horizon,
      sign: signValues[sign],
    }));
  });
  const shockSigns: ShockSignRestriction[] = [];
  const contributions: ContributionRestriction[] = [];
  narrative.forEach(({ period, kind, series }, i) => {
    const source = restrictions.length + i;
    const { optionPath } = sources[source];
    const shock = shockNames.indexOf(sources[source].shock);
    const { first, last } = parsePeriodRange(period, frame.frequency, `${optionPath}.period`);
    const [firstRow, lastRow] = [first, last].map((each) => frame.periods.indexOf(each));
    if (firstRow < 0 || lastRow < 0) {
      const message = `The narrative restriction in ${period} lies outside the sample, ${formatFrameSpan(frame)}.`;
      throw createInvalidOptionError(`${optionPath}.period`, message, 'Remove it, or extend the sample.');
    }
    if (kind === 'positive' || kind === 'negative')
      shockSigns.push(...range(firstRow, lastRow).map((row) => ({ source, shock, row, sign: signValues[kind] })));
    else if (series === undefined) {
      const message = `The narrative restriction in ${period} has kind="${kind}", which requires series.`;
      throw createInvalidOptionError(
        `${optionPath}.series`,
        message,
        'Name the series whose change the shock explains.',
      );
    } else contributions.push({ source, shock, kind, series: findSeries(series, source), firstRow, lastRow });
  });
  requireConsistency(contributions, sources, (each) => [`${each.series} ${each.firstRow} ${each.lastRow}`, each.shock]);
  const set = {
    shockCount: shockNames.length,
    sourceCount: sources.length,
    responses: requireConsistency(responses, sources, (each) => [
      `${each.shock} ${each.series} ${each.horizon}`,
      each.sign,
    ]),
    shockSigns: requireConsistency(shockSigns, sources, (each) => [`${each.shock} ${each.row}`, each.sign]),
    contributions,
  };
  requireIdentifiableShocks({ shockNames, sources, set }, names.length);
  return { shockNames, sources, set };
}

/**
 * The set with rows of the residuals in place of the frame's.
 * @param rows The frame's row for each row of the residuals.
 */
export function locateResidualRows(
  { set, sources }: Restrictions,
  frame: Frame,
  rows: readonly number[],
): RestrictionSet {
  const locateRow = (row: number, source: number): number => {
    if (rows.includes(row)) return rows.indexOf(row);
    const [date, start] = [row, rows[0]].map((each) => formatPeriod(frame.periods[each], frame.frequency));
    const message = `The VAR has no residual in ${date}, where ${formatSource(sources[source])}: a value or a lag is missing. The residuals start in ${start}.`;
    throw createInvalidOptionError(`${sources[source].optionPath}.period`, message, 'Remove it, or extend the sample.');
  };
  return {
    ...set,
    shockSigns: set.shockSigns.map((each) => ({ ...each, row: locateRow(each.row, each.source) })),
    contributions: set.contributions.map((each) => {
      const located = range(each.firstRow, each.lastRow).map((row) => locateRow(row, each.source));
      return { ...each, firstRow: located[0], lastRow: located[located.length - 1] };
    }),
  };
}

/** Two shocks can be swapped unless, for each choice of their signs, some restriction of one excludes the other. */
export function listOverlapWarnings({ shockNames, set }: Restrictions): Warning[] {
  const signs = shockNames.map(
    (_, shock) =>
      new Map<string, number>([
        ...set.responses.flatMap((each) =>
          each.shock === shock ? [[`${each.series} ${each.horizon}`, each.sign] as const] : [],
        ),
        ...set.shockSigns.flatMap((each) => (each.shock === shock ? [[`${each.row}`, each.sign] as const] : [])),
      ]),
  );
  const isDistinct = (a: number, b: number): boolean =>
    set.contributions.some(({ shock }) => shock === a || shock === b) ||
    [1, -1].every((orientation) =>
      [...signs[a]].some(([key, sign]) => (signs[b].get(key) ?? orientation * sign) !== orientation * sign),
    );
  return shockNames.flatMap((name, a) =>
    shockNames.slice(0, a).flatMap((other, b) => {
      const message = `The restrictions do not tell "${other}" from "${name}": one shock could meet those of both, up to its sign. Their responses are mixtures of the two.`;
      return isDistinct(a, b) ? [] : [{ code: 'indistinct-shocks', message }];
    }),
  );
}
