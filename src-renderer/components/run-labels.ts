import type { RunStatus } from '../../src-main/contract/project.ts';

export const statusTitles: Readonly<Record<RunStatus, string>> = {
  running: 'Running',
  done: 'Finished',
  failed: 'Failed',
  cancelled: 'Cancelled',
  interrupted: 'Interrupted',
};

/** `3 Mar 2026, 14:05`, in the user's time zone. */
export function formatTimestamp(iso: string): string {
  // The language fixes this form. Intl would take longer to load its calendars than the welcome screen takes to draw.
  const [, month, day, year, time] = new Date(iso).toString().split(' ');
  return `${Number(day)} ${month} ${year}, ${time.slice(0, 5)}`;
}
