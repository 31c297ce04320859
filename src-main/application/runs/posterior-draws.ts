import { createHash } from 'node:crypto';
import type { ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { hashModel } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput } from '../../project/derivation.ts';
import type { RunPlan } from './plan.ts';

/** The options that name posterior draws for the run's model. */
const drawsOptions = ['draws', 'previousDraws'];

async function hashModelStructure(source: ModelSource): Promise<string> {
  // Imported here, since most runs need no model language in this process.
  const { readModel } = await import('../../econometrics/dsge/model/read-model.ts');
  const { serializeModelStructure } = await import('../../econometrics/dsge/model/structure-text.ts');
  return createHash('sha256')
    .update(serializeModelStructure(readModel(source)))
    .digest('hex');
}

/** The version of the model that a run used. Undefined if it had none, or the run has been deleted. */
function findRunModel({ runs, models }: Project, run: number): ModelSource | undefined {
  const id = runs.listInputs(run).find(({ model }) => model !== null)?.model;
  return typeof id === 'number' ? models.load(id).source : undefined;
}

/**
 * Compares the model of the run that made the draws with the plan's. Draws that are no run's output cannot be traced.
 * @throws {AnalysisError} If the two models' hashes differ.
 */
export async function requireMatchingDrawsModel(project: Project, { call, datasets, models }: RunPlan): Promise<void> {
  const model = call.model === undefined ? undefined : models.get(call.model)?.source;
  for (const option of drawsOptions) {
    const reference = call.options[option];
    const output = typeof reference === 'string' ? findCopiedOutput(datasets.get(reference)?.derivation) : undefined;
    const estimatedModel = output && findRunModel(project, output.run);
    if (!model || !estimatedModel || hashModel(estimatedModel) === hashModel(model)) continue;
    const [actual, expected] = await Promise.all([model, estimatedModel].map(hashModelStructure));
    if (actual === expected) continue;
    throw new AnalysisError({
      code: 'draws-do-not-fit',
      message:
        `The draws of run ${output.run} were estimated with another model: ${estimatedModel.name} with hash ${expected.slice(0, 8)}, ` +
        `not ${model.name} with hash ${actual.slice(0, 8)}. The equations, calibrated values, observed variables or priors differ.`,
      remedy: `Estimate this model, or use the model of run ${output.run}.`,
      place: { option },
    });
  }
}
