/** An ESLint rule that rejects this project's former private words in declared names and in file names. */
import { relative } from 'node:path';

/** Each private word, with the standard term that replaces it. Plurals in -s are rejected too. */
const standardTerms = new Map(
  Object.entries({
    brief: 'request',
    contender: 'candidate',
    contest: 'comparison',
    diary: 'logger',
    doubt: 'warning',
    entrant: 'model definition',
    exhibit: 'table, chart or result item',
    fault: 'error',
    fewest: 'min',
    findings: 'result or output',
    folder: 'directory',
    gate: 'lock',
    groundwork: 'setup',
    housekeeping: 'lifecycle',
    law: 'distribution',
    least: 'min',
    making: 'provenance',
    manners: 'OS integration',
    material: 'inputs or resources',
    most: 'max',
    obstacle: 'unmet precondition',
    ours: 'actual',
    patience: 'timeout or retry limit',
    piece: 'chunk',
    place: 'location or index',
    readout: 'observation equation',
    recipe: 'derivation',
    refusal: 'validation error',
    sight: 'model input',
    study: 'inputs',
    theirs: 'expected',
    walker: 'proposal kernel',
    wanted: 'expected or requested',
    words: 'text',
  }),
);

/** Technical terms that contain one of those words. */
const technicalTerms = /least-?squares|in-?place|power-?law/gi;

/** @param {string} name */
function findPrivateWord(name) {
  return name
    .replace(technicalTerms, '-')
    .split(/(?<=[a-z0-9])(?=[A-Z])|[^A-Za-z0-9]+/)
    .flatMap((part) => [part.toLowerCase(), part.toLowerCase().replace(/s$/, '')])
    .find((part) => standardTerms.has(part));
}

/** @type {import('eslint').Rule.RuleModule} */
export const glossaryRule = {
  meta: { schema: [{ type: 'array', items: { type: 'string' } }] },
  create(context) {
    /** Fields that the manual documents or that projects store. */
    const fixedFields = new Set(context.options[0]);
    /** @type {(node: any, name: string) => void} */
    const checkName = (node, name) => {
      const word = findPrivateWord(name);
      if (word) context.report({ node, message: `"${name}" contains "${word}": use ${standardTerms.get(word)}.` });
    };
    return {
      'Program:exit'(program) {
        checkName(program, relative(context.cwd, context.filename));
        for (const { name, defs } of context.sourceCode.scopeManager.scopes.flatMap((scope) => scope.variables)) {
          if (defs.length === 0 || defs[0].type === 'ImportBinding' || fixedFields.has(name)) continue;
          checkName(defs[0].name, name);
          if (defs[0].type === 'FunctionName' && /(?<!As)Of$/.test(name))
            context.report({ node: defs[0].name, message: `Name the function "${name}" with a verb and a noun.` });
        }
      },
      /** @param {any} member */
      'TSPropertySignature, TSMethodSignature, PropertyDefinition, MethodDefinition'({ key }) {
        if (key.name && !fixedFields.has(key.name)) checkName(key, key.name);
      },
    };
  },
};
