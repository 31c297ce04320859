import { hostname } from 'node:os';
import type { Connection } from './connection.ts';
import { runOwnerSchema } from './stored-schemas.ts';

/** A run under way is owned by one connection, which is alive while its entry in the project's lock has a heartbeat. */
export class RunOwnership {
  /** The value of `runs.owner` for this connection. */
  readonly owner: string;
  readonly #connection: Connection;
  #isActive: (run: number) => boolean = () => true;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.owner = JSON.stringify({ host: hostname(), pid: process.pid, session: connection.lock?.session });
  }

  /** @param isActive False for a run of this connection that has stopped, even if its status could not be written. */
  trackActiveRuns(isActive: (run: number) => boolean): void {
    this.#isActive = isActive;
  }

  isOwnerAlive(run: number, owner: string | null): boolean {
    if (owner === null) return false;
    if (owner === this.owner) return this.#isActive(run);
    const { session } = this.#connection.decodeStored<{ session?: string }>(runOwnerSchema, () => JSON.parse(owner));
    return this.#connection.listAliveSessions().some((aliveSession) => aliveSession === session);
  }

  /** False once the run has ended, or another connection has claimed it. */
  isOwned(run: number): boolean {
    return this.#connection.get('SELECT 1 FROM runs WHERE id = ? AND owner = ?', run, this.owner) !== undefined;
  }
}
