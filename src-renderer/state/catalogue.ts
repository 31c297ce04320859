import { call } from '../bridge.ts';

/** main.ts imports this before the screens, so that the host describes the analyses while the page's code starts. */
export const catalogue = call('analyses.list', {});
