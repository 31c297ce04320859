import type { Warning } from '../../contract/result.ts';
import type { DataRichSpecification } from '../../econometrics/dsge/data-rich/specification.ts';
import { formatList } from '../../presentation/text.ts';

/** @param shares Each indicator's common share. */
export function listAnchorWarnings(
  { concepts, indicators }: DataRichSpecification,
  shares: ArrayLike<number>,
): Warning[] {
  const weakAnchors = indicators.filter((_, i) => i < concepts.length && shares[i] < 0.25).map(({ name }) => name);
  if (weakAnchors.length === 0) return [];
  const message =
    `The model accounts for less than a quarter of the variance of ${formatList(weakAnchors)}, which ${weakAnchors.length > 1 ? 'are anchors' : 'is an anchor'}. ` +
    "A variable that leaves its anchor may have lost its meaning: check the anchor's units, and drop indicators that nearly repeat one another.";
  return [{ code: 'anchor-adrift', message }];
}

export function listMeasurementErrorWarnings({ model: { estimation } }: DataRichSpecification): Warning[] {
  const hasEstimatedErrors = estimation.estimated.some(({ slot }) => slot.kind !== 'parameter' && slot.of === 'errors');
  if (!hasEstimatedErrors && ![...estimation.calibration.errors.variances.values()].some((variance) => variance > 0))
    return [];
  const message =
    "Each indicator has an AR(1) error, which replaces the file's measurement errors. Any of those that are estimated just follow their priors.";
  return [{ code: 'measurement-errors-replaced', message }];
}
