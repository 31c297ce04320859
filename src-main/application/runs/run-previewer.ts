import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import type { Result } from '../../contract/result.ts';
import { previewEntry } from '../installation.ts';
import type { PreviewMessage } from '../preview-entry.ts';
import { RequestThread } from '../request-thread.ts';
import type { Offloader } from '../offload/offloader.ts';

/** It includes the start of the thread on a busy machine. */
const timeoutMilliseconds = 60_000;

/** Computes results that are shown while a form is filled in, on a thread and without saving anything. */
export class RunPreviewer {
  readonly #offloader: Offloader;
  readonly #thread = new RequestThread<PreviewMessage>(previewEntry);

  constructor(offloader: Offloader) {
    this.#offloader = offloader;
  }

  async computeResult(request: Request<'run.preview'>): Promise<Result> {
    const wholeJob = await this.#offloader.call('preparePreview', request);
    const timer = setTimeout(() => this.close(), timeoutMilliseconds);
    return this.#thread.request<Result>({ wholeJob }).finally(() => clearTimeout(timer));
  }

  close(): void {
    const message = `The preview was stopped, because the project was closed or it took more than ${timeoutMilliseconds / 1000} s.`;
    void this.#thread.stop(
      new AnalysisError({ code: 'preview-stopped', message, remedy: 'Press Run, which has no time limit.' }),
    );
  }
}
