/** The page's operations that need no project. operations.ts merges them with the others. */
import { z } from 'zod';
import { bytesSchema, emptyRequest } from './request-fields.ts';

export const settingsSchema = z.strictObject({
  /** null: by the number of cores. */
  workers: z.int().min(1).max(256).nullable(),
  theme: z.enum(['system', 'light', 'dark']),
});
export type Settings = z.infer<typeof settingsSchema>;

export const appRequestSchemas = {
  /** Changes the settings named, and keeps them for this user. */
  'app.changeSettings': settingsSchema.partial(),
  /** Asks where, with the system's dialog, and writes the file. Replies with its name, or null if the user cancels. */
  'app.saveFile': z.strictObject({
    name: z.string().min(1),
    bytes: bytesSchema,
  }),
  /** As `app.saveFile`, for a file that the host holds. */
  'app.saveDownload': z.strictObject({ name: z.string().min(1), download: z.int() }),
  'app.log': emptyRequest,
  /** Logs the stack locations of an error in the page's code. */
  'app.logError': z.strictObject({ message: z.string(), stack: z.string().optional() }),
  'app.licences': emptyRequest,
} as const;

export interface AppResponses {
  'app.changeSettings': Settings;
  'app.saveFile': string | null;
  'app.saveDownload': string | null;
  'app.log': { readonly path: string; readonly text: string };
  'app.logError': null;
  'app.licences': { readonly text: string };
}

export interface WorkerCounts {
  readonly cores: number;
  /** The count that is used when the setting is null. */
  readonly automatic: number;
  /** Given with `--workers`, which overrules the setting. */
  readonly fixed: number | null;
  /** The count with which the current project was opened. */
  readonly inUse: number | null;
}
