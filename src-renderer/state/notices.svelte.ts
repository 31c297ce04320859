import { toFailure, type Failure } from '../../src-main/contract/errors.ts';

/** The outcome of an action that can be undone. */
export interface Undoable {
  /** What was done, as a sentence. */
  readonly done: string;
  readonly undo: () => Promise<unknown>;
}

type Notice =
  | { readonly failure: Failure }
  | { readonly activity: string }
  | { readonly done: string; readonly undo?: () => Promise<unknown> };

const confirmationMilliseconds = 2000;
const undoMilliseconds = 30_000;

/** Toast notifications: operations in progress, confirmations, and failures that belong to no form. */
class Notices {
  list = $state.raw<readonly Notice[]>([]);
  /** Resolves once the latest undoable action has finished or failed. */
  #pendingAction: Promise<unknown> = Promise.resolve();

  showFailure(failure: Failure): void {
    const others = this.list.filter((notice) => !('failure' in notice && notice.failure.message === failure.message));
    this.list = [...others, { failure }];
  }

  /** Says briefly that something with no visible effect has been done. */
  showConfirmation(done: string): void {
    const notice = { done };
    this.list = [...this.list, notice];
    setTimeout(() => this.dismiss(notice), confirmationMilliseconds);
  }

  /**
   * Runs an action and then offers to undo it. The page can show its effect before the host's reply arrives, so `undo`
   * waits for it. Only the latest action is offered, since an earlier one may no longer fit.
   */
  runUndoable(action: () => Promise<Undoable>): Promise<void> {
    this.withdrawUndo();
    const finished = action().then((notice) => this.#offerUndo(notice));
    this.#pendingAction = Promise.allSettled([finished]);
    return finished;
  }

  #offerUndo(notice: Undoable): void {
    this.withdrawUndo();
    this.list = [...this.list, notice];
    setTimeout(() => this.dismiss(notice), undoMilliseconds);
  }

  withdrawUndo(): void {
    this.list = this.list.filter((notice) => !('undo' in notice));
  }

  /** @param fallback Is called if no notice offers an undo. */
  async undo(fallback?: () => Promise<unknown>): Promise<void> {
    await this.#pendingAction;
    const [undo = fallback] = this.list.flatMap((notice) => ('done' in notice ? (notice.undo ?? []) : []));
    this.withdrawUndo();
    if (undo) await this.attempt(undo);
  }

  /** Removes every notice except those of operations in progress. */
  clear(): void {
    this.list = this.list.filter((notice) => 'activity' in notice);
  }

  dismiss(notice: Notice): void {
    this.list = this.list.filter((other) => other !== notice);
  }

  /** Runs `work` while showing `activity`. If it throws, shows the failure and resolves to undefined. */
  async attempt<T>(work: () => Promise<T>, activity?: string): Promise<T | undefined> {
    const notice = activity === undefined ? undefined : { activity };
    if (notice) this.list = [...this.list, notice];
    try {
      return await work();
    } catch (error) {
      this.showFailure(toFailure(error));
      return undefined;
    } finally {
      if (notice) this.dismiss(notice);
    }
  }
}

export const notices = new Notices();
