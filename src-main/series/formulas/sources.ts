/** The series that formulas can name, brought to one frequency and one time axis. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { isRegular, type Frequency } from '../../contract/periods.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { NamedFrame } from '../edits.ts';
import { convertFrequency } from '../frequency.ts';
import { buildTimeAxis } from '../join.ts';
import { alignToAxis } from '../vintage-assembly.ts';
import { getCoarserFrequency } from '../vintage-calendar.ts';
import { formulaFunctions } from './functions.ts';
import { createFormulaError, type Name } from './syntax.ts';

interface Candidate {
  readonly dataset?: NamedFrame;
  readonly column: Column;
}

/** The items with exactly this name or, if there are none, those that match it case-insensitively. */
function filterByName<T>(requestedName: string, items: readonly T[], getName: (item: T) => string): T[] {
  const exact = items.filter((item) => getName(item) === requestedName);
  return exact.length > 0 ? exact : items.filter((item) => getName(item).toLowerCase() === requestedName.toLowerCase());
}

export class SeriesResolver {
  readonly frequency: Frequency;
  readonly periods: Int32Array;
  /** The columns derived by earlier formulas. They shadow dataset columns of the same name. */
  readonly derived = new Map<string, Column>();
  /** The series that had to be averaged. */
  readonly averaged: string[] = [];
  readonly #datasets: readonly NamedFrame[];
  readonly #aligned = new Map<Column, Column>();

  constructor(datasets: readonly NamedFrame[], frequency?: Frequency) {
    this.#datasets = datasets;
    this.frequency = frequency ?? datasets.map(({ frame }) => frame.frequency).reduce(getCoarserFrequency);
    const undated = datasets.find(({ frame }) => frame.frequency === 'undated');
    if (undated && datasets.length > 1) {
      throw new AnalysisError({
        code: 'cannot-join',
        message: `"${undated.name}" has no dates, so its rows cannot be matched with another dataset's.`,
        remedy: 'Use it alone.',
      });
    }
    const axes = datasets.map(({ name, frame }) => this.#convertFrequency(name, { ...frame, columns: [] }).periods);
    this.periods =
      axes.length === 1
        ? axes[0]
        : buildTimeAxis(
            axes.flatMap((axis) => Array.from(axis)),
            this.frequency,
          );
  }

  /** @throws {AnalysisError} If the name could mean two series. */
  find(name: Name): Column | undefined {
    const derived = name.dataset === undefined ? [...this.derived.values()] : [];
    const stored = this.#listSearchedDatasets(name).flatMap((dataset) =>
      dataset.frame.columns.map((column) => ({ dataset, column })),
    );
    const all: Candidate[] = [...derived.map((column) => ({ column })), ...stored];
    const found = filterByName(name.name, all, ({ column }) => column.name);
    if (found.length === 0) return undefined;
    const [{ dataset, column }, other] = found;
    const isHidden = ({ column: { name: columnName } }: Candidate): boolean => !dataset && columnName === column.name;
    if (other && !found.every(isHidden)) {
      const spellings = found.map((each) => `${each.dataset ? `"${each.dataset.name}"::` : ''}"${each.column.name}"`);
      throw createFormulaError(
        name.at,
        `The name "${name.name}" is ambiguous: it matches more than one series.`,
        `Write ${spellings.join(' or ')}.`,
      );
    }
    return dataset ? this.#align(dataset, column) : column;
  }

  throwUnknownName(name: Name): never {
    const columns = this.#listSearchedDatasets(name).flatMap(({ frame }) => frame.columns.map((column) => column.name));
    const isCall = name.spelling === 'function' || (name.spelling === 'plain' && name.arguments !== undefined);
    const known = [...this.derived.keys(), ...columns, ...(isCall ? formulaFunctions.keys() : [])];
    const message = `There is no series ${isCall ? 'or function ' : ''}"${name.name}".`;
    throw createFormulaError(name.at, message, suggestName(name.name, known), 'no-such-column');
  }

  #listSearchedDatasets({ dataset, at }: Name): readonly NamedFrame[] {
    const found = dataset === undefined ? this.#datasets : filterByName(dataset, this.#datasets, ({ name }) => name);
    if (found.length > 0) return found;
    const known = this.#datasets.map(({ name }) => name);
    throw createFormulaError(at, `"${dataset}" is not among the datasets chosen.`, suggestName(dataset ?? '', known));
  }

  #convertFrequency(name: string, frame: Frame): Frame {
    const { frequency } = this;
    if (isRegular(frequency))
      return withContext({ subject: name }, () => convertFrequency(frame, { frequency, method: 'mean' }));
    if (frame.frequency === frequency) return frame;
    throw new AnalysisError({
      code: 'cannot-convert',
      message: `"${name}" is ${frame.frequency}, so it cannot be used for ${frequency} series.`,
      remedy: 'Save the new series under a new name, where they take the lower frequency.',
    });
  }

  #align({ name, frame }: NamedFrame, column: Column): Column {
    const known = this.#aligned.get(column);
    if (known) return known;
    const { periods, columns } = this.#convertFrequency(name, { ...frame, columns: [column] });
    if (frame.frequency !== this.frequency) this.averaged.push(column.name);
    const aligned = { ...columns[0], values: alignToAxis(columns[0].values, periods, this.periods) };
    this.#aligned.set(column, aligned);
    return aligned;
  }
}
