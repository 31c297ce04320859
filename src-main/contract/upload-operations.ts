/**
 * The page uploads a data file once, in chunks, and it is parsed once for both its preview and its import.
 * operations.ts merges these operations with the others.
 */
import { z } from 'zod';
import type { Failure } from './errors.ts';
import { importSettingsSchema, type ImportPreview } from './import-settings.ts';
import type { DatasetSummary } from './project.ts';
import { bytesSchema, nameSchema } from './request-fields.ts';

const name = nameSchema;
const upload = z.int().positive();
const settings = importSettingsSchema.optional();

/** Columns that a newer copy has renamed: the file's `fileColumn` continues the dataset's `datasetColumn`, and takes its name. */
export const columnMatchesSchema = z.array(z.strictObject({ datasetColumn: z.string(), fileColumn: z.string() }));
export type ColumnMatches = z.infer<typeof columnMatchesSchema>;

/** Under a name that is taken, the file is a newer copy of that dataset, or with `addVintages` its next vintages. */
const importChoicesSchema = z.strictObject({
  name: name.optional(),
  settings,
  addVintages: z.boolean().optional(),
  /** With `addVintages`: a file without a date is today's, and an inferred date takes the form of the dataset's dates. */
  infersVintageDate: z.boolean().optional(),
  /** With `addVintages`, for a dataset without vintages: the date of its data, which become the first vintage. */
  firstVintageDate: z.string().optional(),
  /** Default: those of the dataset's last import that still apply. */
  columnMatches: columnMatchesSchema.optional(),
  /** Makes the file the dataset's next version even if it is unrelated, and carries over no formula, edit or setting. */
  replace: z.boolean().optional(),
});
export type ImportChoices = z.infer<typeof importChoicesSchema>;

export const uploadRequestSchemas = {
  /** Takes the file's name. There is one upload at a time, so this discards any other. */
  'upload.begin': z.strictObject({ name }),
  'upload.append': z.strictObject({ upload, bytes: bytesSchema }),
  /** What importing would make of the file, or why it cannot be read. A call with other settings makes this one return null. */
  'upload.preview': z.strictObject({ upload, settings }),
  /** What `upload.import` would change. With no `columnMatches`, it proposes them. Null unless the last preview had these settings. */
  'upload.compare': importChoicesSchema.extend({ upload }),
  /** Saves the file as a dataset, then discards the upload. */
  'upload.import': importChoicesSchema.extend({ upload }),
  'upload.discard': z.strictObject({ upload }),
} as const;

/** What an import would do to the project. */
export interface ImportComparison {
  /** If the name is new: the datasets that have nearly the same series, of which the file may be a newer copy. */
  readonly similarDatasets: readonly string[];
  /** If the name is new and the file is a specification: the datasets that it can be stored in. */
  readonly specifiedDatasets: readonly string[];
  /** Sentences: what changes, and what the dataset's steps leave unchanged. */
  readonly changes: readonly string[];
  /** Before matching: the dataset's imported columns that the file lacks, and the file's columns that the dataset lacks. */
  readonly missingColumns: readonly string[];
  readonly newColumns: readonly string[];
  /** The matches that `changes` assumes. */
  readonly columnMatches: ColumnMatches;
  /** Why the import would be refused. */
  readonly failure?: Failure;
}

export type UploadOperation = keyof typeof uploadRequestSchemas;

export interface UploadResponses {
  'upload.begin': { readonly upload: number };
  'upload.append': null;
  'upload.preview': ImportPreview | null;
  'upload.compare': ImportComparison | null;
  'upload.import': DatasetSummary;
  'upload.discard': null;
}
