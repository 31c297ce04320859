/** How a data file is read. An omitted setting is inferred from the file. */
import { z } from 'zod';
import type { Frame } from './data.ts';
import type { Failure } from './errors.ts';
import { choice } from './options.ts';

function defineImportOption<Schema extends z.ZodType>(
  schema: Schema,
  title: string,
  description: string,
): z.ZodOptional<Schema> {
  return schema.optional().meta({ title, description });
}

const name = z.string().min(1);

export const importSettingsSchema = z.strictObject({
  member: defineImportOption(name, 'File in the archive', 'The file to read from a zip archive. Default: the largest.'),
  sheet: defineImportOption(name, 'Sheet', 'The name or number of a sheet. Default: the first that holds data.'),
  table: defineImportOption(z.int().min(1), 'Table', 'The number of a table, where several stand one above another.'),
  range: defineImportOption(
    z.string().regex(/^[a-z]{1,3}\d*:[a-z]{1,3}\d*$/i, 'Write it like B2:D100'),
    'Range',
    'The only cells to look at, such as B2:D100 or F:H.',
  ),
  encoding: defineImportOption(
    name,
    'Encoding',
    'The encoding of a text file, such as utf-8, utf-16le or windows-1250.',
  ),
  separator: defineImportOption(
    choice({ comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', bar: 'Vertical bar', space: 'Spaces' }),
    'Separator',
    'What stands between the cells of a text file.',
  ),
  decimal: defineImportOption(
    choice({ point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' }),
    'Decimal mark',
    'The mark before the decimals. The other one may group thousands.',
  ),
  headerRow: defineImportOption(
    z.int().min(0),
    'Header row',
    'The line that names the columns, or 0 if there is none.',
  ),
  dateColumn: defineImportOption(name, 'Date column', 'The name or number of the column that holds the dates.'),
  dateOrder: defineImportOption(
    choice({ 'day-first': 'Day first (31/01/2024)', 'month-first': 'Month first (01/31/2024)' }),
    'Date order',
    'How to read a date such as 01/02/2024.',
  ),
  frequency: defineImportOption(
    choice({
      annual: 'Annual',
      quarterly: 'Quarterly',
      monthly: 'Monthly',
      daily: 'Daily',
      undated: 'Undated',
    }),
    'Frequency',
    'The frequency of the dates, or the one to take from a mixture. Undated keeps the plain columns.',
  ),
  layout: defineImportOption(
    choice({
      wide: 'A column for each series',
      long: 'A row for each value',
      transposed: 'A row for each series',
    }),
    'Layout',
    'How the series are arranged.',
  ),
  vintages: defineImportOption(
    choice({
      none: 'No vintages',
      columns: 'A column for each vintage',
      rows: 'A column names the vintage',
      files: 'A file for each vintage',
    }),
    'Vintages',
    'Where the vintages of real-time data are. None reads the file as ordinary series.',
  ),
  vintageColumn: defineImportOption(
    name,
    'Vintage column',
    "The name or number of the column that holds each row's vintage.",
  ),
  vintageDate: defineImportOption(
    name,
    'Vintage date',
    'Reads the whole file as one vintage, published on this date, such as 2024Q2 or 2024-05-30.',
  ),
  missing: defineImportOption(
    z.array(name),
    'Missing marks',
    'Further texts or numbers that stand for a missing value.',
  ),
  dash: defineImportOption(
    choice({ zero: 'Zero', missing: 'Missing' }),
    'Dash',
    'What a lone dash among numbers stands for. Statistical offices often write it for zero.',
  ),
  percentCells: defineImportOption(
    choice({ shown: 'As shown (2.5)', stored: 'As stored (0.025)' }),
    'Per cent cells',
    'How to read a workbook cell that is formatted as per cent. Default: as shown.',
  ),
  columnTypes: defineImportOption(
    z.record(name, choice({ number: 'Numbers', text: 'Text', skip: 'Leave out' })),
    'Column types',
    'By column name: number, text or skip. In a number column, any text is read as missing.',
  ),
});

export type ImportSettings = z.infer<typeof importSettingsSchema>;

/** For the settings whose values depend on the file, what this file offers. */
export type ImportAlternatives = {
  readonly [Key in 'member' | 'sheet' | 'table' | 'dateColumn' | 'frequency']?: readonly {
    readonly value: NonNullable<ImportSettings[Key]>;
    readonly label: string;
  }[];
};

/** The result of parsing a file. After a failure, it holds what was parsed up to that point. */
export interface ImportPreview {
  /** Both the given and the inferred settings. */
  readonly settings: ImportSettings;
  readonly alternatives: ImportAlternatives;
  readonly notes: readonly string[];
  /** The top left corner of the sheet, as it stands in the file. */
  readonly source: readonly { readonly line: number; readonly cells: readonly string[] }[];
  readonly outcome:
    | { readonly ok: true; readonly firstRows: Frame; readonly rowCount: number; readonly lastPeriod: number }
    | { readonly ok: false; readonly failure: Failure };
}

/** Whether a file in a directory of vintages may be their specification, as `Spec_US_example.xls` is. */
export function hasSpecificationName(path: string): boolean {
  return /(?:^|[\\/])spec[^\\/]*\.(?:xlsx?|csv)$/i.test(path);
}
