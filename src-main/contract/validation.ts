import type { z } from 'zod';
import { AnalysisError } from './errors.ts';
import { suggestName } from './suggestions.ts';

type Issue = z.core.$ZodIssue;

const typeDescriptions: Readonly<Partial<Record<string, string>>> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list of values',
  tuple: 'a list of values',
  object: 'named settings',
  record: 'a value for each name',
};

/** Descriptions of the values that each branch of a union accepts. */
function listExpectedValues(issue: Issue): string[] {
  if (issue.code === 'invalid_union') return issue.errors.flatMap((branch) => listExpectedValues(branch[0]));
  if (issue.code === 'invalid_value') return issue.values.map((value) => JSON.stringify(value));
  if (issue.code === 'invalid_type') return [typeDescriptions[issue.expected] ?? `a ${issue.expected}`];
  return [issue.message.toLowerCase()];
}

function describeIssue(issue: Issue, knownKeys: (path: readonly PropertyKey[]) => string[]): [string, string] {
  const path = issue.path.join('.');
  const subject = path ? `"${path}"` : 'the options';
  if (issue.code === 'unrecognized_keys') {
    const where = path ? ` in "${path}"` : '';
    return [`There is no option "${issue.keys[0]}"${where}.`, suggestName(issue.keys[0], knownKeys(issue.path))];
  }
  if (issue.input === undefined) return [`The option ${subject} is required.`, 'Give it a value.'];
  const actual = JSON.stringify(issue.input).slice(0, 80);
  if (issue.code === 'invalid_union' && issue.discriminator) {
    const kind = (issue.input as Record<string, unknown>)[issue.discriminator];
    const known = 'options' in issue && issue.options ? issue.options.map(String) : [];
    return [`${JSON.stringify(kind ?? null)} is not a known value of ${subject}.`, suggestName(String(kind), known)];
  }
  if (issue.code === 'invalid_union' || issue.code === 'invalid_value' || issue.code === 'invalid_type') {
    return [
      `The value ${actual} is not valid for ${subject}.`,
      `Give ${[...new Set(listExpectedValues(issue))].join(' or ')}.`,
    ];
  }
  return [`The value ${actual} is not valid for ${subject}.`, `${issue.message}.`];
}

/**
 * Validates a value against its schema and fills in the defaults.
 * @param knownKeys Lists the options that exist at a path, to suggest a correction for a misspelt name.
 * @throws {AnalysisError} Naming the first invalid option.
 */
export function validate<T>(
  schema: z.ZodType<T>,
  value: unknown,
  knownKeys: (path: readonly PropertyKey[]) => string[] = () => [],
): T {
  const parsed = schema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  // A misspelt key also causes a missing-key issue; the misspelling is the more useful one to report.
  const issue = parsed.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? parsed.error.issues[0];
  const [message, remedy] = describeIssue(issue, knownKeys);
  const option = issue.path.join('.');
  throw new AnalysisError({ code: 'invalid-option', message, remedy, ...(option && { place: { option } }) });
}
