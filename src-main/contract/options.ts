/** Building blocks for options. Their annotations drive the form, the command line's help and the reference page. */
import { z } from 'zod';
import type { OptionSchema } from './catalogue.ts';
import { transformSchema, transformTitles } from './data.ts';

/** Gives an option its label and help. Apply it last, after `.default()` or `.optional()`. */
export function option<Schema extends z.ZodType>(
  schema: Schema,
  title: string,
  description: string,
  metadata: Pick<OptionSchema, 'advanced'> = {},
): Schema {
  return schema.meta({ title, description, ...metadata });
}

export const advanced = { advanced: true } as const;

export const numericColumnName = z.string().min(1).meta({ picker: 'numeric-column' });
export const anyColumnName = z.string().min(1).meta({ picker: 'any-column' });
export const formulaTerm = z.string().trim().min(1).max(1000).meta({ picker: 'formula' });
export const datasetReference = z.string().min(1).meta({ picker: 'dataset' });
export const modelReference = z.string().min(1).meta({ picker: 'model' });
export const modelVariableName = z.string().min(1).meta({ picker: 'model-variable' });
export const period = z.union([z.string(), z.int()]).meta({ picker: 'period' });

/** An enum whose values each have a display label. */
export function choice<const Labels extends Record<string, string>>(
  labels: Labels,
): z.ZodEnum<{ [Value in keyof Labels & string]: Value }> {
  return z.enum(Object.keys(labels)).meta({ labels }) as never;
}

/** A list without duplicates. */
export function distinct<Item extends z.ZodType<string | number>>(item: Item): z.ZodArray<Item> {
  return z.array(item).refine((items) => new Set(items).size === items.length, 'Name each one only once');
}

export const horizonList = distinct(z.int().min(1).max(1000)).min(1);

/** The options that `prepareSeries` reads. */
export const preparationOptions = {
  from: option(period.optional(), 'First period', 'The first period used. Default: the start of the data.'),
  to: option(period.optional(), 'Last period', 'The last period used. Default: the end of the data.'),
  transforms: option(
    z
      .record(numericColumnName, z.union([transformSchema.meta({ labels: transformTitles }), z.int().min(1).max(7)]))
      .default({}),
    'Transformations',
    "By series, a transformation or a FRED code from 1 to 7, in place of the dataset's own.",
    advanced,
  ),
};

export function createDrawsOption(defaultValue: number, title: string, help: string): z.ZodDefault<z.ZodInt> {
  return option(z.int().min(99).max(1_000_000).default(defaultValue), title, help, advanced);
}
