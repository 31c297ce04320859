/** The processor time that this thread has used, which unlike the clock does not depend on what else is running. */
export function getCpuSeconds(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1e6;
}
