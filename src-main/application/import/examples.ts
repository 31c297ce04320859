/** The bundled data and models, which a call names as `example:NAME`. examples/README.md gives their sources. */
import { readdirSync } from 'node:fs';
import { parse as parsePath } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Column } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { isFile, readUserFile } from '../../formats/disk.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Model } from '../../project/models.ts';
import { getFredTransform } from '../../series/transform.ts';
import { hasVintages } from '../../series/vintages.ts';
import { computeExampleDataset } from '../runs/computed-examples.ts';
import { readDatasetFromFile, readModelFromPath } from './files.ts';
import { getInstalledPath } from '../installation.ts';

export const examplePrefix = 'example:';

const extensions = { data: '.csv', models: '.mod' };
type ExampleKind = keyof typeof extensions;

/** `NAME-series.csv`, where there is one, describes the columns of `NAME.csv`. */
const descriptionSuffix = '-series';

const publicationLagNote =
  'These are revised data of October 2022. Their publication lags are model-estimated from general knowledge of release calendars, and have not been checked.';

function formatSimulationNote({ frame }: Dataset): string {
  return hasVintages(frame)
    ? 'These vintages are simulated: random revisions were laid around one real vintage. No agency published them, and they say nothing about real revisions.'
    : 'These data are simulated. No one observed or published them.';
}

/** Real data are sorted before simulated data, so that the example project lists them first. */
export function listExampleNames(kind: ExampleKind): string[] {
  const getSortRank = (name: string): number => Number(name.includes('simulated'));
  return readdirSync(getInstalledPath('examples', kind))
    .map((file) => parsePath(file))
    .filter(({ name, ext }) => ext === extensions[kind] && !name.endsWith(descriptionSuffix))
    .map(({ name }) => examplePrefix + name)
    .sort((a, b) => getSortRank(a) - getSortRank(b));
}

function getExamplePath(kind: ExampleKind, reference: string, suffix = ''): string {
  const known = listExampleNames(kind);
  if (known.includes(reference)) {
    return getInstalledPath('examples', kind, reference.slice(examplePrefix.length) + suffix + extensions[kind]);
  }
  throw new AnalysisError({
    code: 'no-such-example',
    message: `The bundled ${kind} do not include "${reference}".`,
    remedy: suggestName(reference, known),
  });
}

export async function loadExampleDataset(reference: string): Promise<Dataset> {
  const computed = await computeExampleDataset(reference, {
    loadDataset: loadExampleDataset,
    loadModel: loadExampleModel,
  });
  if (computed) return computed;
  const dataset = await readDatasetFromFile(readUserFile(getExamplePath('data', reference)));
  const descriptions = getExamplePath('data', reference, descriptionSuffix);
  if (!isFile(descriptions)) return dataset;
  const rows = parse<Record<string, string | undefined>>(readUserFile(descriptions).bytes, { columns: true });
  const columns = dataset.frame.columns.map((column): Column => {
    const row = rows.find(({ name }) => name === column.name) ?? {};
    const { description, unit, agency, tcode, group, release, publication_lag_days: lag } = row;
    const calendar = lag === undefined ? {} : { group, release, publicationLagDays: Number(lag) };
    return { ...column, description, unit, source: agency, transform: getFredTransform(Number(tcode)), ...calendar };
  });
  const notes = [
    ...(reference.includes('simulated') ? [formatSimulationNote(dataset)] : []),
    ...(columns.some(({ publicationLagDays }) => publicationLagDays !== undefined) ? [publicationLagNote] : []),
    ...dataset.notes,
  ];
  return { ...dataset, notes, frame: { ...dataset.frame, columns } };
}

export function loadExampleModel(reference: string): Promise<Model> {
  return readModelFromPath(getExamplePath('models', reference));
}
