import { pack } from '../../contract/codec.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import type { ScenarioLayout, ScenarioProjection } from '../../contract/scenario-operations.ts';
import { hashBytes } from '../../project/hashes.ts';
import { previewEntry } from '../installation.ts';
import { RequestThread } from '../request-thread.ts';
import type { Offloader } from '../offload/offloader.ts';
import type { PreviewMessage } from '../preview-entry.ts';

function createStaleFitError(): AnalysisError {
  return new AnalysisError({
    code: 'stale-fit',
    message: 'Another model has been fitted since this one.',
    remedy: 'Open the scenario again.',
  });
}

/** Keeps the scenario screen's fitted model on a thread, so that the main process stays responsive. */
export class ScenarioPreviewService {
  readonly #offloader: Offloader;
  readonly #thread = new RequestThread<PreviewMessage>(previewEntry);
  #current:
    { readonly fitId: string; readonly layout: Promise<Omit<ScenarioLayout, 'fitId'>>; isFitting: boolean } | undefined;

  constructor(offloader: Offloader) {
    this.#offloader = offloader;
  }

  async fit(request: Request<'scenario.fit'>): Promise<ScenarioLayout> {
    const job = await this.#offloader.call('preparePreview', { ...request, analysis: 'scenario' });
    // The provenance has the options, the seed and the hash of every input.
    const fitId = hashBytes(pack(job.provenance));
    if (this.#current?.fitId !== fitId) {
      if (this.#current?.isFitting) this.close();
      const started = { fitId, layout: this.#thread.request<ScenarioLayout>({ job }), isFitting: true };
      started.layout.then(
        () => (started.isFitting = false),
        () => this.#current === started && (this.#current = undefined),
      );
      this.#current = started;
    }
    return { ...(await this.#current.layout), fitId };
  }

  /** @throws {AnalysisError} If `fitId` is not that of the latest fit. */
  async project(request: Request<'scenario.project'>): Promise<ScenarioProjection> {
    if (this.#current?.fitId !== request.fitId) throw createStaleFitError();
    return this.#thread.request(request);
  }

  close(): void {
    this.#current = undefined;
    void this.#thread.stop(createStaleFitError());
  }
}
