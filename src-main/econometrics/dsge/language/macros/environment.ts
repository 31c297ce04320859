import { checkLimit } from '../../../../contract/limits.ts';
import { suggestName } from '../../../../contract/suggestions.ts';
import { pluralize } from '../pluralize.ts';
import type { Iteration, Term } from './parse.ts';
import {
  requireMacroItems,
  requireMacroNumber,
  StepCounter,
  callBuiltIn,
  casts,
  selectMacroElements,
  isTrue,
  createMacroError,
  applyMacroOperator,
  createMacroRange,
  createSequence,
  getValueWeight,
  type Value,
} from './values.ts';

/** The macro variables and functions defined so far. */
export class Environment {
  readonly budget = new StepCounter();
  readonly variables = new Map<string, Value>();
  readonly functions = new Map<string, { readonly parameters: readonly string[]; readonly body: Term }>();

  has(name: string): boolean {
    return this.variables.has(name) || this.functions.has(name);
  }

  evaluate(term: Term, depth = 0): Value {
    checkLimit('nesting', depth, 'Look for a macro function that calls itself.');
    const value = this.#evaluateTerm(term, (inner) => this.evaluate(inner, depth + 1));
    this.budget.addSteps(term.kind === 'variable' ? 1 : getValueWeight(value));
    return value;
  }

  /** Binds the loop variables to each value in turn. As in Dynare, they keep the last value after the loop. */
  *iterate({ names, source, filter }: Iteration, evaluate = (term: Term) => this.evaluate(term)): Generator<Value> {
    for (const item of requireMacroItems(evaluate(source))) {
      this.budget.addSteps(1);
      this.#bind(names, names.length === 1 ? [item] : requireMacroItems(item));
      if (!filter || isTrue(evaluate(filter))) yield item;
    }
  }

  #bind(names: readonly string[], values: readonly Value[]): void {
    if (names.length !== values.length)
      throw createMacroError(
        `Expected ${pluralize(names.length, 'value')} for (${names.join(', ')}), but found ${values.length}.`,
      );
    names.forEach((name, i) => this.variables.set(name, values[i]));
  }

  #evaluateTerm(term: Term, evaluate: (term: Term) => Value): Value {
    switch (term.kind) {
      case 'literal':
        return term.value;
      case 'variable':
        return this.#getVariable(term.name);
      case 'defined':
        return this.has(term.name);
      case 'array':
      case 'tuple':
        return createSequence(term.terms.map(evaluate), term.kind);
      case 'range': {
        const ends = term.terms.map(evaluate).map(requireMacroNumber);
        return createMacroRange(ends[0], ends.length === 3 ? ends[1] : 1, ends[ends.length - 1], this.budget);
      }
      case 'index':
        return selectMacroElements(evaluate(term.of), term.terms.map(evaluate));
      case 'call':
        return this.#call(term.name, term.terms.map(evaluate), evaluate);
      case 'prefix': {
        const value = evaluate(term.of);
        if (term.operator === '!') return !isTrue(value);
        return casts.get(term.operator)?.(value) ?? (term.operator === '-' ? -1 : 1) * requireMacroNumber(value);
      }
      case 'binary':
        if (term.operator === '&&') return isTrue(evaluate(term.left)) && isTrue(evaluate(term.right));
        if (term.operator === '||') return isTrue(evaluate(term.left)) || isTrue(evaluate(term.right));
        return applyMacroOperator(term.operator, evaluate(term.left), evaluate(term.right), this.budget);
      case 'comprehension': {
        const { over, element } = term;
        return createSequence(Array.from(this.iterate(over, evaluate), (item) => (element ? evaluate(element) : item)));
      }
    }
  }

  #getVariable(name: string): Value {
    const value = this.variables.get(name);
    if (value !== undefined) return value;
    const remedy = `Give it a value with @#define. ${suggestName(name, [...this.variables.keys()])}`;
    throw createMacroError(`The macro variable "${name}" is not defined.`, remedy);
  }

  #call(name: string, values: readonly Value[], evaluate: (term: Term) => Value): Value {
    this.budget.addSteps(createSequence(values).weight);
    const defined = this.functions.get(name);
    if (!defined) return callBuiltIn(name, values);
    const shadowed = defined.parameters.map((parameter) => [parameter, this.variables.get(parameter)] as const);
    this.#bind(defined.parameters, values);
    const result = evaluate(defined.body);
    for (const [parameter, value] of shadowed) {
      if (value === undefined) this.variables.delete(parameter);
      else this.variables.set(parameter, value);
    }
    return result;
  }
}
