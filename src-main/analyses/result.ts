import type { Chart } from '../contract/chart.ts';
import type { Provenance, Result, Table, Warning } from '../contract/result.ts';
import { downsampleChart } from '../presentation/chart-downsampling.ts';
import { formatList } from '../presentation/text.ts';
import type { Analysis, AnalysisOutput } from './definition.ts';

function isJsonNumberList(items: readonly unknown[]): boolean {
  for (let i = 0; i < items.length; i++) if (!Number.isFinite(items[i]) || Object.is(items[i], -0)) return false;
  return true;
}

/** A JSON-serialisable copy, which shares the lists of numbers that need no change. Non-finite numbers become null, and their paths are added to `nonFinitePaths`. */
function toJsonValue(value: unknown, path: string, nonFinitePaths: Set<string>): unknown {
  if (typeof value === 'number') {
    if (Number.isFinite(value)) return value === 0 ? 0 : value;
    nonFinitePaths.add(path);
    return null;
  }
  if (value === null || typeof value !== 'object') return value ?? null;
  if (Array.isArray(value) && isJsonNumberList(value)) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    // `Array.from` with a callback is several times slower, and a result can hold millions of numbers.
    const items = value as ArrayLike<unknown>;
    const copy: unknown[] = [];
    for (let i = 0; i < items.length; i++) copy.push(toJsonValue(items[i], path, nonFinitePaths));
    return copy;
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, toJsonValue(item, path ? `${path}.${key}` : key, nonFinitePaths)]),
  );
}

export function assembleResult(analysis: Analysis, output: AnalysisOutput, provenance: Provenance): Result {
  const tables: Table[] = [];
  const charts: Chart[] = [];
  const sections = output.sections
    .filter((section) => section.items.length > 0 || section.text)
    .map((section) => ({
      ...section,
      items: section.items.map((item) =>
        'layers' in item
          ? { kind: 'chart', index: charts.push(downsampleChart(item)) - 1 }
          : { kind: 'table', index: tables.push(item) - 1 },
      ),
    }));
  const nonFinitePaths = new Set<string>();
  const values = toJsonValue(output.values, '', nonFinitePaths);
  const warnings: Warning[] = [...(output.warnings ?? [])];
  if (nonFinitePaths.size > 0) {
    warnings.push({
      code: 'not-a-number',
      message: `Some values of ${formatList([...nonFinitePaths], 5)} are undefined or infinite, and are left empty.`,
    });
  }
  const { id, title } = analysis;
  const { followUps = [], dashboard } = output;
  const references = [...new Set([...analysis.references, ...(output.references ?? [])])];
  const rest = toJsonValue(
    {
      tables,
      charts,
      sections,
      dashboard,
      warnings,
      references,
      followUps,
      provenance: { ...provenance, dataVintage: output.dataVintage },
    },
    '',
    new Set(),
  ) as object;
  return { analysis: id, title, summary: output.summary, values, ...rest } as Result;
}
