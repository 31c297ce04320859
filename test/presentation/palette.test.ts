import { readFileSync } from 'node:fs';
import * as culori from 'culori';
import { describe, expect, test } from 'vitest';
import { darkTheme, lightTheme } from '../../src-main/presentation/palette.ts';

/** The matrices of Machado, Oliveira and Fernandes (2009) at full severity. */
const visions = {
  'normal vision': (colour: culori.Rgb) => colour,
  protanopia: culori.filterDeficiencyProt(1),
  deuteranopia: culori.filterDeficiencyDeuter(1),
  tritanopia: culori.filterDeficiencyTrit(1),
};
type Vision = keyof typeof visions;

/** The matrices act on linear light. culori applies them to whatever is called `rgb`, so that is what it is told. */
function simulateVision(hex: string, vision: Vision): culori.Lrgb {
  const linear = { ...culori.lrgb(hex)!, mode: 'rgb' } as const;
  return { ...culori.clampRgb(visions[vision](linear)), mode: 'lrgb' };
}

/** In CIEDE2000 units, where about 1 is a just-noticeable difference. */
function computeMinDifference(colours: readonly string[], vision: Vision) {
  const all = colours.map((hex) => simulateVision(hex, vision));
  return Math.min(...all.flatMap((a, i) => all.slice(0, i).map((b) => culori.differenceCiede2000()(a, b))));
}

const css = readFileSync(new URL('../../src-renderer/styles/theme.css', import.meta.url), 'utf8');
const readPageColour = (name: string, side: number) =>
  new RegExp(`--${name}: light-dark\\((#\\w+), (#\\w+)\\)`).exec(css)![1 + side];

test("the simulation finds a known confusion: matplotlib's orange and green", () => {
  expect(computeMinDifference(['#ff7f0e', '#2ca02c'], 'normal vision')).toBeGreaterThan(40);
  expect(computeMinDifference(['#ff7f0e', '#2ca02c'], 'protanopia')).toBeLessThan(5);
});

describe.for([
  ['light', lightTheme, 0],
  ['dark', darkTheme, 1],
] as const)('the %s theme', ([, { series, ink, muted }, side]) => {
  test.for(Object.keys(visions) as Vision[])('keeps every two colours of a chart apart under %s', (vision) => {
    expect(computeMinDifference([...series, ink, muted], vision)).toBeGreaterThan(10);
    expect(computeMinDifference(series.slice(0, 5), vision)).toBeGreaterThan(13);
  });

  test('gives lines the contrast of 3 that WCAG asks of graphics', () => {
    for (const colour of [...series, ink, muted]) {
      expect(culori.wcagContrast(colour, readPageColour('paper', side)), colour).toBeGreaterThanOrEqual(3);
    }
  });

  test('gives text the contrast of 4.5 that WCAG asks, on every ground', () => {
    for (const text of ['ink', 'muted', 'accent', 'good', 'warning', 'danger']) {
      for (const ground of ['paper', 'panel', 'hover', 'accent-wash', 'warning-wash', 'danger-wash']) {
        const contrast = culori.wcagContrast(readPageColour(text, side), readPageColour(ground, side));
        expect(contrast, `${text} on ${ground}`).toBeGreaterThanOrEqual(4.5);
      }
    }
  });
});
