/** The options and checks that both analyses apply to the responding series. */
import { z } from 'zod';
import { transformTitles, type Frame, type Transform } from '../../contract/data.ts';
import { distinct, numericColumnName, option } from '../../contract/options.ts';
import { isRegular, periodsPerYear } from '../../contract/periods.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Cumulation } from '../../econometrics/var/structural/responses.ts';
import { findColumn } from '../../series/frame.ts';
import { resolveTransform, type Preparation } from '../../series/transform.ts';
import type { NamedItem } from '../dynamics/context.ts';
import { createInvalidOptionError } from '../option-errors.ts';

export const responseOptions = {
  periods: option(
    z.int().min(1).max(400).default(21),
    'Periods',
    'The length of each response, counting the period of the shock.',
  ),
  cumulate: option(
    distinct(numericColumnName).default([]),
    'Cumulate',
    'The series whose responses are summed over the periods, so that a growth rate gives the response of its level. An annualised rate is first divided by the number of periods in a year.',
  ),
};

export interface ResponseSeries {
  /** As they are modelled. */
  readonly modelled: readonly NamedItem[];
  /** With the units of their responses. */
  readonly responding: readonly NamedItem[];
  readonly cumulations: readonly Cumulation[];
}

/** @throws {AnalysisError} If `name`, the value of `optionPath`, is not among the `names` that `listOption` holds. */
export function findNameIndex(name: string, optionPath: string, names: readonly string[], listOption: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const message = `${optionPath} names "${name}", which is not in ${listOption}.`;
  throw createInvalidOptionError(optionPath, message, suggestName(name, names));
}

/** @param data Before its transformations. */
export function describeResponseSeries(
  data: Frame,
  { names, listOption }: { readonly names: readonly string[]; readonly listOption: string },
  options: Preparation & { readonly cumulate: readonly string[] },
): ResponseSeries {
  const { frequency } = data;
  const columns = names.map((name) => findColumn(data, name));
  const transforms = columns.map((column) => resolveTransform(column, options));
  const ownUnits = columns.map(({ unit }) => unit || 'its own units');
  const modelled = columns.map(({ name, description }, i) => ({
    name,
    label: description || name,
    unit: transforms[i] === 'level' ? ownUnits[i] : transformTitles[transforms[i]].replace(/ \(.*\)$/, ''),
  }));
  const getCumulatedUnit = (i: number): string => {
    const units: Partial<Record<Transform, string>> = {
      annualised: 'Level, per cent',
      'log-diff': 'Level, per cent',
      dlog: transformTitles.log,
      diff: `Level, ${ownUnits[i]}`,
    };
    return units[transforms[i]] ?? `Cumulated, ${modelled[i].unit}`;
  };
  return {
    modelled,
    responding: modelled.map((item, i) =>
      options.cumulate.includes(item.name) ? { ...item, unit: getCumulatedUnit(i) } : item,
    ),
    cumulations: options.cumulate.map((name) => {
      const series = findNameIndex(name, 'cumulate', names, listOption);
      const isAnnualised = transforms[series] === 'annualised' && isRegular(frequency);
      return { series, scale: isAnnualised ? 1 / periodsPerYear[frequency] : 1 };
    }),
  };
}
