/** A job with its options raised as far as their declarations allow. */
import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
import { AnalysisError } from '../../src-main/contract/errors.ts';
import { describeAnalysis } from '../../src-main/analyses/catalogue.ts';
import { prepareJob, type Job, type PreparedJob } from '../../src-main/jobs/job.ts';

type Path = readonly (string | number)[];

/** Each integer option that has a maximum, at that maximum. Of models and other unions, those that `value` selects. */
function listMaxima(schema: OptionSchema, value: any, path: Path = []): { path: Path; value: number | number[] }[] {
  const { type, maximum = Infinity, items, properties = {} } = schema;
  const branches = schema.oneOf ?? schema.anyOf;
  if (branches)
    return branches
      .filter((branch) => branch.properties?.type?.const === value?.type)
      .flatMap((branch) => listMaxima(branch, value, path));
  if (type === 'integer') return maximum < Number.MAX_SAFE_INTEGER ? [{ path, value: maximum }] : [];
  if (items?.type === 'integer')
    return listMaxima(items, undefined, path).map((each) => ({ path, value: [each.value].flat() }));
  if (items) return [value ?? []].flat().flatMap((item: unknown, i: number) => listMaxima(items, item, [...path, i]));
  if (value === undefined) return [];
  return Object.entries(properties).flatMap(([name, property]) => listMaxima(property, value[name], [...path, name]));
}

/**
 * Raises the options of `job` to their maxima one after another, and leaves an option as it was if the data do not
 * allow its maximum. It stops when the job is refused as too large.
 */
export async function raiseOptions(job: Job): Promise<{ accepted: PreparedJob; refusal?: AnalysisError }> {
  let accepted = await prepareJob(job);
  for (const { path, value } of listMaxima(describeAnalysis(accepted.analysis).options, job.provenance.options)) {
    const options = structuredClone(accepted.job.provenance.options);
    path.slice(0, -1).reduce((parent: any, key) => parent[key], options)[path.at(-1)!] = value;
    try {
      accepted = await prepareJob({ ...job, provenance: { ...job.provenance, options } });
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      if (error.code === 'too-large') return { accepted, refusal: error };
    }
  }
  return { accepted };
}
