import { transformTitles, type Frame, type Transform } from '../../contract/data.ts';
import { getFredTransform } from '../../series/transform.ts';

function listStrings(value: unknown): unknown[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(listStrings) : [];
}

/** The unit, after its transformation, of each series that `options` name; of every series if they name none. */
export function listSeriesUnits(
  frames: readonly Frame[],
  options: Readonly<Record<string, unknown>>,
): Record<string, string> {
  const optionStrings = new Set(listStrings(options));
  const columns = frames.flatMap((frame) => frame.columns);
  const namedColumns = columns.filter(({ name }) => optionStrings.has(name));
  const overrides = new Map(Object.entries((options.transforms ?? {}) as Record<string, Transform | number>));
  const entries = (namedColumns.length > 0 ? namedColumns : columns).map((column) => {
    const requested = overrides.get(column.name) ?? column.transform;
    const transform = (typeof requested === 'number' ? getFredTransform(requested) : requested) ?? 'level';
    return [column.name, transform === 'level' ? (column.unit ?? '') : transformTitles[transform]] as const;
  });
  return Object.fromEntries(entries);
}
