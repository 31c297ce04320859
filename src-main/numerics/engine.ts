import { defaultBuild } from './native.ts';

/**
 * Everything besides Hindcast's version that decides the last bit of a result: `Math.exp` and `Math.log` differ between
 * builds of V8, as between Electron's and Node's, and the kernels between systems and processors.
 */
export const engine = `V8 ${process.versions.v8}, ${process.platform} ${process.arch}, ${defaultBuild} kernels`;
