import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SweepCall } from './cases.ts';

/** Writes the input files of `call` into `directory`, and returns the call with the references that name them. */
export function writeInputFiles({ data = [], model, draws, options }: SweepCall, directory: string) {
  const writeFile = (name: string, text: string) => {
    writeFileSync(join(directory, name), text);
    return join(directory, name);
  };
  return {
    data: [data].flat().map((text, index) => writeFile(`data-${index + 1}.csv`, text)),
    model: model === undefined || model.startsWith('example:') ? model : writeFile('model.mod', model),
    options: { ...options, ...(draws !== undefined && { draws: writeFile('draws.csv', draws) }) },
  };
}
