import type { Launcher } from '../jobs/messages.ts';

/**
 * The write lock on the project file. While another thread writes the project, SQLite would block this thread at its
 * first query, so work that may access the file is queued here and then runs in order of arrival.
 */
export class WriteLock {
  readonly #queue: (() => void)[] = [];
  #isLocked = false;

  /** Starts `work` immediately if the lock is free, and otherwise queues it. */
  async runWhenFree<T>(work: () => T | Promise<T>): Promise<T> {
    if (!this.#isLocked) return work();
    return new Promise((resolve) => this.#queue.push(() => resolve(this.runWhenFree(work))));
  }

  /** Waits for the lock, and holds it until `work` settles. */
  runExclusive<T>(work: () => Promise<T>): Promise<T> {
    return this.runWhenFree(async () => {
      this.#isLocked = true;
      try {
        return await work();
      } finally {
        this.#isLocked = false;
        for (const next of this.#queue.splice(0)) next();
      }
    });
  }

  /** Wraps `launcher` so that worker events wait for the lock, since a request for a task may read the project. */
  wrapLauncher(launcher: Launcher): Launcher {
    return (listeners) =>
      launcher({
        onMessage: (message) => void this.runWhenFree(() => listeners.onMessage(message)),
        onExit: (reason) => void this.runWhenFree(() => listeners.onExit(reason)),
      });
  }
}
