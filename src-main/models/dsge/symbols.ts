/** Looks up and labels the variables and shocks of a DSGE model. */
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Declaration } from '../../econometrics/dsge/language/syntax.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';

export const getDeclarationLabel = ({ name, longName }: Declaration): string => longName ?? name;

export function requireSymbolIndex(model: Model, kind: 'variable' | 'shock', name: string, option: string): number {
  const names = model[`${kind}s`].map((each) => each.name);
  if (names.includes(name)) return names.indexOf(name);
  const message = `The model has no ${kind} "${name}".`;
  throw new AnalysisError({ code: `no-such-${kind}`, message, remedy: suggestName(name, names), place: { option } });
}

export function requireEstimatedParameters({ estimation, file }: Model): void {
  if (estimation.estimated.length > 0) return;
  throw new AnalysisError({
    code: 'nothing-to-estimate',
    message: 'The model has no parameters to estimate: estimated_params is missing or empty.',
    remedy: 'List the parameters and their priors in an estimated_params block, before any estimation command.',
    place: { file },
  });
}
