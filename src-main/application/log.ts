import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Failure } from '../contract/errors.ts';

const maxLogBytes = 250_000;

/**
 * The diagnostic log. It must be safe to send outside a bank, so it holds error codes and locations in Hindcast's
 * source, and never a message, name or path: those can quote the user's data.
 */
export class Log {
  readonly path: string;
  readonly #olderPath: string;

  constructor(directory: string) {
    this.path = join(directory, 'hindcast.log');
    this.#olderPath = join(directory, 'hindcast.older.log');
  }

  write(line: string): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      appendFileSync(this.path, `${new Date().toISOString()}  ${line}\n`);
      if (statSync(this.path).size > maxLogBytes) renameSync(this.path, this.#olderPath);
    } catch {
      // A failure to log must not stop the application.
    }
  }

  writeFailure(subject: string, { code, message, stack = '' }: Pick<Failure, 'code' | 'message' | 'stack'>): void {
    const locations = stack.replace(message, '').match(/(?<=[/\\])[\w.-]+\.(?:js|ts):\d+:\d+/g) ?? [];
    this.write(`${subject}: ${code}${locations.length > 0 ? ` at ${locations.slice(0, 10).join(' < ')}` : ''}`);
  }

  /** The oldest line first. */
  read(): string {
    return [this.#olderPath, this.path]
      .filter(existsSync)
      .map((path) => readFileSync(path, 'utf8'))
      .join('');
  }
}
