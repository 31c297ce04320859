import type { ModelSource } from '../../contract/data.ts';
import type { CompanionFile } from '../../contract/model-operations.ts';
import { decodeText } from '../../formats/text.ts';

/** A longer file, which is likely to be data, is listed without its text. */
const maxShownBytes = 300_000;

export function listCompanionFiles({ files, includes = {} }: ModelSource): CompanionFile[] {
  return Object.entries(files).map(([path, bytes]) => {
    const isShown = (/\.(m|txt)$/i.test(path) || Object.hasOwn(includes, path)) && bytes.length <= maxShownBytes;
    return isShown ? { path, lines: decodeText(bytes).split(/\r\n?|\n/) } : { path };
  });
}
