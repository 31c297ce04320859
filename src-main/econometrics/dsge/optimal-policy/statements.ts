/** Interprets the statements of optimal policy, from `planner_objective` to `osr`. */
import { parseKeywordSet } from '../language/keywords.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Command,
  type Expression,
  type Name,
  type Option,
  type SourceLocation,
  type Statement,
} from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Scope } from '../model/scope.ts';
import type { Planner } from './planner.ts';

export interface RuleParameter {
  readonly index: number;
  readonly lower: number;
  readonly upper: number;
}

/** The weight on the covariance of two variables, which may be the same one. */
export interface LossWeight {
  readonly first: number;
  readonly second: number;
  readonly weight: number;
}

export interface PolicySettings {
  /** From `planner_objective`. */
  readonly objective?: Expression;
  /** From `planner_discount`. */
  readonly discount?: Expression;
  /** From `osr_params` and `osr_params_bounds`. */
  readonly ruleParameters: readonly RuleParameter[];
  /** From `optim_weights`. */
  readonly weights: readonly LossWeight[];
  /** The first `osr` command. `isSimulated` if no `stoch_simul` precedes it. */
  readonly osr?: {
    readonly calibration: Calibration;
    readonly isSimulated: boolean;
    readonly location: SourceLocation;
  };
}

type LocatedCommand = Command & { readonly location: SourceLocation };

const plannerOptions = parseKeywordSet('instruments planner_discount planner_discount_latex_name');
const regimes: ReadonlyMap<string, Planner['regime']> = new Map([
  ['ramsey_model', 'commitment'],
  ['ramsey_policy', 'commitment'],
  ['discretionary_policy', 'discretion'],
]);
/** A file may declare this parameter in place of the option `planner_discount`. */
const discountParameter = 'optimal_policy_discount_factor';

/** Unlike `stoch_simul`, the policy commands default to order 1. */
function convertToSimulation(command: LocatedCommand): LocatedCommand {
  const order = { name: 'order', value: '1', location: command.location };
  return { ...command, name: 'stoch_simul', options: [order, ...command.options] };
}

export class PolicyStatements {
  readonly #scope: Scope;
  readonly #ruleParameters = new Set<number>();
  readonly #bounds = new Map<number, { lower: number; upper: number }>();
  readonly #weights = new Map<string, LossWeight>();
  #objective: Expression | undefined;
  #planner: Omit<Planner, 'objective'> | undefined;
  #discount: Expression | undefined;
  #osr: PolicySettings['osr'];

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  getSettings(): PolicySettings {
    return {
      objective: this.#objective,
      discount: this.#discount,
      ruleParameters: Array.from(this.#ruleParameters, (index) => ({
        index,
        ...(this.#bounds.get(index) ?? { lower: -Infinity, upper: Infinity }),
      })),
      weights: [...this.#weights.values()],
      osr: this.#osr,
    };
  }

