/** Turns a report into the plain data that report.typ lays out. Users' text stays data all the way. */
import type { Chart } from '../contract/chart.ts';
import type { Section, Table } from '../contract/result.ts';
import { version } from '../contract/version.ts';
import { formatTable } from '../presentation/tables.ts';
import { formatCount } from '../presentation/text.ts';
import { buildProvenanceRows } from './appendix.ts';
import { findSection } from './choices.ts';
import { parseCommentary } from './commentary.ts';
import { formatLongDate, type Excerpt, type ReportPart, type Report, type ReportSource } from './content.ts';
import { layOutFigureRows } from './figure-rows.ts';
import { detectLogoFormat } from './logo.ts';
import { layOutTable, textWidth } from './table-layout.ts';

/** `items` are the report's items that start here. The other fields are as report.typ reads them. */
type Block = { readonly kind: string; readonly items?: readonly number[]; readonly [field: string]: unknown };
type ResultItem = { readonly content: Table | Chart; readonly item?: number };

const staleWarning =
  'The data or the model have changed since this was run. These results are for the earlier version.';

function appendRoundLabel(title: string, { roundLabel }: ReportSource): string {
  return roundLabel ? `${title} (${roundLabel})` : title;
}

function isExcerpt(part: ReportPart | undefined): part is Excerpt {
  return part?.kind === 'table' || part?.kind === 'chart';
}

/** The report's body, built from its first item to its last. */
class Body {
  readonly blocks: Block[] = [];
  readonly sources: readonly ReportSource[];
  readonly #report: Report;
  readonly #draw: (chart: Chart) => string;
  readonly #count = { tables: 0, figures: 0 };
  /** The runs whose warnings are printed somewhere in the report. */
  readonly #warned: Set<ReportSource>;
  /** The runs of which a section has been printed. */
  readonly #introduced = new Set<ReportSource>();
  #hasChapter = false;

