/** How a dataset was read from its file, so that a newer copy is read in the same way. Stored as JSON. */
import { z } from 'zod';
import { importSettingsSchema } from '../contract/import-settings.ts';
import { columnMatchesSchema } from '../contract/upload-operations.ts';

export const importRecordSchema = z.object({
  /** Absent for a directory of snapshots. */
  fileName: z.string().optional(),
  /** SHA-256 of the file's bytes. */
  fileHash: z.string().optional(),
  /** SHA-256 of the file's real path, if the command line read it. A shared project does not reveal the path. */
  pathHash: z.string().optional(),
  /** The settings that the user gave. Absent if the import predates format 2. */
  settings: importSettingsSchema.optional(),
  columnMatches: columnMatchesSchema.optional(),
});
export type ImportRecord = z.infer<typeof importRecordSchema>;
