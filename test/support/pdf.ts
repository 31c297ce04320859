import { extractText } from 'unpdf';
import { compositionSchema } from '../../src-main/contract/report.ts';
import type { Report, ReportSource } from '../../src-main/report/content.ts';
import { renderPdf } from '../../src-main/report/pdf.ts';

/** The text of each page, and of all pages, on one line. */
export async function readPdf(bytes: Uint8Array) {
  const pages = (await extractText(new Uint8Array(bytes))).text.map((page) => page.replace(/\s+/g, ' '));
  return { bytes: Buffer.from(bytes), pages, text: pages.join(' ') };
}

export function renderReportText(report: Partial<Report>) {
  return readPdf(renderPdf({ ...compositionSchema.parse({ title: 'Test' }), parts: [], ...report }).bytes);
}

export function renderResultText(result: ReportSource['result'], settings: Partial<Report> = {}) {
  const source = { run: 1, name: result.title, created: '2024-05-06T12:00', outOfDate: false, result };
  return renderReportText({ parts: [{ kind: 'result', source, level: 1 }], ...settings });
}
