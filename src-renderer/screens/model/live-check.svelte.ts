import { tooLargeToCheckCode } from '../../../src-main/contract/editor-limits.ts';
import type { ModelCheck, ModelOutline } from '../../../src-main/contract/model-operations.ts';
import { call } from '../../bridge.ts';
import { createLatestQuery } from '../../state/latest-query.svelte.ts';

/** A text that could be read. */
export interface ParsedModelText {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly outline: ModelOutline;
}

export interface LiveCheck {
  /** The latest, which may be of an earlier text. */
  readonly check: ModelCheck | undefined;
  readonly isCurrent: boolean;
  /** The last text that parsed. It is kept while the current text has errors. */
  readonly parsed: ParsedModelText | undefined;
  /** A check ran out of time, and no more are made until `resume`. */
  readonly isPaused: boolean;
  resume(): void;
}

const debounceMilliseconds = 250;

/** Checks a text as it is typed. The debounce delay grows with the duration of the last check. */
export function createLiveCheck(draft: () => { name: string; text: string }): LiveCheck {
  let parsed = $state.raw<ParsedModelText>();
  let isPaused = $state(false);
  const checks = createLatestQuery(
    () => (isPaused ? undefined : draft()),
    async (request) => {
      const check = await call('editor.check', request);
      if (check.outline) parsed = { ...request, file: check.file, outline: check.outline };
      else isPaused = check.failure?.code === tooLargeToCheckCode;
      return check;
    },
    (lastDuration) => Math.max(debounceMilliseconds, lastDuration),
  );
  const check = $derived(checks.last && (checks.last.response ?? { file: '', failure: checks.last.failure }));
  return {
    get check() {
      return check;
    },
    get isCurrent() {
      return checks.last?.request.text === draft().text;
    },
    get parsed() {
      return parsed;
    },
    get isPaused() {
      return isPaused;
    },
    resume: () => void (isPaused = false),
  };
}
