import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const sharedDirectory = resolve(import.meta.dirname, '../../../shared');

/** Data that may not be redistributed lie outside the repository. Use `test.skipIf(!hasShared)`. */
export const hasShared = existsSync(sharedDirectory);

export const getSharedPath = (path: string) => resolve(sharedDirectory, path);
