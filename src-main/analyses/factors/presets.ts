import type { Preset } from '../../contract/catalogue.ts';

export function createUsPanelPreset(options: Preset['options'] = {}): Preset {
  return {
    id: 'us-panel',
    title: 'The US economy',
    description:
      '113 quarterly series from 1960 to 2022. The swings of 2020 are scaled, so that they do not shape the factors.',
    data: ['example:us-quarterly'],
    options: { from: '1960Q1', ...options },
  };
}
