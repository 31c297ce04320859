/** What the file's JSON and packed values must look like. A project may come from anyone, or have been damaged. */
import { z } from 'zod';
import { transformSchema } from '../contract/data.ts';

const doubles = z.instanceof(Float64Array);
const integers = z.instanceof(Int32Array);
const frequency = z.enum(['annual', 'quarterly', 'monthly', 'daily', 'undated']);
const object = z.looseObject({});

export const stringListSchema = z.array(z.string());

export const columnMetadataSchema = z.looseObject({
  name: z.string(),
  transform: transformSchema.optional(),
  description: z.string().optional(),
  unit: z.string().optional(),
  source: z.string().optional(),
  group: z.string().optional(),
  release: z.string().optional(),
  publicationLagDays: z.int().optional(),
  blocks: stringListSchema.optional(),
  isIncluded: z.boolean().optional(),
});

const vintageDatesSchema = z.object({ frequency, dates: integers });

const vintages = vintageDatesSchema
  .extend({ periods: integers, values: doubles })
  .refine(({ dates, periods, values }) => values.length === dates.length * periods.length);

export const storedFrameSchema = z
  .object({
    frequency,
    periods: integers,
    columns: z.array(
      columnMetadataSchema.extend({
        values: doubles,
        levels: stringListSchema.optional(),
        vintages: vintages.optional(),
      }),
    ),
    record: z.looseObject({ kind: z.string() }).optional(),
  })
  .refine(({ periods, columns }) => columns.every(({ values }) => values.length === periods.length));

export const storedModelSchema = z.looseObject({ name: z.string(), text: z.string(), files: object });

export const storedCallSchema = z.looseObject({
  data: stringListSchema.optional(),
  model: z.string().optional(),
  options: object,
});

export const storedFailureSchema = z.looseObject({
  fault: z.enum(['input', 'internal']),
  code: z.string(),
  message: z.string(),
  remedy: z.string(),
});

export const runOwnerSchema = z.object({
  host: z.string(),
  pid: z.int().positive(),
  /** The owner's entry in the project's lock. Absent before format 3. */
  session: z.string().optional(),
});

const inputs = z.array(z.looseObject({ name: z.string(), hash: z.string() }));
const table = z
  .looseObject({
    title: z.string(),
    columns: z.array(z.looseObject({ label: z.string() })),
    rows: z.array(z.array(z.unknown())),
  })
  .refine(({ columns, rows }) => rows.every((row) => row.length === columns.length));

const chart = z.looseObject({ title: z.string(), x: object, y: object, layers: z.array(object) });

export const storedResultSchema = z
  .looseObject({
    analysis: z.string(),
    title: z.string(),
    summary: z.string(),
    values: object,
    tables: z.array(table),
    charts: z.array(chart),
    dashboard: z.looseObject({ figures: z.array(object), chart, tables: z.array(table) }).optional(),
    sections: z.array(
      z.looseObject({
        title: z.string(),
        items: z.array(z.object({ kind: z.enum(['table', 'chart']), index: z.int().min(0) })),
      }),
    ),
    warnings: z.array(z.looseObject({ code: z.string(), message: z.string() })),
    references: stringListSchema,
    followUps: z.array(storedCallSchema),
    provenance: z.looseObject({ options: object, seed: z.number(), data: inputs, models: inputs, version: z.string() }),
  })
  .refine((result) =>
    result.sections.every(({ items }) => items.every(({ kind, index }) => index < result[`${kind}s`].length)),
  );
