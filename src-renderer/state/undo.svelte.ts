/** Ctrl+Z undoes the action that a notice offers to undo, or else the latest change to the item on screen. */
import type { Operation } from '../../src-main/contract/operations.ts';
import { watchCalls } from '../bridge.ts';
import { notices } from './notices.svelte.ts';

/** After one of these, an earlier rename, duplication or deletion is no longer the user's latest action. */
const editOperations: readonly Operation[] = [
  'dataset.derive',
  'dataset.edit',
  'dataset.restore',
  'dataset.setSteps',
  'dataset.setTransform',
  'upload.import',
  'editor.create',
  'model.import',
  'model.restore',
  'model.save',
  'model.storeDraft',
  'report.create',
  'report.save',
  'report.setLogo',
  'round.replace',
  'round.update',
  'run.start',
];

watchCalls((operation) => editOperations.includes(operation) && notices.withdrawUndo());

let undoOnScreen: (() => Promise<unknown>) | undefined;

/** Lets Ctrl+Z call `undo` while `canUndo()` holds. Call it during a screen's initialisation. */
export function provideUndo(canUndo: () => boolean, undo: () => unknown): void {
  async function undoIfPossible(): Promise<void> {
    if (!canUndo()) return;
    await undo();
    notices.showConfirmation('Undid the last change.');
  }
  $effect(() => {
    undoOnScreen = undoIfPossible;
    return () => {
      if (undoOnScreen === undoIfPossible) undoOnScreen = undefined;
    };
  });
}

export function undoLatestAction(): Promise<void> {
  return notices.undo(undoOnScreen);
}
