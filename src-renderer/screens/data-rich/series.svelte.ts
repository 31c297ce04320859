import { transformNames, type Frame, type Transform } from '../../../src-main/contract/data.ts';
import { call } from '../../bridge.ts';
import type { FormScope } from '../../form/control.ts';
import { asEntries, withEntry } from '../../form/values.ts';
import type { Draft } from '../../state/drafts.svelte.ts';
import { createRemoteValue } from '../../state/remote.svelte.ts';

interface Indicator {
  readonly name: string;
  readonly description?: string;
  readonly transform?: Transform;
  /** Transformed; undefined until it has been read, or if the data lack it. */
  readonly frame?: Frame;
  readonly isMissing: boolean;
}

export interface IndicatorSeries {
  getIndicator(name: string): Indicator;
  /** For this run only. */
  setTransform(name: string, transform: Transform): void;
}

interface Source extends Pick<Indicator, 'name' | 'description' | 'transform'> {
  readonly dataset?: string;
}

/** @param choice Its entry in the option `transforms`: a name, or a FRED code. */
function findSource(name: string, choice: unknown, { data }: FormScope): Source {
  const outline = data.find(({ columns }) => columns.some((column) => column.name === name));
  const { description, transform } = outline?.columns.find((column) => column.name === name) ?? {};
  const chosen = transformNames.find((each, index) => choice === each || choice === index + 1);
  return { name, dataset: outline?.name, description, transform: chosen ?? transform };
}

/** A frame for each series, with one call for each dataset and transformation. */
async function readFrames(sources: readonly Source[]): Promise<Frame[]> {
  const groups = Map.groupBy(sources, ({ dataset, transform }) => `${transform} ${dataset}`);
  const reading = [...groups.values()].flatMap((group) => {
    const [{ dataset, transform = 'level' }] = group;
    const columns = [...new Set(group.map(({ name }) => name))];
    return dataset === undefined ? [] : [call('dataset.read', { name: dataset, columns, transform })];
  });
  const frames = await Promise.all(reading);
  return frames.flatMap((frame) => frame.columns.map((column) => ({ ...frame, columns: [column] })));
}

/** The named series, as the model will see them. Call it during component initialisation. */
export function createIndicatorSeries(
  draft: () => Draft,
  scope: FormScope,
  names: () => readonly string[],
): IndicatorSeries {
  const transforms = $derived(asEntries(draft().options.transforms));
  // Serialised, so that the data are fetched again only when a series or its transformation changes.
  const requestedJson = $derived(JSON.stringify(names().map((name) => findSource(name, transforms[name], scope))));
  const frames = createRemoteValue(() => readFrames(JSON.parse(requestedJson) as Source[]));
  return {
    getIndicator(name) {
      const { dataset, ...source } = findSource(name, transforms[name], scope);
      const frame = frames.value?.find(({ columns }) => columns[0].name === name);
      return { ...source, frame, isMissing: scope.data.length > 0 && dataset === undefined };
    },
    setTransform: (name, transform) => draft().set('transforms', withEntry(transforms, name, transform)),
  };
}
