import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';
import { glossaryRule } from './build/lint/glossary.js';

/** Each directory of src-main, from the bottom up, with the directories that it may import. */
const shared = ['contract', 'presentation'];
const mathematics = ['contract', 'numerics', 'series'];
const services = [...mathematics, 'presentation', 'econometrics', 'models', 'analyses'];
const mayImport = {
  contract: [],
  presentation: ['contract'],
  numerics: ['contract'],
  series: ['contract', 'numerics'],
  econometrics: mathematics,
  models: [...mathematics, 'presentation', 'econometrics'],
  analyses: [...mathematics, 'presentation', 'econometrics', 'models'],
  formats: services,
  project: services,
  report: services,
  jobs: services,
  application: [...services, 'formats', 'project', 'report', 'jobs'],
  hosts: [...shared, 'application'],
};
const withoutNode = ['contract', 'presentation', 'series', 'econometrics', 'models', 'analyses'];

/** Names that the manual documents or that projects store, and so are exempt from the glossary. */
const fixedFields = ['place', 'fault', 'refusal', 'refitFault', 'law', 'least', 'leastCoverage', 'fewestLags'];

/** @param prefix A pattern for the path from the importing file to src-main. */
function createImportRules(allowed, { allowsNode, prefix }) {
  const forbidden = Object.keys(mayImport).filter((layer) => !allowed.includes(layer));
  const patterns = [
    {
      regex: `^${prefix}(${[...forbidden, '\\.\\./src-renderer'].join('|')})/`,
      message: 'Imports run one way: see docs/architecture.md.',
    },
    { regex: '^electron$', allowTypeImports: true, message: 'Only the entries in hosts/electron load Electron.' },
  ];
  if (!allowsNode) patterns.push({ regex: '^node:', message: 'This layer may not import Node modules.' });
  return { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] };
}

export default defineConfig(
  { ignores: ['dist', 'native/build', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { hindcast: { rules: { glossary: glossaryRule } } },
    rules: {
      eqeqeq: 'error',
      'object-shorthand': ['error', 'properties'],
      'no-useless-rename': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      'hindcast/glossary': ['error', fixedFields],
    },
  },
  {
    files: ['src-main/**/*.ts', 'src-renderer/**/*.ts', 'build/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...Object.entries(mayImport).flatMap(([layer, allowed]) =>
    [1, 2, 3, 4].map((depth) => ({
      files: [`src-main/${layer}/${'*/'.repeat(depth - 1)}*.ts`],
      rules: createImportRules([layer, ...allowed], {
        allowsNode: !withoutNode.includes(layer),
        prefix: `(\\.\\./){${depth}}`,
      }),
    })),
  ),
  {
    files: ['src-main/hosts/electron/{main,preload}.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': 'off' },
  },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: createImportRules(shared, { allowsNode: false, prefix: '(\\.\\./)+src-main/' }),
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['test/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off', '@typescript-eslint/no-explicit-any': 'off' },
  },
);
