/** The datasets that an analysis can take: the project's own, and the outputs of its runs. */
import type { DatasetSummary } from '../../src-main/contract/project.ts';
import { formatPeriod } from '../../src-main/contract/periods.ts';
import { formatCount } from '../../src-main/presentation/text.ts';
import { call } from '../bridge.ts';
import type { Choice } from '../components/choices.ts';
import { app } from './app.svelte.ts';

export type DataOutline = Pick<DatasetSummary, 'name' | 'frequency' | 'first' | 'last' | 'columns' | 'categorical'> & {
  /** The models of the competition that made it. */
  readonly models?: readonly Choice[];
};

/** `113 series · quarterly · 1959Q1 to 2022Q2`. */
export function describeData({ columns, frequency, first, last }: DataOutline): string {
  if (frequency === 'undated')
    return `${formatCount(columns.length, 'column')} · ${formatCount(last - first + 1, 'row')}`;
  const span = `${formatPeriod(first, frequency)} to ${formatPeriod(last, frequency)}`;
  return `${formatCount(columns.length, 'series', 'series')} · ${frequency} · ${span}`;
}

export function listDatasetChoices(): Choice[] {
  const { datasets = [], runs = [] } = app.project ?? {};
  return [
    ...datasets.map((dataset) => ({ value: dataset.name, detail: describeData(dataset) })),
    ...runs.flatMap(({ id, name, outputs }) =>
      outputs.map((output) => ({ value: `run:${id}/${output}`, detail: `Made by ${name}` })),
    ),
  ];
}

/** The part of a competition's record that a form needs. */
interface CompetitionModels {
  readonly kind: string;
  readonly models: readonly { readonly id: string; readonly label: string }[];
}

async function readOutline(name: string): Promise<DataOutline> {
  const { frequency, periods, columns, record } = await call('dataset.read', { name, endsOnly: true, maxLevels: 0 });
  const categorical = columns.filter((column) => column.levels).map((column) => column.name);
  const models = (record?.kind === 'competition' ? (record as CompetitionModels) : undefined)?.models.map(
    ({ id, label }) => ({
      value: id,
      detail: label,
    }),
  );
  return { name, frequency, first: periods[0], last: periods[periods.length - 1], columns, categorical, models };
}

/** A dataset's summary will do, unless its columns are named as a competition's, whose models only the frame has. */
async function getOutline(name: string): Promise<DataOutline> {
  const summary = app.findDataset(name);
  return summary && !summary.columns.some((column) => / h\d+$/.test(column.name)) ? summary : readOutline(name);
}

/** Leaves out a name that cannot be read: starting the run says why. */
export async function readDataOutlines(names: readonly string[]): Promise<DataOutline[]> {
  const settled = await Promise.allSettled(names.map(getOutline));
  return settled.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
}
