import { toFailure, type Failure } from '../../src-main/contract/errors.ts';
import type { DatasetSummary } from '../../src-main/contract/project.ts';
import { app } from './app.svelte.ts';
import { navigation } from './navigation.svelte.ts';

/** The submit state of a dialog. On failure the dialog stays open, with its input and the error. */
export class Submission {
  busy = $state(false);
  failure = $state.raw<Failure>();

  /** Once the dataset is saved, closes the dialog and shows the dataset. */
  save(work: () => Promise<DatasetSummary>, close: () => void): Promise<void> {
    return this.run(async () => {
      const { name } = await work();
      await app.refresh();
      close();
      navigation.show({ screen: 'data', name });
    });
  }

  async run(work: () => Promise<void>): Promise<void> {
    if (this.busy) return;
    [this.busy, this.failure] = [true, undefined];
    try {
      await work();
    } catch (error) {
      this.failure = toFailure(error);
    } finally {
      this.busy = false;
    }
  }
}
