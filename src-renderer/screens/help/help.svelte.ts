/** A page and perhaps one of its headings, as a link in docs/ names them: `dsge.md#estimation`. */
type Address = string;

export const contentsPage = 'README.md';

export const getFormulasAddress = ({ group, id }: { group: string; id: string }): Address =>
  `formulas/${group}.md#${id}`;

/** An analysis's entry in the reference, which lists its form's options. */
export const getReferenceAddress = ({ group, id }: { group: string; id: string }): Address =>
  `reference/${group}.md#${id}`;

/** The pages visited since the help was opened, the one on show last. Empty while it is closed. */
export const help = $state<{ history: Address[] }>({ history: [] });

/** Opens the manual, at its contents unless a page is named. */
export function openHelp(page: Address = contentsPage): void {
  help.history = [...help.history, page];
}

export function goBack(): void {
  if (help.history.length > 1) help.history = help.history.slice(0, -1);
}

export function closeHelp(): void {
  help.history = [];
}
