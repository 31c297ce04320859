import type { Warning } from '../../../contract/result.ts';
import { formatList } from '../../../presentation/text.ts';
import type { SamplerStatistics } from './fit.ts';
import type { ImpulseResponseInputs } from './inputs.ts';

const minEffectiveSampleSize = 100;

export function listSamplerWarnings({ effectiveSampleSize }: SamplerStatistics, draws: number): Warning[] {
  const message = `The importance weights leave an effective sample size of ${Math.round(effectiveSampleSize)} from draws=${draws}, so the bands are imprecise. Use more draws.`;
  return effectiveSampleSize < minEffectiveSampleSize ? [{ code: 'low-effective-sample-size', message }] : [];
}

/** `exogenousBlock` restricts the lags only. Whether other shocks move the block on impact is up to the identification. */
export function listExogenousBlockWarnings({ options, names, restrictions }: ImpulseResponseInputs): Warning[] {
  const { model, identification } = options;
  const block = model.type === 'bvar' ? model.exogenousBlock : [];
  const isRecursive = identification.type === 'cholesky' || identification.type === 'long-run';
  const isProtected = (name: string): boolean =>
    isRecursive
      ? names.indexOf(name) < block.length
      : (restrictions?.set.responses ?? []).some(
          ({ series, horizon, sign }) => names[series] === name && horizon === 0 && sign === 0,
        );
  if (block.every(isProtected)) return [];
  const remedy = isRecursive
    ? 'List the block first in model.series.'
    : 'To rule that out, use restrictions with a zero on impact for each series of the block, or a Cholesky ordering that starts with it.';
  const message = `exogenousBlock restricts only the lags, so a shock from outside the block can still move ${formatList(block, 6)} on impact. ${remedy}`;
  return [{ code: 'block-not-exogenous-on-impact', message }];
}
