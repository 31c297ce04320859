import { z } from 'zod';
import type { AnalysisDescription, OptionSchema } from '../contract/catalogue.ts';
import { AnalysisError } from '../contract/errors.ts';
import { suggestName } from '../contract/suggestions.ts';
import { validate } from '../contract/validation.ts';
import type { Analysis } from './definition.ts';
import { analysisLoaders } from './loaders.ts';

const analysisIds = Object.keys(analysisLoaders);
const loadedAnalyses = new Map<string, Analysis>();

function requireKnownId(id: string): void {
  if (analysisIds.includes(id)) return;
  throw new AnalysisError({
    code: 'no-such-analysis',
    message: `There is no analysis "${id}".`,
    remedy: suggestName(id, analysisIds),
  });
}

/** @throws {AnalysisError} If no analysis has this `id`. */
export async function loadAnalysis(id: string): Promise<Analysis> {
  requireKnownId(id);
  const analysis = loadedAnalyses.get(id) ?? (await analysisLoaders[id]());
  loadedAnalyses.set(id, analysis);
  return analysis;
}

/** Loads the analyses that have one of `ids`, by default all, in the catalogue's order. */
export function loadAnalyses(ids: readonly string[] = analysisIds): Promise<Analysis[]> {
  return Promise.all(analysisIds.filter((id) => ids.includes(id)).map(loadAnalysis));
}

/**
 * For synchronous code. Planning a run loads its analysis, and opening a project loads those of its runs.
 * @throws {AnalysisError} If no analysis has this `id`.
 */
export function findAnalysis(id: string): Analysis {
  requireKnownId(id);
  const analysis = loadedAnalyses.get(id);
  if (!analysis) throw new Error(`findAnalysis("${id}") was called before loadAnalysis.`);
  return analysis;
}

export function describeAnalysis(analysis: Analysis): AnalysisDescription {
  const { id, title, group, help, references, needs, presets } = analysis;
  const options = JSON.parse(JSON.stringify(z.toJSONSchema(analysis.options, { io: 'input' }))) as OptionSchema;
  return { id, title, group, help, references, needs, options, presets };
}

/** The names of the options that `schema` allows at `path` within `value`. */
function listAllowedKeys(schema: OptionSchema | undefined, value: unknown, path: readonly PropertyKey[]): string[] {
  if (!schema) return [];
  const fields = (value ?? {}) as Record<PropertyKey, unknown>;
  const branches = schema.oneOf ?? schema.anyOf;
  if (branches) {
    const matchingBranches = branches.filter((branch) => branch.properties?.type?.const === fields.type);
    return matchingBranches.flatMap((branch) => listAllowedKeys(branch, value, path));
  }
  if (path.length === 0) return Object.keys(schema.properties ?? {});
  const [step, ...rest] = path;
  const entries = typeof schema.additionalProperties === 'object' ? schema.additionalProperties : undefined;
  return listAllowedKeys(schema.items ?? schema.properties?.[String(step)] ?? entries, fields[step], rest);
}

/**
 * The options with their defaults filled in.
 * @throws {AnalysisError} Naming the first invalid option.
 */
export function parseOptions(analysis: Analysis, options: unknown): Record<string, unknown> {
  const listKnownKeys = (path: readonly PropertyKey[]): string[] =>
    listAllowedKeys(describeAnalysis(analysis).options, options, path);
  return validate(analysis.options, options, listKnownKeys) as Record<string, unknown>;
}
