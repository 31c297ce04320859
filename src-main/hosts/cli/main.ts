import { CommanderError } from 'commander';
import { toFailure } from '../../contract/errors.ts';
import { Interruption } from './interruption.ts';
import { createProgram } from './program.ts';

// A closed pipe, as with `| head`, is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

// When started by the launcher under an older Node: exit when that parent process does.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.channel?.unref();

try {
  // Left to find them itself, Commander misreads the arguments when Electron runs this as Node.
  await (await createProgram(process.argv[2])).parseAsync(process.argv);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Interruption) {
    console.error(error.message);
    process.exitCode = 130;
  } else {
    const { formatFailureAsText } = await import('../../presentation/plain-text.ts');
    const failure = toFailure(error);
    console.error(`hindcast: ${formatFailureAsText(failure)}`);
    if (failure.stack) console.error(failure.stack);
    process.exitCode = failure.fault === 'input' ? 2 : 1;
  }
}
