/** Files as a model's `datafile` and `mode_file` use them: arrays by name. */
import type { NamedBytes } from '../contract/data.ts';
import type { ImportSettings } from '../contract/import-settings.ts';
import { columnMatrix } from '../numerics/linear-algebra/matrix.ts';
import { readMatFile, type MatFile } from './mat-file.ts';
import { unpackFile } from './open-table.ts';
import { withFileContext, readDataset } from './read-dataset.ts';
import { createImportContext } from './import-context.ts';

export type NamedArrays = Pick<MatFile, 'arrays' | 'texts'> & { readonly notes: readonly string[] };

/**
 * Every variable of a MAT-file in its own shape, or each numeric column of any other data file, oldest first.
 * Dynare's `xls_sheet` and `xls_range` are the settings `sheet` and `range`.
 */
export function readNamedArrays(file: NamedBytes, settings?: ImportSettings): Promise<NamedArrays> {
  return withFileContext(file, async () => {
    const context = createImportContext(settings);
    const opened = await unpackFile(file, context);
    if (opened.format === 'matlab') {
      const { arrays, texts } = readMatFile(opened.bytes);
      return { arrays, texts, notes: context.notes };
    }
    const { frame, notes } = await readDataset(opened, settings);
    const numeric = frame.columns.filter(({ levels }) => !levels);
    const arrays = new Map(numeric.map(({ name, values }) => [name, columnMatrix(values)]));
    return { arrays, texts: new Map(), notes: [...context.notes, ...notes] };
  });
}
