/** What a competition says about the vintages that its models saw and were scored against. */
import type { Warning } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { hasPseudoVintages } from '../../../series/formulas/derive.ts';
import { isTwoSided, resolveTransform } from '../../../series/transform.ts';
import { findColumn, formatRowPeriod, selectColumns } from '../../../series/frame.ts';
import {
  findVintageInForce,
  listVintageColumns,
  formatVintageDate,
  type VintageColumn,
} from '../../../series/vintage-calendar.ts';
import { formatCalendarBasis, listPseudoRealTimeWarnings } from '../../pseudo-real-time.ts';
import { listVisibleSeries } from '../mixed-setup.ts';
import { isOrigin } from '../../real-time.ts';
import type { CompetitionDesign } from './inputs.ts';

/** Of the series that the models saw, those with vintages. Targets come first. */
function listSeriesWithVintages({ setup }: CompetitionDesign): VintageColumn[] {
  return listVintageColumns(
    selectColumns(
      setup.source.data,
      setup.frame.columns.map(({ name }) => name),
    ),
  );
}

/** The series that a two-sided transformation filters again in each window. */
export function listRefilteredNames({ setup: { frame, source } }: CompetitionDesign): string[] {
  return frame.columns.flatMap(({ name }) =>
    isTwoSided(resolveTransform(findColumn(source.data, name), source)) ? [name] : [],
  );
}

function formatFilterNote(design: CompetitionDesign): string {
  const { frame, source, targets, days } = design.setup;
  const derived = frame.columns.filter(({ name }) => days && hasPseudoVintages(findColumn(source.data, name)));
  const names = [...new Set([...listRefilteredNames(design), ...derived.map(({ name }) => name)])];
  if (names.length === 0) return '';
  const outturn = targets.some(({ name }) => names.includes(name))
    ? ` A filtered target's outturn is the estimate from ${design.options.outturnRelease === 'latest' ? 'the whole sample' : "that release's vintage"}.`
    : '';
  return ` ${formatList(names, 6)} ${names.length > 1 ? 'were' : 'was'} filtered again at each origin, without later data.${outturn}`;
}

function formatOutturnRelease({ options: { outturnRelease } }: CompetitionDesign): string {
  if (outturnRelease === 'latest') return 'the latest vintage';
  return outturnRelease === 1 ? 'the first release' : `release ${outturnRelease}`;
}

export function describeOutturns(design: CompetitionDesign, target: number): string {
  const { source, targets } = design.setup;
  return `outturns, as in ${findColumn(source.data, targets[target].name).vintages ? formatOutturnRelease(design) : 'the dataset'}`;
}

export function describeDataVintage(design: CompetitionDesign): string {
  const { mixed, targets, models } = design.setup;
  if (mixed) return formatCalendarBasis(listVisibleSeries(mixed, targets, models));
  if (design.setup.days && listSeriesWithVintages(design).every(hasPseudoVintages))
    return 'Revised data, cut at each origin';
  return design.setup.days
    ? 'In real time: each origin saw its own vintage'
    : `Revised data${listSeriesWithVintages(design).length > 0 ? ', not in real time' : ''}: every origin saw the latest vintage`;
}

/** A sentence with a space before it. */
export function formatVintageNote(design: CompetitionDesign): string {
  const outturn =
    listSeriesWithVintages(design).length > 0 ? `, and the outturn is ${formatOutturnRelease(design)}` : '';
  return ` ${describeDataVintage(design)}${outturn}.${formatFilterNote(design)}`;
}

export function listCompetitionVintageWarnings({ setup, origins }: CompetitionDesign): Warning[] {
  const { mixed, targets, models } = setup;
  const warnings = mixed ? listPseudoRealTimeWarnings(listVisibleSeries(mixed, targets, models)) : [];
  if (!setup.days) return warnings;
  const namesWithoutVintages = setup.frame.columns
    .map(({ name }) => findColumn(setup.source.data, name))
    .flatMap((column) => (column.vintages && !hasPseudoVintages(column) ? [] : [column.name]));
  if (!mixed && namesWithoutVintages.length > 0) {
    warnings.push({
      code: 'revised-data',
      message: `There are no vintages of ${formatList(namesWithoutVintages, 8)}, so the models saw today's revised data, cut at each origin. That is real time only for a series that is never revised and is published promptly.`,
    });
  }
  const skipped = origins.filter((row) => !isOrigin(setup, row)).map((row) => formatRowPeriod(setup.frame, row));
  if (skipped.length > 0) {
    warnings.push({
      code: 'no-vintage-at-origin',
      message: `No forecast was made from ${formatCount(skipped.length, 'period')} in which no vintage of the targets ends: ${formatList(skipped, 5)}.`,
    });
  }
  return warnings;
}

/** The vintage fields of `values`; empty if the data have no vintages. `vintage` is that of the first series that has any. */
export function buildCompetitionVintageValues(design: CompetitionDesign): object {
  const vintages = listSeriesWithVintages(design).at(0)?.vintages;
  if (!vintages) return {};
  const { setup, origins, options } = design;
  return {
    realTime: setup.days !== undefined,
    outturnRelease: options.outturnRelease,
    vintages: origins.flatMap((row) => {
      const vintageInForce = isOrigin(setup, row)
        ? findVintageInForce(vintages, setup.days?.[row] ?? Infinity)
        : undefined;
      return vintageInForce
        ? [{ origin: formatRowPeriod(setup.frame, row), vintage: formatVintageDate(vintages, vintageInForce.vintage) }]
        : [];
    }),
  };
}
