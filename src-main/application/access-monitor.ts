import { stat } from 'node:fs/promises';
import type { ProjectAccess, ProjectSummary } from '../contract/project.ts';
import { classifyStorageError, hasErrorCode } from '../project/errors.ts';
import { heartbeatMilliseconds } from '../project/project-lock.ts';
import type { Workspace } from './workspace.ts';
import type { WriteLock } from './write-lock.ts';

/** Holds the project's lock for a window, and polls for a takeover, an outage and another computer's changes. */
export class AccessMonitor {
  readonly #workspace: Workspace;
  readonly #writeLock: WriteLock;
  readonly #onChange: () => void;
  #access: ProjectAccess = { status: 'writable' };
  /** All that the last check observed, as JSON. */
  #snapshot: string;
  #lastSummary: ProjectSummary | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(workspace: Workspace, writeLock: WriteLock, onChange: () => void) {
    this.#workspace = workspace;
    this.#writeLock = writeLock;
    this.#onChange = onChange;
    this.#snapshot = this.#checkAccess();
    this.#schedulePoll();
  }

  /** While the project cannot be read, the summary is the last one that could. */
  getState(): { project: ProjectSummary; access: ProjectAccess } {
    try {
      if (this.#access.status !== 'unavailable' || !this.#lastSummary) this.#lastSummary = this.#workspace.getSummary();
    } catch (error) {
      if (!this.#lastSummary || !hasErrorCode(error, 'project-unavailable')) throw error;
      this.#snapshot = this.#markUnavailable();
    }
    return { project: this.#lastSummary, access: this.#access };
  }

  /** @throws {AnalysisError} `project-locked`, if the other computer's heartbeat has not expired. */
  takeOver(): void {
    try {
      this.#workspace.project.requireLock({ takeOver: true });
    } finally {
      this.#update(this.#checkAccess());
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #schedulePoll(): void {
    this.#timer = setTimeout(() => void this.#poll(), heartbeatMilliseconds).unref();
  }

  async #poll(): Promise<void> {
    // Asynchronous, because a call to a disconnected drive can block for a minute.
    const isReachable = await stat(this.#workspace.project.path).then(Boolean, () => false);
    await this.#writeLock.runWhenFree(() => {
      if (!this.#timer) return;
      this.#schedulePoll();
      this.#update(isReachable ? this.#checkAccess() : this.#markUnavailable());
    });
  }

  #update(snapshot: string): void {
    if (snapshot === this.#snapshot) return;
    this.#snapshot = snapshot;
    this.#onChange();
  }

  #markUnavailable(): string {
    this.#access = { status: 'unavailable' };
    return JSON.stringify(this.#access);
  }

  /** Returns the new snapshot. */
  #checkAccess(): string {
    const { project } = this.#workspace;
    try {
      const writer = this.#tryLock() ? undefined : project.findOtherWriter();
      this.#access = writer ? { status: 'read-only', writer } : { status: 'writable' };
      if (!writer) this.#workspace.saveStoppedRuns();
      return JSON.stringify([this.#access, project.listAliveSessions(), writer && project.readDataVersion()]);
    } catch (error) {
      const isUnreachable = hasErrorCode(error, 'project-unavailable') || classifyStorageError(error) !== undefined;
      // Any other error is reported by the next operation that meets it.
      return isUnreachable ? this.#markUnavailable() : JSON.stringify(this.#access);
    }
  }

  #tryLock(): boolean {
    try {
      this.#workspace.project.requireLock();
      return true;
    } catch (error) {
      if (hasErrorCode(error, 'project-unavailable')) throw error;
      return false;
    }
  }
}
