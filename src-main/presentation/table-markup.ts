/** A table as it is shown, for LaTeX and the clipboard. Whatever its text holds, it is set as text. */
import type { Table } from '../contract/result.ts';
import { formatDelimitedLine, addFormulaGuard } from './sheets.ts';
import { formatTable, type TextCell, type TextTable } from './tables.ts';

/** Each row, followed by a row of its standard errors if it has any. */
function expandRows({ rows }: TextTable): (readonly TextCell[])[] {
  const toStandardErrorCell = (cell: TextCell): TextCell => ({
    text: cell.beneath,
    bold: false,
    mark: '',
    beneath: '',
  });
  return rows.flatMap((row) => (row.some((cell) => cell.beneath) ? [row, row.map(toStandardErrorCell)] : [row]));
}

const mapMathCommands = (characters: string, names: string): [string, string][] =>
  names.split(' ').map((name, i) => [[...characters][i], `\\ensuremath{${name}}`]);

/** TeX's own characters, and the signs in our tables that pdfLaTeX cannot set from UTF-8. */
const latexEscapes = new Map<string, string>([
  ...[...'&%$#_{}'].map((character): [string, string] => [character, `\\${character}`]),
  ...Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    '[': '{[}',
    ']': '{]}',
    '*': '{*}',
    '–': '--',
    '\n': ' ',
    '\r': '',
  }),
  ...mapMathCommands('−×≤≥≈≠∞√′→', '- \\times \\le \\ge \\approx \\ne \\infty \\surd {}^\\prime \\to'),
  ...mapMathCommands(
    'αβγδεζηθικλ',
    '\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda',
  ),
  ...mapMathCommands('μνξπρστυφχψω', '\\mu \\nu \\xi \\pi \\rho \\sigma \\tau \\upsilon \\phi \\chi \\psi \\omega'),
  ...mapMathCommands('ΓΔΘΛΞΠΣΦΨΩ', '\\Gamma \\Delta \\Theta \\Lambda \\Xi \\Pi \\Sigma \\Phi \\Psi \\Omega'),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((digit, value): [string, string] => [digit, `\\ensuremath{{}_${value}}`]),
]);

function escapeLatex(text: string): string {
  const plain = Array.from(text, (character) => latexEscapes.get(character) ?? character).join('');
  return plain.replace(/([A-Za-z])\u0302/g, '\\^{$1}');
}

/** A `table` environment, for a document that loads booktabs. */
export function formatTableAsLatex(table: Table): string {
  const textTable = formatTable(table);
  const formatCell = ({ text, bold, mark }: TextCell): string =>
    (bold ? `\\textbf{${escapeLatex(text)}}` : escapeLatex(text)) + (mark && `\\rlap{${escapeLatex(mark)}}`);
  const formatRow = (cells: readonly string[]): string => `    ${cells.join(' & ')} \\\\`;
  const layout = textTable.columns.map(({ align, marked }) => align[0] + (marked ? '@{\\hspace{2em}}' : ''));
  return [
    '% Needs \\usepackage{booktabs}',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${escapeLatex(textTable.title)}}`,
    `  \\begin{tabular}{${layout.join('')}}`,
    '    \\toprule',
    formatRow(textTable.columns.map(({ label }) => escapeLatex(label))),
    '    \\midrule',
    ...expandRows(textTable).map((row) => formatRow(row.map(formatCell))),
    '    \\bottomrule',
    '  \\end{tabular}',
    ...(textTable.note ? [`  \\par\\medskip\\parbox{\\linewidth}{\\footnotesize ${escapeLatex(textTable.note)}}`] : []),
    '\\end{table}\n',
  ].join('\n');
}

const isNumber = (text: string): boolean => /^−?[\d,.]+%?$/.test(text);

/** Spreadsheets take only a hyphen for a minus. */
function formatForSpreadsheet({ text, mark }: TextCell): string {
  return isNumber(text) && !mark ? text.replace('−', '-').replaceAll(',', '') : text + mark;
}

/** Cells between tabs. Standard errors are in square brackets, since a spreadsheet reads (0.5) as −0.5. */
export function formatTableAsTsv(table: Table): string {
  const textTable = formatTable(table);
  const body = expandRows(textTable).map((row) =>
    row.map((cell) => formatForSpreadsheet(cell).replace(/^\(([\d,.]+%?)\)$/, '[$1]')),
  );
  const rows = [
    [textTable.title],
    textTable.columns.map(({ label }) => label),
    ...body,
    ...(textTable.note ? [[textTable.note]] : []),
  ];
  return rows.map((row) => formatDelimitedLine(row, '\t')).join('');
}

function escapeHtml(text: string): string {
  return addFormulaGuard(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** For Word and Excel. Excel is told which cells are text, or it would read a name as a date and (0.5) as −0.5. */
export function formatTableAsHtml(table: Table): string {
  const textTable = formatTable(table);
  const asText = "mso-number-format:'\\@';";
  const formatBorder = (side: string): string => `border-${side}:1pt solid black;`;
  const formatCellElement = (tag: string, j: number, style: string, text: string): string =>
    `<${tag} style="padding:2pt 6pt;text-align:${textTable.columns[j].align};${style}">${escapeHtml(text)}</${tag}>`;
  const header = textTable.columns.map(({ label }, j) =>
    formatCellElement('th', j, asText + formatBorder('top') + formatBorder('bottom'), label),
  );
  const body = expandRows(textTable).map((row, i, all) =>
    row.map((cell, j) => {
      const isText = textTable.columns[j].align === 'left' || !isNumber(cell.text + cell.mark);
      const styles = [
        isText && asText,
        cell.bold && 'font-weight:bold;',
        i === all.length - 1 && formatBorder('bottom'),
      ];
      return formatCellElement(
        'td',
        j,
        styles.filter(Boolean).join(''),
        isText ? cell.text + cell.mark : formatForSpreadsheet(cell),
      );
    }),
  );
  const rows = [header, ...body].map((cells) => `<tr>${cells.join('')}</tr>`).join('');
  const note = textTable.note && `<p style="font-size:smaller">${escapeHtml(textTable.note)}</p>`;
  return `<meta charset="utf-8"><p><b>${escapeHtml(textTable.title)}</b></p><table style="border-collapse:collapse">${rows}</table>${note}`;
}
