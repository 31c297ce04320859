import { suggestGrowthTransform } from '../../../src-main/contract/measures.ts';
import { call } from '../../bridge.ts';
import { asEntries } from '../../form/values.ts';
import { app } from '../../state/app.svelte.ts';
import type { Draft } from '../../state/drafts.svelte.ts';
import { findTargetSource } from '../competition/targets.svelte.ts';

async function applySuggestedTransform(draft: Draft, target: string): Promise<void> {
  const source = findTargetSource(
    draft.data.flatMap((name) => app.findDataset(name) ?? []),
    target,
  );
  if (!source) return;
  const { columns, frequency } = await call('dataset.read', { name: source.name, columns: [target] });
  const transform = suggestGrowthTransform(columns[0], frequency);
  const transforms = asEntries(draft.options.transforms);
  const isStillTarget = [draft.options.targets ?? draft.options.target].flat().includes(target);
  if (transform && isStillTarget && !(target in transforms))
    draft.set('transforms', { ...transforms, [target]: transform });
}

/** Sets growth as the transformation of each new target that `suggestGrowthTransform` selects. The form shows it. */
export function suggestTargetTransforms(draft: Draft, targets: readonly string[]): void {
  // A dataset that cannot be read is reported when the run starts.
  draft.pendingEdits = Promise.allSettled([
    draft.pendingEdits,
    ...targets.map((target) => applySuggestedTransform(draft, target)),
  ]);
}
