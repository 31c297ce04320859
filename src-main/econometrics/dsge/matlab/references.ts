/** The files that MATLAB code may use, judged by the names in its text, so that they can be imported with the model. */
import { splitMatlabProgram } from '../language/matlab-text.ts';
import { confinePath } from './paths.ts';

interface FileReferences {
  /** Of `addpath` and `cd`. */
  readonly directories: readonly string[];
  /** The `.m` files that its names and strings could stand for. */
  readonly programs: readonly string[];
  /** The files that it could load. */
  readonly dataFiles: readonly string[];
}

const listPathLikeParts = (code: string): string[] => [
  ...(code.match(/[\w./\\-]+/g) ?? []),
  ...Array.from(code.matchAll(/'([^'\n]+)'|"([^"\n]+)"/g), (match) => match[1] ?? match[2]),
];

const confineAll = (paths: readonly string[]): string[] =>
  [...new Set(paths)].flatMap((path) => confinePath(path) || []);

/** Every path is relative, and inside the model's directory. */
export function findFileReferences(text: string, modelName: string): FileReferences {
  const codes = splitMatlabProgram(text.replace(/\r\n?/g, '\n')).map(({ code }) => code);
  const listArguments = (pattern: RegExp): string[] =>
    codes.filter((code) => pattern.test(code)).flatMap(listPathLikeParts);
  const loaded = listArguments(/\bload\b/);
  // The name may have been assigned earlier, as in `file = 'a.mat'; load(file)`, or be built from `M_.fname`.
  const strings = loaded.length > 0 ? codes.flatMap((code) => code.match(/(?<=')[\w./\\-]+(?=')/g) ?? []) : [];
  const suffixed = loaded.includes('M_.fname') ? loaded.map((suffix) => modelName + suffix) : [];
  const names = codes.flatMap((code) => code.match(/\b[A-Za-z]\w*/g) ?? []);
  const toDataPath = (name: string): string => (/\.(mat|txt|dat|csv)$/i.test(name) ? name : `${name}.mat`);
  return {
    directories: confineAll(listArguments(/^(addpath|cd)\b/)),
    programs: confineAll([...names, ...listArguments(/^run\b/)].map((name) => name.replace(/(\.m)?$/, '.m'))),
    dataFiles: confineAll([
      ...[...loaded, ...suffixed].map(toDataPath),
      ...strings.map((name) => name.replace(/(\.mat)?$/, '.mat')),
    ]),
  };
}
