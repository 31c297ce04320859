/** Apart from model-operations.ts so that the page does not load zod, which the content security policy would report. */

export const maxEditorPeriods = 400;

/** The error code for a model that is too large or slow for the editor, but may be valid. */
export const tooLargeToCheckCode = 'too-large-to-check';
