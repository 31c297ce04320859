/** The paths that a scenario imposes. */
import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import type { PathCondition } from '../../../econometrics/dsge/occbin/forecast.ts';
import { modelVariableName, option } from '../../../contract/options.ts';
import { requireSymbolIndex } from '../../../models/dsge/symbols.ts';
import { shockName } from '../variables-and-shocks.ts';

const pathSchema = z
  .strictObject({
    variable: option(modelVariableName, 'Variable', 'The variable that is held to a path.'),
    values: option(
      z.array(z.number()).min(1),
      'Values',
      "One for each period, in the model's units and with the steady state included. For an observed variable those are the data's units.",
    ),
    start: option(
      z.int().min(1).default(1),
      'Start',
      'The horizon of the first value: 1 is the period after the sample.',
    ),
    shock: option(
      shockName.optional(),
      'Controlling shock',
      'The shock that keeps the variable on its path. Default: the most likely mixture of all shocks.',
    ),
    announced: option(
      z.boolean().default(false),
      'Announced',
      'Agents know the whole path from the first period, as under forward guidance. It requires a controlling shock. Otherwise each value is a surprise.',
    ),
  })
  .meta({ title: 'Path' });

export const conditionsOption = option(
  z.array(pathSchema).default([]),
  'Scenario',
  'Paths to impose on the forecast, such as one for the interest rate. Name a controlling shock for all or for none.',
);

function throwConditionsError(message: string, remedy: string): never {
  throw new AnalysisError({ code: 'bad-conditions', message, remedy, place: { option: 'conditions' } });
}

/** @param active The shocks that have a variance. */
export function readConditions(
  model: Model,
  paths: readonly z.infer<typeof pathSchema>[],
  horizons: number,
  active: readonly number[],
): PathCondition[] {
  if (new Set(paths.map(({ shock }) => shock === undefined)).size > 1) {
    throwConditionsError(
      `Only ${paths.filter(({ shock }) => shock !== undefined).length} of the ${paths.length} paths in conditions name a controlling shock; the others do not.`,
      'Set shock for every path, or for none.',
    );
  }
  const used = new Set<string>();
  const reserveName = (name: string, horizon: number): void => {
    const key = `${name} ${horizon}`;
    if (used.has(key))
      throwConditionsError(
        `Two paths in conditions use "${name}" at horizon ${horizon}.`,
        'At each horizon, use each variable and each controlling shock in one path only.',
      );
    used.add(key);
  };
  return paths.flatMap((path) => {
    const variable = requireSymbolIndex(model, 'variable', path.variable, 'conditions');
    const shock = path.shock === undefined ? undefined : requireSymbolIndex(model, 'shock', path.shock, 'conditions');
    const end = path.start + path.values.length - 1;
    if (end > horizons) {
      const message = `The path of "${path.variable}" runs to horizon ${end}, beyond the forecast's horizon=${horizons}.`;
      throwConditionsError(message, 'Raise the horizon, or shorten the path.');
    }
    if (path.announced && shock === undefined) {
      const message = `The path of "${path.variable}" has announced=true, but no controlling shock.`;
      throwConditionsError(message, 'Set shock to the one that is announced, such as the monetary policy shock.');
    }
    if (shock !== undefined && !active.includes(shock)) {
      throwConditionsError(
        `The controlling shock "${path.shock}" of "${path.variable}" has zero variance.`,
        'Set its standard deviation in the shocks block, or choose another shock.',
      );
    }
    return path.values.map((value, i) => {
      const horizon = path.start + i;
      for (const name of [path.variable, path.shock ?? []].flat()) reserveName(name, horizon);
      return { variable, horizon, value, shock, announced: path.announced };
    });
  });
}
