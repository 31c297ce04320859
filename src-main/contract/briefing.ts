/** The briefing: a report of a `scenario` run's sections, with no typed text, so that a round refreshes all of it. */
import { compositionSchema, type Composition } from './report.ts';

export const briefingName = 'Forecast briefing';

/** The analysis whose runs have the briefing's sections. */
export const briefingAnalysis = 'scenario';

export function composeBriefing(run: number): Composition {
  const listSections = (ids: readonly string[], annex?: boolean): object[] =>
    ids.map((section) => ({ kind: 'section', run, section, ...(annex && { annex }) }));
  return compositionSchema.parse({
    contents: false,
    items: [
      ...listSections(['summary', 'fans', 'scenarios', 'changes', 'track-record']),
      { kind: 'page-break' },
      ...listSections(['model'], true),
      { kind: 'findings', run },
      ...listSections(['conditions', 'change-details', 'track-record-details'], true),
    ],
  });
}
