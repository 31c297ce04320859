/** Runs an analysis's own `prepare` and `run` without a project file, which would dominate a simulation's time. */
import { findAnalysis, loadAnalyses, parseOptions } from '../../src-main/analyses/catalogue.ts';
import type { Runner } from '../../src-main/analyses/definition.ts';
import type { RunResources } from '../../src-main/models/run-resources.ts';
import type { Frame } from '../../src-main/contract/data.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';

await loadAnalyses();

/**
 * @param drawCounts Options that skip validation, so that a bootstrap can run with one draw.
 * @returns A function that gives the analysis's `values`, and the last output of each task by name.
 */
export function createAnalysisRunner(id: string, options: object, drawCounts: Record<string, number> = {}) {
  const analysis = findAnalysis(id);
  const parsedOptions = { ...(parseOptions(analysis, options) as object), ...drawCounts };
  return async (data: Frame, random: Random) => {
    const prepared = analysis.prepare(parsedOptions, {
      hasData: true,
      data: () => data,
      listDatasets: () => [{ name: 'data', frame: data }],
    } as unknown as RunResources);
    const taskOutputs: Record<string, any> = {};
    const runner = {
      random,
      perform: async (task, { input }) => (taskOutputs[task.name] = task.execute(prepared, input, random)),
    } as Runner<unknown>;
    return { values: (await analysis.run(prepared, runner)).values as any, taskOutputs };
  };
}
