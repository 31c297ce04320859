/** One version of a dataset or model as a file that reads back bit for bit, with its transformations and vintages. */
import type { Frame, ModelSource, NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { DatasetSummary, ModelSummary } from '../../contract/project.ts';
import { fromExactJson, toExactJson } from '../../formats/exact-json.ts';
import type { Dataset } from '../../project/datasets.ts';
import { hashFrame, hashModel } from '../../project/hashes.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { storedFrameSchema, storedModelSchema, stringListSchema } from '../../project/stored-schemas.ts';

export const exactFileExtension = '.hindcast.json';

interface Contents {
  readonly format: 1;
  readonly name: string;
  readonly hash: string;
  readonly notes?: readonly string[];
  readonly frame?: Frame;
  readonly source?: ModelSource;
}

export function isExactFile(path: string): boolean {
  return path.toLowerCase().endsWith(exactFileExtension);
}

export function serializeExactFile(input: Dataset | Model): string {
  const payload =
    'frame' in input
      ? { hash: hashFrame(input.frame), notes: input.notes, frame: input.frame }
      : { hash: hashModel(input.source), source: input.source };
  return toExactJson({ format: 1, name: input.name, ...payload } satisfies Contents);
}

function readExactFile({ name: file, bytes }: NamedBytes): Dataset | Model {
  try {
    const { format, name, hash, notes, frame, source } = fromExactJson(new TextDecoder().decode(bytes)) as Contents;
    const isSupported = format === 1 && typeof name === 'string';
    if (isSupported && frame && storedFrameSchema.parse(frame) && hashFrame(frame) === hash)
      return { name, frame, notes: stringListSchema.parse(notes) };
    if (isSupported && source && storedModelSchema.parse(source) && hashModel(source) === hash) return { name, source };
  } catch {
    // Every parse error is reported as `altered-file` below.
  }
  throw new AnalysisError({
    code: 'altered-file',
    message: 'The file has an unsupported format, or its contents do not match its hash.',
    remedy:
      'Export the script again. To use other numbers or equations, import a data file or a .mod file in its place.',
    place: { file },
  });
}

/** Saves the file unchanged as the next version of its name. Nothing is inherited from the previous version. */
export function importExactFile(
  { datasets, models }: Project,
  file: NamedBytes,
  requestedName?: string,
): DatasetSummary | ModelSummary {
  const input = readExactFile(file);
  const name = requestedName ?? input.name;
  if ('frame' in input) return datasets.getSummary(datasets.save({ ...input, name }));
  models.save({ ...input, name });
  return models.getSummary(name);
}