  constructor(report: Report, draw: (chart: Chart) => string) {
    this.#report = report;
    this.#draw = draw;
    const { parts } = report;
    this.sources = [...new Set(parts.flatMap((part) => ('source' in part ? [part.source] : [])))];
    this.#warned = new Set(
      parts.flatMap((part) => (part.kind === 'result' || part.kind === 'findings' ? [part.source] : [])),
    );
    let excerpts: number[] = [];
    for (const [item, part] of parts.entries()) {
      if (!isExcerpt(part)) {
        const start = this.blocks.length;
        this.#add(part);
        if (this.blocks[start]) this.blocks[start] = { ...this.blocks[start], items: [item] };
      } else if (isExcerpt(parts[item + 1])) excerpts.push(item);
      else {
        this.#addExcerpts([...excerpts, item]);
        excerpts = [];
      }
    }
  }

  #add(part: Exclude<ReportPart, Excerpt>): void {
    if (part.kind === 'heading') this.#addHeading(part.text, part.level);
    else if (part.kind === 'commentary') this.blocks.push({ kind: 'prose', prose: parseCommentary(part.text) });
    else if (part.kind === 'findings') this.#addSummary(part.source, `Findings: ${part.source.name}`);
    else if (part.kind === 'result') this.#addResult(part);
    else if (part.kind === 'section') this.#addSection(part);
    else this.blocks.push(part);
  }

  /** Returns the level given: a section with no chapter before it becomes one. */
  #addHeading(text: string, requestedLevel: number): number {
    const level = this.#hasChapter ? requestedLevel : 1;
    if (text.trim() === '') return level;
    this.#hasChapter = true;
    this.blocks.push({ kind: 'heading', text, level });
    return level;
  }

  #addResult({ source, title, level, adjustedCharts }: Extract<ReportPart, { kind: 'result' }>): void {
    const heading = title || source.name;
    const isWholeReport = this.#report.parts.length === 1 && heading === this.#report.title;
    const depth = isWholeReport ? 0 : this.#addHeading(appendRoundLabel(heading, source), level);
    this.#addSummary(source, 'Findings');
    for (const section of source.result.sections) {
      this.#addHeading(section.title, depth + 1);
      this.#addSectionBody(section, source, adjustedCharts);
    }
  }

  #addSectionBody(
    { id, text, items }: Section,
    { result }: ReportSource,
    adjustedCharts: Excerpt['adjustedCharts'],
  ): void {
    if (id === 'summary' && text)
      this.blocks.push({ kind: 'summary', title: 'In brief', paragraphs: text.split('\n') });
    else if (text) this.blocks.push({ kind: 'lead', text, sticky: items.length > 0 });
    this.#addResultItems(
      items.map(({ kind, index }) => ({
        content: (kind === 'chart' && adjustedCharts?.[index]) || result[`${kind}s`][index],
      })),
    );
  }

  /** A run's first section is followed by its warnings, or by a pointer to them if its summary has them. */
  #addSection({ source, section: id, title, annex, adjustedCharts }: Extract<ReportPart, { kind: 'section' }>): void {
    const section = source.result.sections.find((each) => each.id === id);
    if (!section) return;
    this.#addHeading(appendRoundLabel(`${annex ? 'Annex: ' : ''}${title || section.title}`, source), 1);
    const [isFirst, isStale] = [!this.#introduced.has(source), source.outOfDate && !source.isPinned];
    this.#introduced.add(source);
    if (isFirst && isStale) this.blocks.push({ kind: 'warnings', title: 'Out of date', warnings: [staleWarning] });
    this.#addSectionBody(section, source, adjustedCharts);
    const warningCount = source.result.warnings.length;
    if (!this.#warned.has(source)) this.#addWarnings(source, `Read with care: ${source.name}`, false);
    else if (isFirst && warningCount > 0) {
      const text = `This forecast has ${formatCount(warningCount, 'warning')}: see “Read with care”.`;
      this.blocks.push({ kind: 'lead', text, sticky: false });
    }
    this.#warned.add(source);
  }

  #addSummary(source: ReportSource, title: string): void {
    this.blocks.push({
      kind: 'summary',
      title: appendRoundLabel(title, source),
      paragraphs: source.result.summary.split('\n'),
    });
    this.#addWarnings(source, 'Read with care', source.outOfDate);
  }

  #addWarnings(source: ReportSource, title: string, isStale: boolean): void {
    const warnings = [...(isStale ? [staleWarning] : []), ...source.result.warnings.map(({ message }) => message)];
    if (warnings.length > 0) this.blocks.push({ kind: 'warnings', title: appendRoundLabel(title, source), warnings });
  }

  /**
   * Each excerpt names its source. A run's warnings follow its first excerpts, unless they are printed with its
   * summary.
   */
  #addExcerpts(items: readonly number[]): void {
    const excerpts = items.map((item) => this.#report.parts[item] as Excerpt);
    const sizes = excerpts.map(
      ({ kind, source, index, size }) => kind === 'chart' && (size ?? source.result.charts[index].size),
    );
    this.#addResultItems(
      excerpts.map(({ kind, source, index, title, size, adjustedCharts }, i) => {
        const original = adjustedCharts?.[index] ?? source.result[`${kind}s`][index];
        const entry = this.#report.appendix ? ` (appendix, A.${this.sources.indexOf(source) + 1})` : '';
        // The section's text, such as which line is which, is added to the excerpt's note.
        const section = findSection(source.result, kind, index);
        const origin = `Source: ${source.name}${section ? `, “${section.title}”` : ''}${entry}.`;
        const ageNote =
          source.outOfDate && (source.isPinned ? 'It is from an earlier round.' : 'The run is out of date.');
        const warningNote = source.result.warnings.length > 0 && 'Read it with that run’s warnings.';
        const note = [original.note, section?.text, origin, ageNote, warningNote].filter(Boolean).join(' ');
        // A small chart with no neighbour of its size takes the whole width.
        const hasSameSizeNeighbour = sizes[i] === sizes[i - 1] || sizes[i] === sizes[i + 1];
        const width = kind === 'chart' && !(hasSameSizeNeighbour && !size) && { size: size ?? 'full' };
        return {
          item: items[i],
          content: { ...original, title: appendRoundLabel(title || original.title, source), note, ...width },
        };
      }),
    );
    for (const { source } of excerpts) {
      if (!this.#warned.has(source))
        this.#addWarnings(source, `Read with care: ${source.name}`, source.outOfDate && !source.isPinned);
      this.#warned.add(source);
    }
  }

  #addResultItems(resultItems: readonly ResultItem[]): void {
    let charts: ResultItem[] = [];
    for (const { content, item } of resultItems) {
      if ('layers' in content) {
        charts.push({ content, item });
        continue;
      }
      this.#addFigures(charts);
      charts = [];
      const table = formatTable(content);
      const { title, note } = table;
      const items = item === undefined ? [] : [item];
      this.blocks.push({ kind: 'table', items, number: ++this.#count.tables, title, note, parts: layOutTable(table) });
    }
    this.#addFigures(charts);
  }

  #addFigures(resultItems: readonly ResultItem[]): void {
    const charts = resultItems.map(({ content }) => content as Chart);
    for (const { columnCount, cells, note } of layOutFigureRows(charts)) {
      const figures = cells.map(({ index, note }) => {
        const { title, subtitle = '' } = charts[index];
        return { number: ++this.#count.figures, title, subtitle, note, svg: this.#draw(charts[index]) };
      });
      const items = cells.flatMap(({ index }) => resultItems[index].item ?? []);
      this.blocks.push({ kind: 'figures', items, columnCount, figures, note });
    }
  }
}

/** @param draw Gives a chart as SVG. */
export function buildReportDocument(report: Report, draw: (chart: Chart) => string): unknown {
  const { blocks, sources } = new Body(report, draw);
  const { title, subtitle, author, paper, titlePage, logo } = report;
  return {
    ...{ title, subtitle, author, paper, titlePage, textWidth, version, body: blocks },
    date: report.date || formatLongDate(new Date()),
    logo: logo ? detectLogoFormat(logo) : null,
    contents: report.contents,
    appendix: report.appendix
      ? sources.map((source) => ({ title: source.name, rows: buildProvenanceRows(source) }))
      : [],
    references: [...new Set(sources.flatMap(({ result }) => result.references))].sort(new Intl.Collator('en').compare),
  };
}
