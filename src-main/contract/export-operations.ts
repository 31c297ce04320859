/** The page's export operations. operations.ts merges them with the others. */
import { z } from 'zod';
import type { Chart } from './chart.ts';
import type { NamedBytes } from './data.ts';
import type { Table } from './result.ts';

/** The file extensions that each kind of item can be exported to. */
export const exportFormats = {
  dataset: ['csv', 'xlsx'],
  result: ['xlsx'],
  table: ['csv', 'xlsx', 'tex'],
  chart: ['svg', 'png', 'csv', 'xlsx'],
} as const;
export type ExportKind = keyof typeof exportFormats;
export type ExportFormat<Kind extends ExportKind = ExportKind> = (typeof exportFormats)[Kind][number];

/** The page sends back a table or chart that it received, so only the top-level structure is validated. */
function createLooseSchema<T>(shape: z.ZodRawShape): z.ZodType<T> {
  return z.looseObject({ title: z.string(), ...shape }) as never;
}

const table = createLooseSchema<Table>({
  columns: z.array(z.looseObject({ label: z.string() })),
  rows: z.array(z.array(z.unknown())),
});
const chart = createLooseSchema<Chart>({
  x: z.looseObject({}),
  y: z.looseObject({}),
  layers: z.array(z.looseObject({ kind: z.string() })),
});

/** An exported file that the host holds until the page has read it with `export.readPart`, or saved it. */
export interface Download {
  readonly id: number;
  readonly name: string;
  readonly byteCount: number;
}

export const downloadPartBytes = 2 ** 21;

export const exportRequestSchemas = {
  /** Accepts any dataset reference, including a run's output. */
  'export.dataset': z.strictObject({ name: z.string().min(1), format: z.enum(exportFormats.dataset) }),
  /** Up to `downloadPartBytes` bytes from the offset `start`. */
  'export.readPart': z.strictObject({ download: z.int(), start: z.int().min(0) }),
  /** A workbook of a finished run's summary, tables and chart data. */
  'export.result': z.strictObject({ id: z.int().positive() }),
  'export.table': z.strictObject({ table, format: z.enum(exportFormats.table) }),
  'export.chart': z.strictObject({ chart, format: z.enum(exportFormats.chart) }),
} as const;

export type ExportOperation = keyof typeof exportRequestSchemas;

export interface ExportResponses {
  'export.dataset': Download;
  'export.readPart': Uint8Array;
  'export.result': NamedBytes;
  'export.table': NamedBytes;
  'export.chart': NamedBytes;
}
