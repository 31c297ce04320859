import { InvalidArgumentError } from 'commander';
import { decodeText, isFile, readUserFile } from '../../application/batch.ts';
import { AnalysisError } from '../../contract/errors.ts';

export function createIntegerParser(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Lets a flag be given more than once. */
export function createRepeatableParser<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function parseRenaming(text: string): { from: string; to: string } {
  const [, from, to] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (!from) throw new InvalidArgumentError('Write it like OLD=NEW.');
  return { from, to };
}

/** A JSON object, given as it is or as the name of a file. */
export function readOptions(argument = '{}'): Record<string, unknown> {
  const isInline = /^\s*[{[]/.test(argument) && !isFile(argument);
  const text = isInline ? argument : decodeText(readUserFile(argument).bytes);
  let problem = 'they are not an object';
  try {
    const options: unknown = JSON.parse(text);
    if (options !== null && typeof options === 'object' && !Array.isArray(options))
      return options as Record<string, unknown>;
  } catch (error) {
    problem = (error as Error).message;
  }
  throw new AnalysisError({
    code: 'invalid-json',
    message: `The options cannot be read as JSON: ${problem}.`,
    remedy: 'Write a JSON object with double quotes, such as {"horizons": [1, 4]}, or name a file that holds one.',
    ...(!isInline && { place: { file: argument } }),
  });
}
