/** Refuses options that are allowed one by one, but whose time or memory would be absurd. */
import type { z } from 'zod';
import { formatCount, formatList } from '../presentation/text.ts';
import type { Analysis, Workload } from './definition.ts';
import { createOptionError } from './option-errors.ts';

const limits = {
  ordinary: { cpuSeconds: 30 * 60, bytes: 500e6 },
  long: { cpuSeconds: 10 * 86_400, bytes: 2e9 },
  taskSeconds: 30 * 60,
  stepCount: 50e6,
};

const timeUnits = [
  ['year', 365 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;

function formatAmount(amount: number, unit: string): string {
  return amount.toLocaleString('en', { style: 'unit', unit, unitDisplay: 'long', maximumSignificantDigits: 2 });
}

function formatTime(seconds: number): string {
  const [unit, length] = timeUnits.find(([, each]) => seconds >= each) ?? ['second', 1];
  return formatAmount(seconds / length, unit);
}

function formatMemory(bytes: number): string {
  return bytes < 1e9 ? formatAmount(bytes / 1e6, 'megabyte') : formatAmount(bytes / 1e9, 'gigabyte');
}

function readOption(options: unknown, path: string): unknown {
  return path.split('.').reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], options);
}

/** `draws=1000`, `horizons=[1, 4]`; of a longer list, `horizons=[1, …, 40]` or `models (12 entries)`. */
function formatOption(path: string, value: unknown): string {
  if (!Array.isArray(value)) return `${path}=${JSON.stringify(value)}`;
  if (typeof value[0] !== 'number') return `${path} (${formatCount(value.length, 'entry', 'entries')})`;
  return `${path}=[${(value.length > 4 ? [value[0], '…', value.at(-1)] : value).join(', ')}]`;
}

/** Whether `options[name]` is a number above its default in the object `schema`, or a number that has no default. */
export function isAboveDefault(schema: z.ZodType, options: unknown, name: string): boolean {
  const value = readOption(options, name);
  const defaultValue = ((schema as z.ZodObject).shape[name] as z.ZodType | undefined)?.safeParse(undefined).data;
  return typeof value === 'number' && !(typeof defaultValue === 'number' && value <= defaultValue);
}

/** What `workload` needs beyond the limits, to follow "would"; undefined if it is within them. */
function describeExcess(
  { cpuSeconds, bytes = 0, taskSeconds = 0, stepCount = 0 }: Workload,
  isLong: boolean,
): string | undefined {
  const limit = isLong ? limits.long : limits.ordinary;
  const time = `about ${formatTime(cpuSeconds)} of CPU time`;
  if (cpuSeconds > limit.cpuSeconds) return `take ${time}; the limit is ${formatTime(limit.cpuSeconds)}`;
  if (bytes > limit.bytes)
    return `need about ${formatMemory(bytes)} of memory and ${time}; the limit is ${formatMemory(limit.bytes)}`;
  if (stepCount > limits.stepCount)
    return `simulate ${formatCount(stepCount, 'step')} in one estimation, and take ${time}; the limit is ${formatCount(limits.stepCount, 'step')}`;
  if (taskSeconds > limits.taskSeconds)
    return `take about ${formatTime(taskSeconds)} of CPU time for one estimation; the limit is ${formatTime(limits.taskSeconds)}`;
  return undefined;
}

/**
 * A run whose size is due to its data alone, with no option above its default, gets the limits of a long job.
 * @throws {AnalysisError} `too-large`, if the analysis's estimate of its workload exceeds a limit.
 */
export function checkWorkload(analysis: Analysis, options: unknown, prepared: unknown): void {
  const workload = analysis.estimateWorkload?.(prepared, options);
  if (!workload) return;
  const paths = workload.optionPaths.filter((path) => readOption(options, path) !== undefined);
  const raisedPaths = paths.filter((path) => isAboveDefault(analysis.options, options, path));
  const excess = describeExcess(workload, workload.isLongJob === true || raisedPaths.length === 0);
  if (excess === undefined) return;
  const settings = formatList(paths.map((path) => formatOption(path, readOption(options, path))));
  throw createOptionError(
    raisedPaths[0] ?? paths[0],
    'too-large',
    `With ${settings}, this run would ${excess}.`,
    workload.remedy ?? `Reduce ${paths.join(' or ')}, or use fewer series or a smaller sample.`,
  );
}
