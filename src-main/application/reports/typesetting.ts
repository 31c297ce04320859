/** Typesets on a worker thread, so that the main process stays responsive. */
import type { TypesetReport } from '../../contract/report.ts';
import type { Report } from '../../report/content.ts';
import { typesetterEntry } from '../installation.ts';
import { RequestThread } from '../request-thread.ts';

/** Reused for its loaded fonts and cached charts. */
const thread = new RequestThread<[report: Report, logoName?: string]>(typesetterEntry);

/** @param logoName The logo's name in error messages. */
export function typesetInThread(report: Report, logoName?: string): Promise<TypesetReport> {
  return thread.request([report, logoName]);
}
