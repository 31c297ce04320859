import type { ParameterSlider } from '../../contract/model-operations.ts';
import type { EstimatedParameter } from '../../econometrics/dsge/model/model.ts';

const priorTail = 0.001;
const minStepCount = 200;

/**
 * The range without a prior or bounds: [0, 1] for a value that looks like a share or a persistence; otherwise the sign
 * is kept.
 */
function getDefaultRange(value: number): [number, number] {
  if (value === 0) return [-1, 1];
  if (value >= 0.1 && value < 1) return [0, 1];
  return value > 0 ? [0, 3 * value] : [3 * value, 0];
}

/**
 * The prior's central 99.8% interval within the bounds; without a prior, the bounds. The range always includes `value`.
 */
export function computeSliderRange(
  value: number,
  estimated?: Pick<EstimatedParameter, 'lower' | 'upper' | 'prior'>,
): Pick<ParameterSlider, 'min' | 'max' | 'step'> {
  const { lower = -Infinity, upper = Infinity, prior } = estimated ?? {};
  const [from, to] = prior
    ? [prior.quantile(priorTail), prior.quantile(1 - priorTail)]
    : Number.isFinite(upper - lower)
      ? [lower, upper]
      : getDefaultRange(value);
  let [low, high] = [Math.min(value, Math.max(lower, from)), Math.max(value, Math.min(upper, to))];
  if (!(high > low && Number.isFinite(high - low))) [low, high] = getDefaultRange(value);
  const step = Number(`1e${Math.floor(Math.log10((high - low) / minStepCount))}`);
  const toGridValue = (steps: number): number => Number((steps * step).toPrecision(12));
  return { min: toGridValue(Math.floor(low / step + 1e-6)), max: toGridValue(Math.ceil(high / step - 1e-6)), step };
}
