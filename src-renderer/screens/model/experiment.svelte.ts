import { SvelteMap } from 'svelte/reactivity';
import { maxEditorPeriods } from '../../../src-main/contract/editor-limits.ts';
import type { ModelOutline } from '../../../src-main/contract/model-operations.ts';
import { PerProject } from '../../state/per-project.ts';

const defaults = { variables: 4, periods: 40 };

export interface ResponseSelection {
  readonly shocks: string[];
  readonly variables: string[];
  readonly periods: number;
}

/** What the user has chosen beside a model's text. The text may since have lost some of the names. */
export class Experiment {
  tab = $state('');
  shocks = $state.raw<readonly string[]>();
  variables = $state.raw<readonly string[]>();
  periods = $state<number>();
  /** By parameter, where its slider has been put. */
  readonly values = new SvelteMap<string, number>();

  getSelection({ impulses, variables, reported, periods = defaults.periods }: ModelOutline): ResponseSelection {
    const keepKnownNames = (chosen: readonly string[] | undefined, known: readonly string[]): string[] | undefined => {
      const kept = chosen?.filter((name) => known.includes(name));
      return kept?.length === 0 && chosen?.length ? undefined : kept;
    };
    const shocks = impulses.map(({ name }) => name);
    const names = variables.map(({ name }) => name);
    return {
      shocks: keepKnownNames(this.shocks, shocks) ?? shocks.slice(0, 1),
      variables: keepKnownNames(this.variables, names) ?? reported.slice(0, defaults.variables),
      periods: Math.min(Math.max(Math.round(this.periods ?? periods), 1), maxEditorPeriods),
    };
  }

  /** The values that differ from the text's. */
  getChanges({ sliders }: ModelOutline): Record<string, number> {
    return Object.fromEntries(
      sliders.flatMap(({ name, value }) => {
        const chosen = this.values.get(name) ?? value;
        return chosen === value ? [] : [[name, chosen]];
      }),
    );
  }
}

const experiments = new PerProject<Experiment>();

/** It outlives the screen. */
export function getExperiment(model: string): Experiment {
  return experiments.getOrCreate(model, () => new Experiment());
}
