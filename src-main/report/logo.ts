import type { NamedBytes } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { reportLimits } from '../contract/report.ts';

/** Detects the format from the file's contents, not its name. The format names are Typst's. */
export function detectLogoFormat(bytes: Uint8Array): 'png' | 'jpg' | 'svg' | undefined {
  const start = Buffer.from(bytes.subarray(0, 4096)).toString('latin1');
  if (start.startsWith('\x89PNG')) return 'png';
  if (start.startsWith('\xff\xd8\xff')) return 'jpg';
  return /<svg[\s>]/.test(start) ? 'svg' : undefined;
}

export function createLogoError(
  name: string,
  cause: string,
  remedy = 'Save it again as PNG, JPEG or SVG.',
): AnalysisError {
  return new AnalysisError({ code: 'bad-logo', message: `${name} cannot be the logo: ${cause}.`, remedy });
}

/** Checks the size, format and external references, without rendering. @throws {AnalysisError} Naming the file. */
export function checkLogo({ name, bytes }: NamedBytes): void {
  if (bytes.length > reportLimits.logoBytes)
    throw createLogoError(name, `it is larger than ${reportLimits.logoBytes / 1e6} MB`, 'Save it at a smaller size.');
  const format = detectLogoFormat(bytes);
  if (!format) throw createLogoError(name, bytes.length === 0 ? 'it is empty' : 'it is not a PNG, JPEG or SVG picture');
  // Typst would fetch such a picture from the disk of whoever makes the PDF.
  if (
    format === 'svg' &&
    /<(\w+:)?(image|feImage)\b[^>]*href\s*=\s*["'](?!#|data:)/.test(Buffer.from(bytes).toString())
  )
    throw createLogoError(
      name,
      'it refers to a picture in another file',
      'Save it with its pictures embedded, or as PNG.',
    );
}
