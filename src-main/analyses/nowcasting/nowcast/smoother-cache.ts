/** Each day of a path ends one change and starts the next, and its smoother is costly to create. */
import type { Panel, PanelSmoother } from '../../../econometrics/nowcasting/panel.ts';
import type { EstimatedNowcaster } from '../../../models/nowcasting/panel.ts';

/** By the model's parameters, the smoother that was last created. */
const lastSmoothers = new WeakMap<object, { readonly panel: Panel; readonly smoother: PanelSmoother }>();

function haveSamePattern(a: Panel, b: Panel): boolean {
  const [first, second] = [a.values.data, b.values.data];
  if (a.firstMonth !== b.firstMonth || first.length !== second.length) return false;
  for (let i = first.length - 1; i >= 0; i--) if (Number.isNaN(first[i]) !== Number.isNaN(second[i])) return false;
  return true;
}

/** The model's smoother for the pattern of missing values in `panel`, which has the model's own series. */
export function getSmoother({ nowcaster, estimates }: EstimatedNowcaster, panel: Panel): PanelSmoother {
  const model = estimates.model as object;
  const last = lastSmoothers.get(model);
  if (last && haveSamePattern(last.panel, panel)) return last.smoother;
  const smoother = nowcaster.createSmoother(model, panel);
  lastSmoothers.set(model, { panel, smoother });
  return smoother;
}