  /** Undefined unless the file asks for commitment or discretion. */
  getPlanner(): Planner | undefined {
    if (!this.#planner) return undefined;
    if (this.#objective) return { ...this.#planner, objective: this.#objective };
    throw createInvalidModelError(
      this.#planner.location,
      'Optimal policy requires a planner_objective statement, and the file has none.',
      'Add "planner_objective EXPRESSION;" after the model block.',
    );
  }

  readStatement(statement: Statement & { kind: 'planner_objective' | 'optim_weights' | 'osr_params_bounds' }): void {
    const scope = this.#scope;
    if (statement.kind === 'planner_objective') this.#objective = statement.objective;
    else if (statement.kind === 'optim_weights') {
      for (const { names, value } of statement.entries) {
        const [first, second = first] = names.map((name) => scope.symbols.find(name, 'variable').index);
        const weight = scope.evaluate(value);
        if (!Number.isFinite(weight))
          throw createInvalidModelError(
            value.location,
            `The weight of "${names[0].name}" in optim_weights must be finite; it is ${weight}.`,
            'Correct the weight.',
          );
        this.#weights.set(`${first} ${second}`, { first, second, weight });
      }
    } else for (const { names, fields } of statement.lines) this.#setBounds(names[0], fields);
  }

  /**
   * Returns the command that remains to be run: `stoch_simul` for a policy command that simulates, the command without
   * the planner's options for one that does not, and any other command unchanged.
   */
  readCommand(command: LocatedCommand, hasSimulated: boolean): LocatedCommand {
    const { name, location, symbols } = command;
    if (name === 'osr_params') {
      for (const symbol of symbols) this.#ruleParameters.add(this.#scope.symbols.find(symbol, 'parameter').index);
    } else if (name === 'estimation' && this.#osr) {
      throw createUnsupportedFeatureError(
        location,
        'estimation after osr',
        "Assign the rule's optimal coefficients instead.",
      );
    } else if (name === 'osr') {
      if (this.#ruleParameters.size === 0 || this.#weights.size === 0)
        throw createInvalidModelError(
          location,
          `The command osr requires an earlier ${this.#weights.size === 0 ? 'optim_weights block' : 'osr_params statement'}.`,
          'List the parameters of the rule in osr_params, and the weights of the loss in optim_weights.',
        );
      this.#osr ??= { calibration: this.#scope.getCalibration(), isSimulated: !hasSimulated, location };
      return convertToSimulation(command);
    }
    const regime = regimes.get(name);
    if (!regime) return command;
    this.#declarePlanner(regime, command);
    const options = command.options.filter((option) => !plannerOptions.has(option.name));
    if (name === 'ramsey_model') return { ...command, options };
    return convertToSimulation({ ...command, options });
  }

  #setBounds(parameter: Name, fields: readonly (Expression | undefined)[]): void {
    const [lower = -Infinity, upper = Infinity] = fields.map((field) => field && this.#scope.evaluate(field));
    if (fields.length !== 2 || !(lower < upper))
      throw createInvalidModelError(
        parameter.location,
        `The bounds of "${parameter.name}" must be a lower and a greater upper bound; they are ${lower} and ${upper}.`,
        `Write "${parameter.name}, LOWER, UPPER;".`,
      );
    this.#bounds.set(this.#scope.symbols.find(parameter, 'parameter').index, { lower, upper });
  }

  #declarePlanner(regime: Planner['regime'], { options, location }: LocatedCommand): void {
    const earlier = this.#planner;
    if (earlier && earlier.regime !== regime)
      throw createInvalidModelError(
        location,
        `The file asks for ${regime} here, and for ${earlier.regime} in line ${earlier.location.line}.`,
        'Keep one of the two commands. The analysis dsge-optimal-policy compares both.',
      );
    const findOption = (name: string): Option | undefined => options.findLast((option) => option.name === name);
    const instruments = findOption('instruments')
      ?.value?.match(/\w+/g)
      ?.map((name) => this.#scope.symbols.find({ name, location }, 'variable').index);
    this.#discount ??= this.#readDiscount(findOption('planner_discount'), location);
    this.#planner = {
      regime,
      discount: this.#discount ?? { kind: 'number', value: 1, location },
      instruments: [...new Set(instruments ?? earlier?.instruments)],
      location,
    };
  }

  /** As in Dynare, the option is evaluated once, at the command. */
  #readDiscount(option: Option | undefined, location: SourceLocation): Expression | undefined {
    if (!option?.expression)
      return this.#scope.symbols.has(discountParameter)
        ? { kind: 'symbol', name: discountParameter, shift: 0, location }
        : undefined;
    const value = this.#scope.evaluate(option.expression);
    if (value > 0 && value <= 1) return { kind: 'number', value, location };
    throw createInvalidModelError(
      option.location,
      `The option planner_discount must be above 0 and at most 1; it is ${value}.`,
      'Correct the discount factor.',
    );
  }
}
