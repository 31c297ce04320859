/** The changes that a user can make to a dataset, each with a note of what it did. */
import type { DatasetEdit } from '../contract/data-operations.ts';
import { transformTitles, type Column, type Frame } from '../contract/data.ts';
import { AnalysisError, withContext } from '../contract/errors.ts';
import { checkLimit } from '../contract/limits.ts';
import { isRegular, type Frequency } from '../contract/periods.ts';
import { parseDate } from './calendar.ts';
import { convertToCategorical, convertToNumeric, buildDummyColumns } from './categories.ts';
import { findColumn, formatFrameSpan } from './frame.ts';
import { convertFrequency } from './frequency.ts';
import { joinFrames } from './join.ts';
import { cutSample, transformWithinVintages } from './reshape.ts';
import { buildVintageView, type VintageView } from './vintages.ts';

export interface NamedFrame {
  readonly name: string;
  readonly frame: Frame;
}

type AddNote = (text: string) => void;
type EditStep = (frame: Frame, edit: DatasetEdit, addNote: AddNote) => Frame;

function formatNameList(names: readonly string[]): string {
  return names.slice(0, 8).join(', ') + (names.length > 8 ? ` and ${names.length - 8} more` : '');
}

function createEditError(option: string, message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'invalid-option', message, remedy, place: { option } });
}

function convertDatasetFrequency(
  { name, frame }: NamedFrame,
  frequency: Frequency,
  edit: DatasetEdit,
  addNote: AddNote,
): Frame {
  if (frame.frequency === frequency || !isRegular(frequency)) return frame;
  const { method = 'mean', partial = false } = edit;
  const converted = withContext({ subject: name }, () => convertFrequency(frame, { frequency, method, partial }));
  const rule = { mean: 'mean', sum: 'sum', first: 'first value', last: 'last value' }[method];
  const incomplete = partial ? 'even where it is only partly observed' : 'missing where it is only partly observed';
  addNote(`Made "${name}" ${frequency} from ${frame.frequency}: each period's ${rule}, ${incomplete}.`);
  return converted;
}

const chooseColumns: EditStep = (frame, { keep, drop = [] }, addNote) => {
  const dropped = new Set(drop.map((name) => findColumn(frame, name, 'drop')));
  const requested = keep ? [...new Set(keep)].map((name) => findColumn(frame, name, 'keep')) : frame.columns;
  const columns = requested.filter((column) => !dropped.has(column));
  if (columns.length === 0)
    throw createEditError('drop', 'No column would be left after keep and drop are applied.', 'Keep at least one.');
  if (keep) addNote(`Kept ${formatNameList(columns.map(({ name }) => name))}.`);
  else if (drop.length > 0) addNote(`Dropped ${formatNameList(drop)}.`);
  return { ...frame, columns };
};

const transformValues: EditStep = (frame, { transform: given, release, diagonal }, addNote) => {
  const transform = given ?? (release || diagonal ? 'own' : undefined);
  if (!transform) return frame;
  const columns = frame.columns.map((column) =>
    transformWithinVintages(frame, column, transform === 'own' ? (column.transform ?? 'level') : transform),
  );
  if (transform !== 'own' && transform !== 'level') addNote(`Transformed the values: ${transformTitles[transform]}.`);
  else if (transform === 'own' && frame.columns.some((column) => column.transform))
    addNote('Applied each series’ own transformation.');
  return { ...frame, columns };
};

const selectVintageView: EditStep = (frame, { asOf, release, diagonal }, addNote) => {
  const mixed = 'Neighbouring rows come from different vintages, so do not take growth rates of levels here.';
  const views: [VintageView, string][] = [];
  if (asOf !== undefined) views.push([{ kind: 'as-of', date: parseDate(asOf, 'asOf') }, `the data as of ${asOf}.`]);
  if (release) views.push([{ kind: 'release', release }, `release ${release}. ${mixed}`]);
  if (diagonal) views.push([{ kind: 'diagonal' }, `the diagonal. ${mixed}`]);
  if (views.length === 0) return frame;
  if (views.length > 1)
    throw createEditError(
      'release',
      'The options asOf, release and diagonal are mutually exclusive.',
      'Give a date, a release or the diagonal.',
    );
  addNote(`Took ${views[0][1]}`);
  return buildVintageView(frame, views[0][0]);
};

const restrictPeriods: EditStep = (frame, { from, to }, addNote) => {
  if (from === undefined && to === undefined) return frame;
  const cut = cutSample(frame, { from, to });
  addNote(`Kept the sample ${formatFrameSpan(cut)}.`);
  return cut;
};

const convertColumnTypes: EditStep = (frame, { categorical = [], numeric = [], dummies = [] }, addNote) => {
  for (const name of [...categorical, ...numeric, ...dummies]) findColumn(frame, name);
  const columns = frame.columns.flatMap((column): Column[] => {
    const { name } = column;
    const typed = categorical.includes(name)
      ? convertToCategorical(column)
      : numeric.includes(name)
        ? convertToNumeric(column)
        : column;
    return dummies.includes(name) ? [typed, ...buildDummyColumns(column)] : [typed];
  });
  checkLimit('columns', columns.length, 'Add dummies for fewer columns.');
  if (categorical.length > 0) addNote(`Marked as categorical: ${formatNameList(categorical)}.`);
  if (numeric.length > 0) addNote(`Marked as numbers: ${formatNameList(numeric)}.`);
  if (dummies.length > 0) addNote(`Added a dummy for each category of ${formatNameList(dummies)}.`);
  return { ...frame, columns };
};

const renameColumns: EditStep = (frame, { rename: pairs = [] }, addNote) => {
  const names = new Map(pairs.map(({ from, to }) => [findColumn(frame, from, 'rename'), to]));
  const columns = frame.columns.map((column) => ({ ...column, name: names.get(column) ?? column.name }));
  const [duplicateName] = [...Map.groupBy(columns, ({ name }) => name)].find(([, same]) => same.length > 1) ?? [];
  if (duplicateName !== undefined)
    throw createEditError('rename', `Two columns would be called "${duplicateName}".`, 'Rename or drop one of them.');
  if (pairs.length > 0) addNote(`Renamed ${formatNameList(pairs.map(({ from, to }) => `${from} to ${to}`))}.`);
  return { ...frame, columns };
};

/**
 * @param joined The datasets that `edit.join` names.
 * @throws {AnalysisError} If any change cannot be made.
 */
export function editFrame(
  dataset: NamedFrame,
  edit: DatasetEdit,
  joined: readonly NamedFrame[] = [],
): { frame: Frame; notes: string[] } {
  const notes: string[] = [];
  const addNote: AddNote = (text) => void notes.push(text);
  const frequency = edit.frequency ?? dataset.frame.frequency;
  const parts = [dataset, ...joined].map((each) => ({
    ...each,
    frame: convertDatasetFrequency(each, frequency, edit, addNote),
  }));
  // What a run recorded about its output no longer holds once that is changed.
  let frame: Frame = { ...joinFrames(parts), record: undefined };
  if (joined.length > 0) addNote(`Joined ${formatNameList(joined.map(({ name }) => `"${name}"`))} by date.`);
  for (const step of [
    chooseColumns,
    transformValues,
    selectVintageView,
    restrictPeriods,
    convertColumnTypes,
    renameColumns,
  ])
    frame = step(frame, edit, addNote);
  return { frame, notes };
}
