import type { Column } from '../contract/data.ts';
import { extractRemarks, formulaSource } from '../series/formulas/derive.ts';

type SeriesLabels = Pick<Column, 'name' | 'description' | 'source' | 'unit'>;

/**
 * A series' description with its name, or the name alone. The name joins any remark in brackets that ends the description.
 * A derived series is described by its formula, so its title is its name, with any remarks on the formula.
 */
export function formatSeriesTitle({ name, description, source }: SeriesLabels): string {
  if (!description) return name;
  if (source === formulaSource) return name + extractRemarks(description);
  if (description.endsWith(`, ${name}`)) return description;
  return description.endsWith(')') ? `${description.slice(0, -1)}; ${name})` : `${description} (${name})`;
}

/** A series' description alone, for readers who do not know its name. A derived series keeps its name. */
export function formatLongName(column: SeriesLabels): string {
  return column.description && column.source !== formulaSource ? column.description : formatSeriesTitle(column);
}

/** The title and the unit, for a chart's subtitle. A derived series has its formula there. */
export function formatSeriesSubtitle(column: SeriesLabels): string {
  const { name, description, source, unit } = column;
  const title = source === formulaSource && description ? `${name} = ${description}` : formatSeriesTitle(column);
  return unit ? `${title}. ${unit}` : title;
}
