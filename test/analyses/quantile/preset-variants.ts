import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { findColumn } from '../../../src-main/series/frame.ts';
import { getPreset, runAnalysis } from '../../support/analysis.ts';

export type Changes = Record<string, (value: number, row: number) => number>;

/** Runs an analysis's first preset with other options, and with some columns changed. */
export async function loadPresetVariants(analysis: string, base: object = {}) {
  const preset = getPreset(analysis);
  const { frame } = await loadExampleDataset(preset.data![0]);
  const run = (options: object = {}, changes: Changes = {}) => {
    const columns = frame.columns.map((column) => ({
      ...column,
      values: column.values.map(changes[column.name] ?? ((v) => v)),
    }));
    return runAnalysis(analysis, { data: { ...frame, columns }, options: { ...preset.options, ...base, ...options } });
  };
  return { run, column: (name: string) => findColumn(frame, name).values };
}

export const listWarningCodes = ({ warnings }: { warnings: readonly { code: string }[] }) =>
  warnings.map(({ code }) => code);
export const getPredictionColumn = (result: { outputs: Record<string, Frame> }, name: string) =>
  findColumn(result.outputs.predictions, name).values;
