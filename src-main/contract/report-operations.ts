/** The page's operations on reports. operations.ts merges them with the others. */
import { z } from 'zod';
import type { NamedBytes } from './data.ts';
import {
  compositionSchema,
  type Composition,
  type ReportChoice,
  type ReportReview,
  type ReportSummary,
  type TypesetReport,
} from './report.ts';
import { bytesSchema, nameSchema } from './request-fields.ts';

const id = z.int().positive();
const name = nameSchema;
const composition = compositionSchema;

export const reportRequestSchemas = {
  /** Whole results, with nothing composed or saved. With no `runs`, every finished one that has no update. */
  'report.pdf': z.strictObject({ runs: z.array(id).optional(), isOnePage: z.boolean().optional() }),
  /** A name that is taken gets a number. */
  'report.create': z.strictObject({ name, composition }),
  'report.read': z.strictObject({ id }),
  /** It is refused as a conflict unless `baseVersion` is the report's version. */
  'report.save': z.strictObject({ id, composition, baseVersion: z.int().min(1) }),
  /** With no `file`, removes the logo. */
  'report.setLogo': z.strictObject({
    id,
    file: z.strictObject({ name: z.string(), bytes: bytesSchema }).optional(),
  }),
  /** A run's tables and charts, in the order in which a reader meets them. */
  'report.choices': z.strictObject({ run: id }),
  'report.review': z.strictObject({ id, composition }),
  /** The PDF of a composition, with the logo and under the name of the saved report. */
  'report.typeset': z.strictObject({ id, composition }),
} as const;

export type ReportOperation = keyof typeof reportRequestSchemas;
export interface ReportResponses {
  'report.pdf': NamedBytes;
  'report.create': ReportSummary;
  'report.read': { readonly composition: Composition; readonly version: number };
  'report.save': ReportSummary;
  'report.setLogo': ReportSummary;
  'report.choices': readonly ReportChoice[];
  'report.review': ReportReview;
  'report.typeset': NamedBytes & TypesetReport;
}
