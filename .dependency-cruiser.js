/** Forbids import cycles between files, type imports included. test/layers.test.ts checks those between families. */
export default {
  forbidden: [{ name: 'no-import-cycle', severity: 'error', from: {}, to: { circular: true } }],
  options: { includeOnly: '^src-', tsPreCompilationDeps: true },
};
