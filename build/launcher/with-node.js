// Runs a TypeScript file under Node 24, even during an install, when npm scripts may still get the system's Node.
import { resolve } from 'node:path';
import { runScript } from './runtime.js';

await runScript(resolve(process.argv[2]), process.argv.slice(3));
