/** The schemas of fields that several operations share. */
import { z } from 'zod';

export const maxNameLength = 200;

/** The name of a dataset, model, run, report or file. */
export const nameSchema = z.string().trim().min(1).max(maxNameLength);
export const bytesSchema = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
export const fileSchema = z.strictObject({ name: nameSchema, bytes: bytesSchema });
export const emptyRequest = z.strictObject({});
