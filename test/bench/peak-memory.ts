import { readFileSync } from 'node:fs';

/** The most memory this process has held. On Linux `maxRSS` starts at the size of the parent, so it will not do. */
export function getPeakMemoryBytes(): number {
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}
