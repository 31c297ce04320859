import { app } from './app.svelte.ts';

/** Things that outlive a screen, such as what the user has typed, kept apart for each project. */
export class PerProject<T> {
  readonly #byProject = new Map<string | undefined, Map<string, T>>();

  get #entries(): Map<string, T> {
    const path = app.project?.path;
    const entries = this.#byProject.get(path) ?? new Map<string, T>();
    this.#byProject.set(path, entries);
    return entries;
  }

  getOrCreate(key: string, create: () => T): T {
    const entry = this.#entries.get(key) ?? create();
    this.#entries.set(key, entry);
    return entry;
  }

  listAll(): T[] {
    return [...this.#entries.values()];
  }
}
