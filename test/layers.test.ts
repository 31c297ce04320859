import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const linter = new ESLint();

test.for([
  ['src-main/econometrics/dsge/x.ts', '../../project/project.ts', false],
  ['src-main/econometrics/dsge/x.ts', 'node:fs', false],
  ['src-main/econometrics/dsge/x.ts', '../../numerics/statistics.ts', true],
  ['src-main/econometrics/dsge/model/x.ts', '../estimation/mode.ts', true],
  ['src-main/models/var/x.ts', '../../analyses/catalogue.ts', false],
  ['src-main/contract/x.ts', '../series/frame.ts', false],
  ['src-main/hosts/cli/x.ts', '../../project/project.ts', false],
  ['src-main/application/x.ts', 'electron', false],
  ['src-renderer/screens/x.ts', '../../src-main/analyses/catalogue.ts', false],
  ['src-renderer/screens/x.ts', '../../src-main/presentation/tables.ts', true],
] as const)('may %s import %s? %s', async ([filePath, source, allowed]) => {
  const [{ messages }] = await linter.lintText(`export { y } from '${source}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['@typescript-eslint/no-restricted-imports']);
});

test.for([
  ['x.ts', 'export const outputFolder = 1;', 1],
  ['x.ts', 'export interface A { mostRows: number }', 1],
  ['x.ts', 'export function summaryOf(): void {}', 1],
  ['findings.ts', 'export const a = 1;', 1],
  ['x.ts', 'export const leastSquares = 1, solveInPlace = 2, replacement = 3;', 0],
] as const)('the glossary rule on %s with `%s` reports %i errors', async ([fileName, text, errorCount]) => {
  const [{ messages }] = await linter.lintText(`${text}\n`, { filePath: `src-main/series/${fileName}` });
  expect(messages.filter(({ ruleId }) => ruleId === 'hindcast/glossary')).toHaveLength(errorCount);
});

/** For each directory of a layer, the sibling directories that it imports. */
function readFamilyImports(layer: string) {
  const root = join(import.meta.dirname, '../src-main', layer);
  const imports = new Map<string, Set<string>>();
  for (const file of globSync('*/**/*.ts', { cwd: root })) {
    const [family] = file.split(sep);
    if (!imports.has(family)) imports.set(family, new Set());
    for (const [, source] of readFileSync(join(root, file), 'utf8').matchAll(/from '(\.[^']+)'/g)) {
      const [imported, ...rest] = relative(root, join(root, dirname(file), source)).split(sep);
      if (rest.length > 0 && imported !== '..' && imported !== family) imports.get(family)!.add(imported);
    }
  }
  return imports;
}

test.for(['analyses', 'models', 'econometrics'])('the families of %s have no import cycle', (layer) => {
  const imports = readFamilyImports(layer);
  expect([...imports.values()].some(({ size }) => size > 0)).toBe(true);
  const familiesInCycles = [...imports].filter(([family, direct]) => {
    const reachable = new Set(direct);
    for (const each of reachable) imports.get(each)?.forEach((next) => reachable.add(next));
    return reachable.has(family);
  });
  expect(familiesInCycles).toEqual([]);
});
