/** The files of docs/, which the build bundles into a separate chunk. Paths are relative to that directory. */
import type { Tokens } from 'marked';
import { app } from '../../state/app.svelte.ts';
import { contentsPage } from './help.svelte.ts';
import { findTokens, resolveManualLink, readSections, type Section } from './markdown.ts';

function indexByPath(files: Record<string, string>): Map<string, string> {
  const toDocsPath = (file: string): string => file.replace('../../../', '../').replace('../docs/', '');
  return new Map(Object.entries(files).map(([file, content]) => [toDocsPath(file), content]));
}

const texts = indexByPath(
  import.meta.glob(['../../../docs/**/*.md', '../../../examples/README.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

export const images = indexByPath(import.meta.glob('../../../docs/**/*.png', { import: 'default', eager: true }));

export const paths = [...texts.keys()];

const sectionCache = new Map<string, Section[]>();

/** An analysis's heading is its id, which keeps links to it stable. The window knows it by its title. */
function applyAnalysisTitle(section: Section): Section {
  const analysis = app.findAnalysis(section.title);
  return analysis ? { ...section, title: `${analysis.title} · ${analysis.id}` } : section;
}

/** Empty if there is no such page. */
export function getPageSections(path: string): Section[] {
  const sections = sectionCache.get(path) ?? readSections(texts.get(path) ?? '').map(applyAnalysisTitle);
  sectionCache.set(path, sections);
  return sections;
}

/** The contents page's headings, each with the pages that it links to. */
export const contents = getPageSections(contentsPage)
  .slice(1)
  .map(({ title, body }) => ({
    title,
    pages: (findTokens(body, ({ type }) => type === 'link') as Tokens.Link[]).map(({ href, text }) => ({
      title: text,
      path: resolveManualLink(contentsPage, href)?.path ?? '',
    })),
  }));
