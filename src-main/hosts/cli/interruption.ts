/** The user stopped a command. The message says how to continue. */
export class Interruption extends Error {}
