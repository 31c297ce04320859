/** Functions of strings and of lists of strings. */
import { reserveElements, spendSteps } from '../budget.ts';
import { createOperationError } from '../errors.ts';
import {
  buildArray,
  countElements,
  createCell,
  createColumn,
  createRow,
  getClassName,
  getShape,
  hasKind,
  simplifyArray,
  toArray,
  toCount,
  toScalar,
  toText,
  toTextList,
  type Value,
} from '../values.ts';
import type { Callable } from '../workspace.ts';
import { defineBinary, defineBuiltin, defineUnary, type Builtins } from './define.ts';
import { convertNumberToText, formatTemplate } from './format.ts';

/** Applies `convert` to a string, or to each string of a cell array. */
function mapText(value: Value, convert: (text: string) => Value): Value {
  if (!hasKind(value, 'cell')) return convert(toText(value));
  return { ...createCell(toTextList(value).map(convert), value.rows, value.columns), role: value.role };
}

const defineMapping = (convert: (text: string) => string): Callable => defineUnary((value) => mapText(value, convert));

/** A logical scalar, or an array in the shape of the argument that is a cell array. */
function compareText(a: Value, b: Value, test: (a: string, b: string) => boolean): Value {
  const [left, right] = [a, b].map((value) => (hasKind(value, 'cell') ? value.items : [value]));
  if (left.length !== right.length && left.length !== 1 && right.length !== 1)
    throw createOperationError(`The cell arrays to compare have ${left.length} and ${right.length} elements.`);
  const shaped = left.length === 1 ? b : a;
  const compareAt = (i: number): number => {
    const [x, y] = [left, right].map((items) => items[items.length === 1 ? 0 : i]);
    return Number(typeof x === 'string' && typeof y === 'string' && test(toText(x), toText(y)));
  };
  return simplifyArray(buildArray(hasKind(shaped, 'cell') ? shaped : getShape(0), compareAt, 'logical'));
}

const defineComparison = (test: (a: string, b: string) => boolean): Callable =>
  defineBinary((a, b) => compareText(a, b, test));

function buildCharacterMatrix(args: readonly Value[]): Value {
  const [first] = args;
  if (args.length === 1 && getClassName(first) === 'double') return simplifyArray({ ...toArray(first), type: 'char' });
  const lines = args.flatMap(toTextList);
  const shape = { rows: lines.length, columns: lines.reduce((max, { length }) => Math.max(max, length), 0) };
  const getCode = (k: number): number => (lines[k % shape.rows][Math.floor(k / shape.rows)] ?? ' ').charCodeAt(0);
  return simplifyArray(buildArray(shape, getCode, 'char'));
}

function joinText(parts: readonly string[], separator = ''): string {
  reserveElements(parts.reduce((total, { length }) => total + length + separator.length, 0));
  return parts.join(separator);
}

/** `strcat` removes trailing blanks from strings, but not from those in cell arrays. */
function concatenateText(args: readonly Value[]): Value {
  const lists = args.map((arg) => toTextList(arg).map((text) => (hasKind(arg, 'cell') ? text : text.trimEnd())));
  const count = lists.reduce((max, { length }) => Math.max(max, length), 1);
  const texts = Array.from({ length: count }, (_, i) => joinText(lists.map((list) => list[i] ?? list[0] ?? '')));
  const cell = args.find((arg) => hasKind(arg, 'cell') && countElements(arg) === count);
  return cell ? createCell(texts, getShape(cell).rows, getShape(cell).columns) : buildCharacterMatrix(texts);
}

function findOccurrences(text: string, pattern: string): Value {
  const indices: number[] = [];
  for (let i = pattern ? text.indexOf(pattern) : -1; i >= 0; i = text.indexOf(pattern, i + 1)) {
    spendSteps(pattern.length);
    indices.push(i + 1);
  }
  return createRow(indices);
}

function testMembership([value, set]: readonly Value[]): Value[] {
  const isText = [value, set].some((each) => hasKind(each, 'cell'));
  const [items, members] = [value, set].map((each): (string | number)[] =>
    isText ? toTextList(each) : [...toArray(each).data],
  );
  const indexByMember = new Map(members.map((member, i) => [member, i + 1] as const).reverse());
  const shape = isText && !hasKind(value, 'cell') ? { rows: items.length, columns: 1 } : getShape(value);
  const getIndex = (i: number): number => (Number.isNaN(items[i]) ? 0 : (indexByMember.get(items[i]) ?? 0));
  return [
    simplifyArray(buildArray(shape, (i) => Number(getIndex(i) > 0), 'logical')),
    simplifyArray(buildArray(shape, getIndex)),
  ];
}

export const textBuiltins: Builtins = {
  sprintf: defineBuiltin(1, Infinity, ([template, ...args]) => formatTemplate(toText(template), args)),
  num2str: defineBuiltin(1, 2, (args) => convertNumberToText(args[0], args.at(1))),
  int2str: defineUnary((value) => convertNumberToText(Math.round(toScalar(value)))),
  str2double: defineUnary((value) => (toText(value).trim() ? Number(toText(value)) : NaN)),
  deblank: defineMapping((text) => text.trimEnd()),
  strtrim: defineMapping((text) => text.trim()),
  lower: defineMapping((text) => text.toLowerCase()),
  upper: defineMapping((text) => text.toUpperCase()),
  char: defineBuiltin(1, Infinity, buildCharacterMatrix),
  strvcat: defineBuiltin(1, Infinity, (args) => buildCharacterMatrix(args.filter((arg) => countElements(arg) > 0))),
  str2mat: defineBuiltin(1, Infinity, buildCharacterMatrix),
  cellstr: defineUnary((value) => {
    const lines = toTextList(value).map((text) => text.trimEnd());
    return hasKind(value, 'cell') ? { ...value, role: undefined } : createCell(lines, lines.length, 1);
  }),
  strcat: defineBuiltin(1, Infinity, concatenateText),
  strjoin: defineBuiltin(1, 2, ([list, separator = ' ']) => joinText(toTextList(list), toText(separator))),
  strsplit: defineBuiltin(1, 2, ([text, separator = ' ']) =>
    createCell(
      toText(text)
        .split(toText(separator))
        .filter((part, i, { length }) => part !== '' || i === 0 || i === length - 1),
    ),
  ),
  strrep: defineBuiltin(3, 3, ([value, old, replacement]) =>
    mapText(value, (text) => (old === '' ? text : joinText(text.split(toText(old)), toText(replacement)))),
  ),
  strfind: defineBinary((value, pattern) => mapText(value, (text) => findOccurrences(text, toText(pattern)))),
  strcmp: defineComparison((a, b) => a === b),
  strcmpi: defineComparison((a, b) => a.toLowerCase() === b.toLowerCase()),
  strncmp: defineBuiltin(3, 3, ([left, right, count]) =>
    compareText(left, right, (a, b) => a.length >= toCount(count) && b.startsWith(a.slice(0, toCount(count)))),
  ),
  contains: defineComparison((a, b) => a.includes(b)),
  startsWith: defineComparison((a, b) => a.startsWith(b)),
  endsWith: defineComparison((a, b) => a.endsWith(b)),
  strmatch: defineBuiltin(2, 3, (args) => {
    const [pattern = ''] = toTextList(args[0]);
    const isMatch = (text: string): boolean =>
      args.length > 2 ? text.trimEnd() === pattern.trimEnd() : text.startsWith(pattern);
    return createColumn(toTextList(args[1]).flatMap((text, i) => (isMatch(text) ? [i + 1] : [])));
  }),
  ismember: defineBuiltin(2, 2, testMembership),
};
