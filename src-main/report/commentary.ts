/** Commentary as data. Of Markdown it takes paragraphs, lists, tables, bold and italic; anything else stands as it was typed. */
import { Lexer, Tokenizer, type MarkedToken, type Token, type Tokens } from 'marked';
import type { TextCell } from '../presentation/tables.ts';
import { layOutTable } from './table-layout.ts';

interface Span {
  readonly text: string;
  readonly bold: boolean;
  readonly italic: boolean;
}

export type Prose =
  | { readonly kind: 'paragraph'; readonly spans: readonly Span[] }
  | { readonly kind: 'table'; readonly parts: ReturnType<typeof layOutTable> }
  /** `start` is null for bullets. */
  | { readonly kind: 'list'; readonly start: number | null; readonly items: readonly (readonly Prose[])[] };

/** Deeper nesting would leave too little width for the text. */
const maxListDepth = 4;

/** An asterisk straight after an operand, as in `3*4*5` or `x**2`, opens no emphasis. `un**likely**` is still bold. */
class ArithmeticTokenizer extends Tokenizer {
  override emStrong(
    source: string,
    maskedSource: string,
    previousCharacter = '',
  ): Tokens.Em | Tokens.Strong | undefined {
    const followsOperand = /[\p{L}\p{N})\]%*]/u.test(previousCharacter);
    const isOperator = followsOperand && !/^\*\*\p{L}/u.test(source);
    return isOperator ? undefined : super.emStrong(source, maskedSource, previousCharacter);
  }
}

function parseSpans(text: string): Span[] {
  return convertToSpans(Lexer.lexInline(text, { gfm: false, tokenizer: new ArithmeticTokenizer() }));
}

/** A column with no alignment of its own is aligned right if every cell is a number. */
function convertTable({ header, rows, align }: Tokens.Table): Prose {
  const convertCell = ({ text }: Tokens.TableCell): TextCell => {
    const spans = parseSpans(text);
    const bold = spans.length > 0 && spans.every((span) => span.bold);
    return { text: spans.map((span) => span.text).join(''), bold, mark: '', beneath: '' };
  };
  const cells = rows.map((row) => row.map(convertCell));
  const columns = header.map((cell, index) => {
    const isNumeric = cells.every((row) => !/\p{L}/u.test(row[index].text));
    const isRightAligned = align[index] ? align[index] === 'right' : isNumeric && index > 0;
    return { label: convertCell(cell).text, align: isRightAligned ? 'right' : 'left', marked: false } as const;
  });
  return { kind: 'table', parts: layOutTable({ title: '', note: '', columns, rows: cells }) };
}

/** Markdown drops the cells beyond the header's count, so such a table is printed as typed. */
function hasExcessCells({ raw, header }: Tokens.Table): boolean {
  const countCells = (line: string): number =>
    line
      .trim()
      .replace(/^\||\|$/g, '')
      .split(/(?<!\\)\|/).length;
  return raw.split('\n').some((line) => countCells(line) > header.length);
}

function convertToSpans(tokens: readonly Token[], bold = false, italic = false): Span[] {
  return (tokens as MarkedToken[]).flatMap((token) => {
    if (token.type === 'strong') return convertToSpans(token.tokens, true, italic);
    if (token.type === 'em') return convertToSpans(token.tokens, bold, true);
    const text = token.type === 'escape' ? token.text : token.type === 'br' ? '\n' : token.raw;
    return [{ text, bold, italic }];
  });
}

function convertToProse(tokens: readonly Token[], depth: number): Prose[] {
  return (tokens as MarkedToken[]).flatMap((token): Prose[] => {
    if (token.type === 'space') return [];
    if (token.type === 'table' && depth === 0 && !hasExcessCells(token)) return [convertTable(token)];
    // "2008. That year…" opens a sentence, not a list.
    if (token.type === 'list' && depth < maxListDepth && Number(token.start) < 100) {
      const items = token.items.map((item) => convertToProse(item.tokens, depth + 1));
      return [{ kind: 'list', start: token.ordered ? Number(token.start) : null, items }];
    }
    return [{ kind: 'paragraph', spans: parseSpans(token.raw.trim()) }];
  });
}

export function parseCommentary(text: string): Prose[] {
  try {
    return convertToProse(new Lexer({ gfm: true }).lex(text), 0);
  } catch {
    // Markup nested thousands deep overflows the stack, so it is printed as plain text.
    return [{ kind: 'paragraph', spans: [{ text, bold: false, italic: false }] }];
  }
}
