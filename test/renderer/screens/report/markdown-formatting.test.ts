import { expect, test } from 'vitest';
import { toggleEmphasis, toggleList } from '../../../../src-renderer/screens/report/markdown-formatting.ts';

/** Square brackets stand for the selection, before and after. */
function applyFormatting(shown: string, mark) {
  const whole = shown.replace(/[[\]]/g, '');
  const { start, end, text, selected } = mark(whole, { start: shown.indexOf('['), end: shown.indexOf(']') - 1 });
  const after = whole.slice(0, start) + text + whole.slice(end);
  return `${after.slice(0, selected.start)}[${after.slice(selected.start, selected.end)}]${after.slice(selected.end)}`;
}

test.for([
  [2, 'a [word ]b', 'a [**word** ]b'],
  [2, 'a **[word]** b', 'a [word] b'],
  [1, 'a **[word]** b', 'a [***word***] b'],
  [1, 'a [***word***] b', 'a [**word**] b'],
  [2, '[- one\n\n2. two]', '[- **one**\n\n2. **two**]'],
  [2, 'a []', 'a **[]**'],
  [2, 'a **word[]**', 'a **word**[]'],
] as const)('%i stars on %j', ([stars, before, after]) => {
  expect(applyFormatting(before, (whole, selection) => toggleEmphasis(whole, selection, stars))).toBe(after);
});

test.for([
  [false, 'a\no[ne\nt]wo\nb', 'a\n- one\n- two[]\nb'],
  [true, '[- one\n- two]', '1. one\n2. two[]'],
  [true, '[1. one\n2. two]', 'one\ntwo[]'],
] as const)('numbered %s on %j', ([numbered, before, after]) => {
  expect(applyFormatting(before, (whole, selection) => toggleList(whole, selection, numbered))).toBe(after);
});
