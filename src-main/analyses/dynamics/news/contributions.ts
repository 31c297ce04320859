/** The sources of a change in a forecast or nowcast, as stacked bars and table rows, and the table of its releases. */
import type { Colour, Layer, Numbers } from '../../../contract/chart.ts';
import type { Table } from '../../../contract/result.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';

export interface Contribution {
  readonly label: string;
  /** A row for each period or day, and a column for each variable. */
  readonly values: Matrix;
  readonly colour: Colour;
}

interface ChangeSources {
  readonly news: readonly Omit<Contribution, 'colour'>[];
  readonly revisions: Matrix;
  readonly reestimation: Matrix;
  readonly change: Matrix;
}

/** Those that exceed rounding error in some row. */
export function listNonzeroContributions({ news, revisions, reestimation, change }: ChangeSources): Contribution[] {
  const parts: Contribution[] = [
    ...news.map((part, k) => ({ ...part, colour: k })),
    { label: 'Revisions', values: revisions, colour: 'muted' },
    { label: 'Re-estimation', values: reestimation, colour: news.length },
  ];
  return parts.filter(({ values }) => maxAbsoluteValue(values.data) > 1e-9 * maxAbsoluteValue(change.data));
}

export function buildContributionBars(x: Numbers, contributions: readonly Contribution[], variable: number): Layer[] {
  return contributions.map(({ label, values, colour }) => ({
    kind: 'bars',
    name: label,
    x,
    y: column(values, variable),
    colour,
    stacked: true,
  }));
}

/** The previous figure, each contribution and the current figure, with a column for each of the matrices' `rows`. */
export function buildChangeRows(
  change: { readonly noun: string; readonly before: Matrix; readonly after: Matrix },
  contributions: readonly Contribution[],
  { rows, variable }: { readonly rows: readonly number[]; readonly variable: number },
): Table['rows'] {
  const buildRow = (label: string, values: Matrix, bold: boolean): Table['rows'][number] => [
    label,
    ...rows.map((t) => ({ value: at(values, t, variable), bold })),
  ];
  return [
    buildRow(`Previous ${change.noun}`, change.before, true),
    ...contributions.map(({ label, values }) => buildRow(label, values, false)),
    buildRow(`Current ${change.noun}`, change.after, true),
  ];
}

export interface ReleaseRecord {
  readonly series: string;
  readonly period: string;
  readonly actual: number;
  readonly expected: number;
}

interface ReleaseImpacts extends ReleaseRecord {
  /** The effect of a unit surprise on the first variable. Give it for all releases or none. */
  readonly weight?: number;
  /** By variable. */
  readonly impacts: readonly number[];
}

/** A value that a condition fixed at zero is expected at about 1e-13, which a table would print in full. */
const dropRoundingError = (value: number): number => (Math.abs(value) < 1e-10 ? 0 : value);

const maxListedReleases = 30;

/**
 * The releases in the order of their effect on the first variable.
 * @param subject Completes "their effect on …".
 */
export function buildReleaseImpactTable(
  releases: readonly ReleaseImpacts[],
  variables: readonly string[],
  subject: string,
): Table {
  const listed = releases
    .toSorted((a, b) => Math.abs(b.impacts[0]) - Math.abs(a.impacts[0]))
    .slice(0, maxListedReleases);
  const which =
    listed.length < releases.length
      ? `The ${listed.length} of ${releases.length} with the largest`
      : 'In order of their';
  const hasWeights = releases.some(({ weight }) => weight !== undefined);
  const labels = ['Series', 'Period', 'Actual', 'Expected', 'Surprise', ...(hasWeights ? ['Weight'] : [])];
  return {
    id: 'release-impacts',
    title: `The new values, and their effect on ${subject}`,
    columns: [...labels, ...variables.map((name) => `Effect on ${name}`)].map((label) => ({ label })),
    rows: listed.map(({ series, period, actual, expected, weight, impacts }) => [
      series,
      period,
      actual,
      dropRoundingError(expected),
      dropRoundingError(actual - expected),
      ...(weight === undefined ? [] : [weight]),
      ...impacts,
    ]),
    note:
      `${which} effect on ${variables[0]}. A value is expected from the previous data, after their revision.` +
      (hasWeights ? ' The effect is the weight times the surprise, in the units of the transformed series.' : ''),
  };
}
