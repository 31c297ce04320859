export const channels = {
  call: 'hindcast:call',
  event: 'hindcast:event',
  command: 'hindcast:command',
  dropped: 'hindcast:dropped',
} as const;
