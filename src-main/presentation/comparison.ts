/** Two runs side by side, for the window and the terminal. */
import type { OptionSchema } from '../contract/catalogue.ts';
import type { Chart } from '../contract/chart.ts';
import type { Provenance, Result, Section, Table } from '../contract/result.ts';
import { missingMark } from './numbers.ts';
import { applySharedScale } from './shared-scale.ts';
import { buildDifferenceTable } from './table-differences.ts';
import { describeUnitDifference } from './unit-differences.ts';

interface Pair<T> {
  readonly left?: T;
  readonly right?: T;
}

export interface TablePair extends Pair<Table> {
  /** Whether both have it, with the same headings and cells. */
  readonly same: boolean;
  readonly difference?: Table;
  /** Why there is no `difference`, if their units differ. */
  readonly unitWarning?: string;
}

interface SectionPair {
  readonly title: string;
  readonly tables: readonly TablePair[];
  readonly charts: readonly Pair<Chart>[];
}

export interface RunComparison {
  /** The analysis, inputs, options, seed and version, where they differ. */
  readonly settings: Table;
  readonly sections: readonly SectionPair[];
}

export interface ComparedRun {
  readonly id: number;
  readonly result: Result;
  /** Of its analysis's options, for their titles. */
  readonly schema?: OptionSchema;
}

/** Pairs items by each key in turn. A key pairs two items only if it is unique on both sides. */
function pairItems<T>(
  left: readonly T[],
  right: readonly T[],
  keys: readonly ((item: T, index: number) => string)[],
): Pair<T>[] {
  const partners = new Map<T, T>();
  for (const key of keys) {
    const taken = new Set([...partners].flat());
    const [lefts, rights] = [left, right].map((items) =>
      Map.groupBy(
        items.filter((item) => !taken.has(item)),
        key,
      ),
    );
    for (const [name, [one, ...more]] of lefts) {
      const others = rights.get(name);
      if (more.length === 0 && others?.length === 1) partners.set(one, others[0]);
    }
  }
  const paired = new Set(partners.values());
  return [
    ...left.map((item) => ({ left: item, right: partners.get(item) })),
    ...right.flatMap((item) => (paired.has(item) ? [] : [{ right: item }])),
  ];
}

/** Removes dates, which change between forecast rounds. Other numbers, such as a horizon, identify a section. */
const removeTitleDates = ({ title }: { title: string }): string =>
  title.replace(/\b(1[89]|20)\d\d(Q\d|(-\d\d){1,2})?\b/g, '');
const getTitle = ({ title }: { title: string }): string => title;
const getId = ({ id }: { id: string }): string => id;

function flattenOption(value: unknown, path: string): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  if (!Array.isArray(value))
    return Object.entries(value).flatMap(([key, part]) => flattenOption(part, `${path}: ${key}`));
  if (value.every((item) => typeof item !== 'object')) return [[path, value.join(', ')]];
  return value.flatMap((item, i) => flattenOption(item, `${path} ${i + 1}`));
}

function listSettings({ result: { title, provenance }, schema }: ComparedRun): Map<string, string> {
  const { data, models, options, seed, version } = provenance;
  const formatInputs = (list: typeof data): string =>
    list.map(({ name, hash }) => `${name} (${hash.slice(0, 8)})`).join(', ');
  const getOptionTitle = (key: string): string => schema?.properties?.[key]?.title ?? key;
  return new Map([
    ['Analysis', title],
    ['Data used', formatInputs(data)],
    ['Model files used', formatInputs(models)],
    ...Object.entries(options).flatMap(([key, value]) => flattenOption(value, getOptionTitle(key))),
    ['Seed', String(seed)],
    ['Version of Hindcast', version],
  ]);
}

function buildSettingsTable(left: ComparedRun, right: ComparedRun): Table {
  const [before, after] = [left, right].map(listSettings);
  return {
    id: 'settings-differences',
    title: 'Inputs and options that differ',
    columns: ['Setting', `Run ${left.id}`, `Run ${right.id}`].map((label) => ({ label })),
    rows: [...new Set([...before.keys(), ...after.keys()])]
      .map((name) => [name, before.get(name) || missingMark, after.get(name) || missingMark])
      .filter(([, leftValue, rightValue]) => leftValue !== rightValue),
    note: 'After the name of a dataset or model file stands the start of the SHA-256 of what the run saw.',
  };
}

function listSectionItems<T>(section: Section | undefined, kind: 'table' | 'chart', all: readonly T[]): T[] {
  return (section?.items ?? []).flatMap((item) => (item.kind === kind ? [all[item.index]] : []));
}

/** Charts that were paired only by position may have different units, and then keep their own scales. */
function alignChartScales({ left, right }: Pair<Chart>, provenances: readonly Provenance[]): Pair<Chart> {
  const getSubject = ({ title, subtitle }: Chart): string => removeTitleDates({ title: subtitle ?? title });
  const isAlike =
    left && right && (getSubject(left) === getSubject(right) || removeTitleDates(left) === removeTitleDates(right));
  return isAlike && !describeUnitDifference([left, right], provenances)
    ? applySharedScale(left, right)
    : { left, right };
}

export function compareRuns(left: ComparedRun, right: ComparedRun): RunComparison {
  const names = [`run ${left.id}`, `run ${right.id}`] as const;
  const serializeTable = ({ columns, rows }: Table): string => JSON.stringify([columns, rows]);
  const provenances = [left.result.provenance, right.result.provenance];
  const compareTables = ({ left: leftValue, right: rightValue }: Pair<Table>): TablePair => {
    const same =
      leftValue !== undefined && rightValue !== undefined && serializeTable(leftValue) === serializeTable(rightValue);
    const units = leftValue && rightValue && !same && describeUnitDifference([leftValue, rightValue], provenances);
    if (units)
      return {
        left: leftValue,
        right: rightValue,
        same,
        unitWarning: `Not subtracted, because the units differ: ${units}.`,
      };
    return {
      left: leftValue,
      right: rightValue,
      same,
      difference: leftValue && rightValue && !same ? buildDifferenceTable(leftValue, rightValue, names) : undefined,
    };
  };
  const getFirstItemId = (section: Section): string => {
    const { result } = left.result.sections.includes(section) ? left : right;
    return section.items.map(({ kind, index }) => result[`${kind}s`][index].id)[0] ?? section.title;
  };
  const sections = pairItems(left.result.sections, right.result.sections, [
    getTitle,
    removeTitleDates,
    getFirstItemId,
  ]).map((pair) => {
    const listBothSides = <T>(kind: 'table' | 'chart', all: (result: Result) => readonly T[]): [T[], T[]] => [
      listSectionItems(pair.left, kind, all(left.result)),
      listSectionItems(pair.right, kind, all(right.result)),
    ];
    // Charts with different ids, such as those of two models, still pair off. Tables do not: they get subtracted.
    const chartKeys = [
      getId,
      (chart: Chart) => removeTitleDates({ title: chart.subtitle ?? chart.title }),
      (_: Chart, index: number) => String(index),
    ];
    return {
      title: ((pair.right ?? pair.left) as Section).title,
      tables: pairItems(...listBothSides('table', ({ tables }) => tables), [getId]).map(compareTables),
      charts: pairItems(...listBothSides('chart', ({ charts }) => charts), chartKeys).map((charts) =>
        alignChartScales(charts, provenances),
      ),
    };
  });
  return { settings: buildSettingsTable(left, right), sections };
}
