import type { Colour } from '../contract/chart.ts';

export interface ChartTheme {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly series: readonly string[];
  readonly fontFamily: string;
  readonly fontSize: number;
}

/**
 * The series colours differ in lightness as well as hue, so that they remain distinct from one another, from `ink` and
 * from `muted` under each kind of colour blindness. palette.test.ts checks this.
 */
export const lightTheme: ChartTheme = {
  ink: '#1b2733',
  muted: '#7a8694',
  grid: '#e4e8ec',
  series: [
    '#0b66a8',
    '#d55e00',
    '#1da885',
    '#a51d67',
    '#6f5429',
    '#1681e9',
    '#9f5f5d',
    '#03575b',
    '#3b1490',
    '#323805',
  ],
  fontFamily: '"Source Sans 3"',
  fontSize: 13,
};

/** The same hues, at lightnesses that suit a dark page. */
export const darkTheme: ChartTheme = {
  ...lightTheme,
  ink: '#e3e9ef',
  muted: '#8795a4',
  grid: '#2a3541',
  series: [
    '#2d9afe',
    '#d98954',
    '#acecc1',
    '#9b578b',
    '#ffd232',
    '#047ac3',
    '#d24265',
    '#44cfb9',
    '#e2c0ff',
    '#7a7006',
  ],
};

/** As `#rrggbbaa`. */
export function resolveColour(theme: ChartTheme, colour: Colour, opacity = 1): string {
  const solid = typeof colour === 'number' ? theme.series[colour % theme.series.length] : theme[colour];
  return `${solid}${Math.round(255 * opacity)
    .toString(16)
    .padStart(2, '0')}`;
}
