/** Draws a PDF's pages on canvases. It is large, so it is loaded only when a report is opened. */
import { getDocument, GlobalWorkerOptions, PDFWorker, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import Reader from 'pdfjs-dist/legacy/build/pdf.worker.mjs?worker';

GlobalWorkerOptions.workerPort = new Reader();
const worker = PDFWorker.create({ port: GlobalWorkerOptions.workerPort });

export interface Pages {
  readonly count: number;
  /** In points. */
  readonly width: number;
  readonly height: number;
  /**
   * Renders off screen and then copies to `canvas`, to avoid flicker. Returns a function that cancels the rendering.
   */
  draw(page: number, canvas: HTMLCanvasElement, pixelsWide: number): () => void;
  close(): void;
}

async function renderPage(
  pdf: PDFDocumentProxy,
  number: number,
  pixelsWide: number,
  signal: AbortSignal,
): Promise<HTMLCanvasElement> {
  const page = await pdf.getPage(number);
  signal.throwIfAborted();
  const viewport = page.getViewport({ scale: pixelsWide / page.getViewport({ scale: 1 }).width });
  const canvas = Object.assign(document.createElement('canvas'), {
    width: pixelsWide,
    height: Math.round(viewport.height),
  });
  const task = page.render({ canvas, viewport });
  signal.addEventListener('abort', () => task.cancel());
  await task.promise;
  signal.throwIfAborted();
  return canvas;
}

export async function openPages(bytes: Uint8Array): Promise<Pages> {
  // The page's policy allows no WebAssembly. The bytes are copied, since the reader takes them over.
  const loading = getDocument({ data: bytes.slice(), worker, useWasm: false, verbosity: 0 });
  const pdf = await loading.promise;
  const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
  return {
    count: pdf.numPages,
    width,
    height,
    draw(page, canvas, pixelsWide) {
      const stop = new AbortController();
      renderPage(pdf, page, pixelsWide, stop.signal).then(
        (painted) => {
          Object.assign(canvas, { width: painted.width, height: painted.height });
          canvas.getContext('2d')?.drawImage(painted, 0, 0);
        },
        (error: unknown) => stop.signal.aborted || reportError(error),
      );
      return () => stop.abort();
    },
    close: () => void loading.destroy(),
  };
}
