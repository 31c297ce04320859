import { transformNames, type Frame, type Transform } from '../../../src-main/contract/data.ts';
import { measureNames, type Measure } from '../../../src-main/contract/measures.ts';
import { call } from '../../bridge.ts';
import type { FormScope } from '../../form/control.ts';
import { asEntries, asList } from '../../form/values.ts';
import type { Draft } from '../../state/drafts.svelte.ts';
import type { DataOutline } from '../../state/inputs.ts';
import { createRemoteValue } from '../../state/remote.svelte.ts';

export interface Target {
  readonly name: string;
  readonly transform: Transform | undefined;
  readonly measure: Measure | undefined;
  /** Transformed; undefined until it has been read. */
  readonly frame: Frame | undefined;
  readonly isMissing: boolean;
}

/** What an entry of the `transforms` option means: a name, or a FRED code. */
export function parseTransform(choice: unknown): Transform | undefined {
  return typeof choice === 'number' ? transformNames[choice - 1] : transformNames.find((name) => name === choice);
}

/** The dataset that has a target. A target that exists at two frequencies is the quarterly series. */
export function findTargetSource(datasets: readonly DataOutline[], target: string): DataOutline | undefined {
  const sources = datasets.filter(({ columns }) => columns.some(({ name }) => name === target));
  return sources.find(({ frequency }) => frequency === 'quarterly') ?? sources.at(0);
}

/** A draft's targets, as the models will see them. Call it during component initialisation. */
export function createTargetList(draft: () => Draft, getScope: () => FormScope): { readonly list: readonly Target[] } {
  const chosen = $derived(draft().options.targets);
  const transforms = $derived(draft().options.transforms);
  const requested = $derived(
    asList<string>(chosen).map((name) => {
      const source = findTargetSource(getScope().data, name);
      const columnTransform = source?.columns.find((column) => column.name === name)?.transform;
      return { name, dataset: source?.name, transform: parseTransform(asEntries(transforms)[name]) ?? columnTransform };
    }),
  );
  const frames = createRemoteValue(async () => {
    const reading = requested.map(async ({ name, dataset, transform = 'level' }) => {
      const frame = dataset ? await call('dataset.read', { name: dataset, columns: [name], transform }) : undefined;
      return [name, frame] as const;
    });
    return Object.fromEntries(await Promise.all(reading));
  });
  const list = $derived(
    requested.map(({ name, transform }): Target => {
      const frame = frames.value?.[name];
      const measure = measureNames.find((each) => each === asEntries(draft().options.measures)[name]);
      return { name, transform, measure, frame, isMissing: !frame && name in (frames.value ?? {}) };
    }),
  );
  return {
    get list() {
      return list;
    },
  };
}
