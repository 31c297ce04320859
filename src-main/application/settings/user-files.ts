/** Per-user files that are stored outside any project. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import envPaths from 'env-paths';
import type { z } from 'zod';
import { writeUserFile } from '../../formats/disk.ts';

export interface UserDirectories {
  readonly projects: string;
  readonly settings: string;
  readonly log: string;
}

/** @param home Overrides all three directories. */
export function getUserDirectories(home = process.env.HINDCAST_HOME): UserDirectories {
  const { config, log } = envPaths('hindcast', { suffix: '' });
  return { projects: home ?? join(homedir(), 'Hindcast'), settings: home ?? config, log: home ?? log };
}

/** A small value in a JSON file. A file that is missing or damaged gives the fallback. */
export class JsonFileStore<T> {
  readonly #path: string;
  readonly #schema: z.ZodType<T>;
  readonly #fallback: T;

  constructor(path: string, schema: z.ZodType<T>, fallback: T) {
    this.#path = path;
    this.#schema = schema;
    this.#fallback = fallback;
  }

  read(): T {
    try {
      return this.#schema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      return this.#fallback;
    }
  }

  write(value: T): void {
    writeUserFile(this.#path, JSON.stringify(value, null, 2));
  }

  /** Ignores write errors. For state that the user did not ask to save, such as the window's position. */
  writeIfPossible(value: T): void {
    try {
      this.write(value);
    } catch {
      // The next launch reads the previous value.
    }
  }
}
