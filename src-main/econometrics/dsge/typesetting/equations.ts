import type { TypesetEquation } from '../../../contract/model-operations.ts';
import type { Equation } from '../language/syntax.ts';
import type { Model } from '../model/model.ts';
import { typesetExpression, type NameFormatter } from './expression.ts';
import { addTimeSubscript, typesetName } from './names.ts';

function createNameFormatter({ variables, shocks, parameters }: Model): NameFormatter {
  const timeIndexedNames = new Map([...variables, ...shocks].map((symbol) => [symbol.name, typesetName(symbol)]));
  const parameterNames = new Map(parameters.map((symbol) => [symbol.name, typesetName(symbol)]));
  return (name, shift) => {
    const tex = timeIndexedNames.get(name);
    return tex === undefined ? (parameterNames.get(name) ?? typesetName({ name })) : addTimeSubscript(tex, shift);
  };
}

function formatTags({ tags }: Equation): string[] {
  return tags
    .toSorted((a, b) => Number(b.name === 'name') - Number(a.name === 'name'))
    .map(({ name, value }) => (value === undefined ? name : name === 'name' ? value : `${name}: ${value}`));
}

/** A model's equations and its `#` definitions, as they are written: a lead has no expectation operator. */
export function typesetModel(model: Model): { equations: TypesetEquation[]; definitions: TypesetEquation[] } {
  const formatName = createNameFormatter(model);
  return {
    equations: model.equations.map((equation) => ({
      tex: `${typesetExpression(equation.left, formatName)} = ${equation.right ? typesetExpression(equation.right, formatName) : 0}`,
      tags: formatTags(equation),
      place: equation.location,
    })),
    definitions: model.locals.map(({ name, value, location }) => ({
      tex: `${formatName(name, 0)} \\equiv ${typesetExpression(value, formatName)}`,
      tags: [],
      place: location,
    })),
  };
}
