/** The commentary editor's buttons, as changes to its text. */

export interface TextSelection {
  readonly start: number;
  readonly end: number;
}

/** Replaces a stretch of the text, and says what to select afterwards. */
export interface Replacement extends TextSelection {
  readonly text: string;
  readonly selected: TextSelection;
}

/** Sets or clears italic (one star) or bold (two) on each line of the selection. */
export function toggleEmphasis(fullText: string, selection: TextSelection, stars: 1 | 2): Replacement {
  let { start, end } = selection;
  const mark = '*'.repeat(stars);
  if (start === end) {
    // As in a word processor, the first press starts the emphasis and the second ends it.
    const isEnding = fullText.startsWith(mark, end) && /[^\s*]/.test(fullText[end - 1] ?? '');
    return { start, end, text: isEnding ? '' : mark + mark, selected: { start: end + stars, end: end + stars } };
  }
  while (fullText[start - 1] === '*') start--;
  while (fullText[end] === '*') end++;
  const chosen = fullText.slice(start, end);
  // Markdown requires the asterisks to be adjacent to the text, and after any list marker.
  const text = chosen.replace(
    /^([ \t]*(?:(?:-|\d+\.) )?)(\S.*?)([ \t]*)$/gm,
    (_, before: string, content: string, after: string) => {
      const [opening, closing] = [/^\**/, /\**$/].map((pattern) => pattern.exec(content)?.[0].length ?? 0);
      const around = Math.min(opening, closing, content.length / 2);
      const isSet = stars === 2 ? around >= 2 : around % 2 === 1;
      return before + (isSet ? content.slice(stars, -stars) : mark + content + mark) + after;
    },
  );
  return { start, end, text, selected: { start, end: start + text.length } };
}

/** Makes a list of the lines that the selection touches, or plain lines of such a list. */
export function toggleList(fullText: string, selection: TextSelection, numbered: boolean): Replacement {
  const start = fullText.slice(0, selection.start).lastIndexOf('\n') + 1;
  const end = `${fullText}\n`.indexOf('\n', selection.end);
  const lines = fullText.slice(start, end).split('\n');
  const isList = lines.every((line) => (numbered ? /^\d+\. / : /^- /).test(line));
  const getMarker = (index: number): string => (isList ? '' : numbered ? `${index + 1}. ` : '- ');
  const text = lines.map((line, index) => getMarker(index) + line.replace(/^(-|\d+\.) /, '')).join('\n');
  return { start, end, text, selected: { start: start + text.length, end: start + text.length } };
}
