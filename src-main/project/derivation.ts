/** How a dataset was made in the project, so that it can be made again from newer inputs. Stored as JSON. */
import { z } from 'zod';
import { stepActionSchema } from '../contract/data-operations.ts';
import type { Connection } from './connection.ts';

const runOutputSchema = z.object({ run: z.int(), output: z.string() });
export type RunOutput = z.infer<typeof runOutputSchema>;

const stepInputSchema = z.object({
  /** The name by which the step's formulas refer to the input. */
  name: z.string(),
  /** The id of a version of another dataset; a run's output; or null for what the steps before have made. */
  from: z.union([z.int(), runOutputSchema, z.null()]),
});
export type StepInput = z.infer<typeof stepInputSchema>;

const derivationSchema = z.object({
  /** The id of the imported version that the steps start from; null if they start from other datasets alone. */
  base: z.int().nullable(),
  steps: z.array(z.object({ action: stepActionSchema, inputs: z.array(stepInputSchema).min(1) })).min(1),
});
export type DatasetDerivation = z.infer<typeof derivationSchema>;

export function parseDerivation(
  connection: Connection,
  stored: string | null | undefined,
): DatasetDerivation | undefined {
  return stored ? connection.decodeStored(derivationSchema, () => JSON.parse(stored)) : undefined;
}

/** The other datasets' versions and the run outputs that a derivation reads. */
export function listDerivationSources(derivation: DatasetDerivation | undefined): (number | RunOutput)[] {
  return (derivation?.steps ?? []).flatMap(({ inputs }) => inputs.flatMap(({ from }) => from ?? []));
}

/** The output of which a dataset is a mere copy, if it is one. */
export function findCopiedOutput(derivation: DatasetDerivation | undefined): RunOutput | undefined {
  const [source] = listDerivationSources(derivation);
  const isCopy = derivation?.steps.every((step) => step.action.kind === 'copy');
  return isCopy && typeof source === 'object' ? source : undefined;
}
