/** The entry of the typesetting thread. It handles requests one at a time, in order. */
import { parentPort } from 'node:worker_threads';
import { toFailure } from '../contract/errors.ts';
import type { Reply } from '../contract/operations.ts';
import type { TypesetReport } from '../contract/report.ts';
import { renderPdf } from './pdf.ts';

function handleRequest(request: Parameters<typeof renderPdf>): Reply<TypesetReport> {
  try {
    return { ok: true, value: renderPdf(...request) };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}

parentPort?.on('message', (request: Parameters<typeof renderPdf>) => parentPort?.postMessage(handleRequest(request)));
