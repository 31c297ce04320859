/** The tables and charts of a result, as report items. */
import type { Chart } from '../contract/chart.ts';
import type { TableOrChartItem, ReportChoice } from '../contract/report.ts';
import type { Section } from '../contract/result.ts';
import type { ReportSource } from './content.ts';

type ResultItems = Pick<ReportSource['result'], 'tables' | 'charts' | 'sections'>;

export function findSection(
  { sections }: ResultItems,
  kind: TableOrChartItem['kind'],
  index: number,
): Section | undefined {
  return sections.find(({ items }) => items.some((item) => item.kind === kind && item.index === index));
}

export function listLineNames({ layers }: Chart): string[] {
  return [...new Set(layers.flatMap((layer) => (layer.kind === 'line' ? (layer.name ?? []) : [])))];
}

/** In reading order. */
export function listChoices(result: ResultItems, run: number): ReportChoice[] {
  return result.sections.flatMap((section) =>
    section.items.map(({ kind, index }) => {
      const { id, title } = result[`${kind}s`][index];
      return {
        section: section.title,
        title,
        subtitle: kind === 'chart' ? (result.charts[index].subtitle ?? '') : '',
        ...(kind === 'chart' && { lines: listLineNames(result.charts[index]) }),
        item: { kind, run, number: index + 1, chosen: { title, id } },
      };
    }),
  );
}

/** The choice, from any run, that has the item's id. */
export function findChoiceById(
  { kind, chosen }: TableOrChartItem,
  choices: readonly ReportChoice[],
): ReportChoice | undefined {
  return chosen?.id === undefined
    ? undefined
    : choices.find(({ item }) => item.kind === kind && item.chosen?.id === chosen.id);
}
