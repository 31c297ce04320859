/** The `datafile` and `mode_file` of a Dynare model. */
import type { Frame, NamedBytes, SavedMode } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import type { EstimationFiles } from '../econometrics/dsge/language/companions.ts';
import { runDataScript } from '../econometrics/dsge/matlab/data-script.ts';
import type { CompanionSource } from '../econometrics/dsge/matlab/files.ts';
import type { Matrix } from '../numerics/linear-algebra/matrix.ts';
import { readNamedArrays } from './read-arrays.ts';
import { readDataset } from './read-dataset.ts';

/** The vectors as undated columns that start together. */
function buildVectorFrame(arrays: ReadonlyMap<string, Matrix>): Frame {
  const vectors = [...arrays].filter(([, { rows, columns }]) => Math.min(rows, columns) === 1 && rows * columns > 1);
  const length = vectors.reduce((longest, [, { data }]) => Math.max(longest, data.length), 0);
  return {
    frequency: 'undated',
    periods: Int32Array.from({ length }, (_, t) => t + 1),
    columns: vectors.map(([name, { data }]) => ({
      name,
      values: Float64Array.from({ length }, (_, t) => data[t] ?? NaN),
    })),
  };
}

/** @param companions The files that a MATLAB script may use. */
export async function readDatafile(
  file: NamedBytes,
  { sheet, range }: EstimationFiles,
  companions: CompanionSource = {},
): Promise<Frame> {
  if (/\.m$/i.test(file.name))
    return buildVectorFrame(
      runDataScript(file.name, { ...companions, files: { ...companions.files, [file.name]: file.bytes } }),
    );
  if (/\.mat$/i.test(file.name)) return buildVectorFrame((await readNamedArrays(file)).arrays);
  const settings = /\.xlsx?$/i.test(file.name)
    ? { percentCells: 'stored' as const, ...(sheet && { sheet }), ...(range && { range }) }
    : {};
  return (await readDataset(file, settings)).frame;
}

export async function readModeFile(file: NamedBytes): Promise<SavedMode> {
  const { arrays, texts } = await readNamedArrays(file);
  const values = arrays.get('xparam1')?.data;
  const names = texts.get('parameter_names')?.map((name) => name.trim());
  if (values?.every(Number.isFinite)) return { values, ...(names && { names }) };
  throw new AnalysisError({
    code: 'bad-mode-file',
    message: 'The mode_file has no vector xparam1 of finite numbers.',
    remedy: 'Name a mode file that Dynare wrote.',
    place: { file: file.name },
  });
}
