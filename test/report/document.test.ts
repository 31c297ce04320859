import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { compositionSchema } from '../../src-main/contract/report.ts';
import { parseCommentary } from '../../src-main/report/commentary.ts';
import { layOutFigureRows } from '../../src-main/report/figure-rows.ts';
import { renderPdf } from '../../src-main/report/pdf.ts';
import { captureFailure } from '../support/analysis.ts';
import { renderReportText, renderResultText } from '../support/pdf.ts';
import { createTestChart, createTestResult, createTestTable } from './fixtures.ts';

const languages = [
  'Zażółć gęślą jaźń',
  'Příliš žluťoučký kůň',
  'Șase țări în creștere',
  'İğne ışık şöyle',
  'Ħobż ċkejken ġdid',
  'Πληθωρισμός ευρώ',
  'Инфлация в България',
];

test('European languages are set in the embedded typeface, in every style and in charts', async () => {
  const text = languages.map((phrase) => `${phrase} *${phrase}* **${phrase}** ***${phrase}***`).join('\n\n');
  const result = createTestResult(languages.map((label) => ({ ...createTestChart('Chart'), x: { label } })));
  const source = { run: 1, name: 'Race', created: '2024-05-06', outOfDate: false, result };
  const pdf = await renderReportText({
    parts: [
      { kind: 'commentary', text },
      ...languages.map((phrase) => ({ kind: 'heading', text: phrase, level: 1 }) as const),
      { kind: 'result', source, level: 1 },
    ],
    contents: false,
  });
  for (const phrase of languages) expect(pdf.text.split(phrase).length - 1, phrase).toBeGreaterThanOrEqual(6);
  const file = pdf.bytes.toString('latin1');
  const faces = new Set([...file.matchAll(/\/FontName\s*\/\w+\+([\w-]+)/g)].map(([, name]) => name));
  expect([...faces].sort()).toEqual(
    ['Bold', 'BoldIt', 'It', 'Regular', 'Semibold'].map((face) => `SourceSans3-${face}`),
  );
  expect(file.match(/\/FontFile2/g)).toHaveLength(5);
});

test('commentary has paragraphs, lists, bold and italic, and all else is as typed', async () => {
  const createSpan = (text: string, bold = false, italic = false) => ({ text, bold, italic });
  const createParagraph = (...spans) => ({ kind: 'paragraph', spans });
  expect(parseCommentary('**a *b***\n\n- c\n  1. d')).toEqual([
    createParagraph(createSpan('a ', true), createSpan('b', true, true)),
    {
      kind: 'list',
      start: null,
      items: [
        [createParagraph(createSpan('c')), { kind: 'list', start: 1, items: [[createParagraph(createSpan('d'))]] }],
      ],
    },
  ]);
  expect(parseCommentary('un**likely**')).toEqual([createParagraph(createSpan('un'), createSpan('likely', true))]);
  expect(parseCommentary('>'.repeat(20_000))).toEqual([createParagraph(createSpan('>'.repeat(20_000)))]);
  const typed = [
    'r* and u* in rho_a, rho_b',
    '#panic("x") $a$ <b> &amp; `c` @d',
    '3*4*5 = 60, a*b + (c + d)*e and x**2 + y**2',
    '~5% to ~6% at www.example.org',
    '2008. A year',
    '# of runs',
    '[1]: note',
    '> 2%',
    '[a](b)',
  ];
  const { text } = await renderReportText({ parts: [{ kind: 'commentary', text: `${typed.join('\n\n')} \ud800\0` }] });
  for (const phrase of typed) expect(text).toContain(phrase);
});

test('a title page, contents, running header, page numbers and the paper', async () => {
  const { pages, bytes } = await renderReportText({
    ...{ title: 'June', subtitle: 'For decision', author: 'Research', date: 'Draft', paper: 'letter', titlePage: true },
    parts: [
      { kind: 'heading', text: 'Prices', level: 1 },
      { kind: 'page-break' },
      { kind: 'page-break' },
      { kind: 'heading', text: 'Wages', level: 2 },
      { kind: 'page-break' },
    ],
  });
  expect(pages).toHaveLength(3);
  expect(pages[0]).toMatch(/^June For decision Research Draft/);
  expect(pages[1]).toMatch(/Contents 1 Prices[ .]*2 1.1 Wages[ .]*3/);
  expect(pages[2]).toMatch(/June Prices.* Research · Draft Page 3 of 3/);
  expect(bytes.toString('latin1')).toMatch(/MediaBox\s*\[0 0 612 792\]/);
});

test.for([35, 36, 37, 38, 39, 40])(
  'a table of %i rows repeats its headings, and leaves neither end alone on a page',
  async (length) => {
    const rows = Array.from({ length }, (_, i) => [i === 0 ? 'Group' : '', 1000 + i]);
    const { pages } = await renderResultText(
      createTestResult([{ ...createTestTable('Long'), rows, note: 'The note.' }]),
      {
        appendix: false,
      },
    );
    const counts = pages.map((page) => page.match(/Group 1,?0\d\d/g)?.length ?? 0);
    expect(counts.reduce((a, b) => a + b)).toBe(rows.length);
    expect(Math.min(...counts)).toBeGreaterThanOrEqual(3);
    for (const page of pages.slice(1)) expect(page).toContain('Table 1 Long (continued) Model RMSE');
    if (length === 40) expect(pages).toHaveLength(2);
  },
);

test("a single table brings its run's warnings, references and provenance, once", async () => {
  const provenance = {
    options: { window: { length: 80 } },
    seed: 77,
    data: [{ name: 'gdp', hash: 'abc' }],
    models: [],
    version: '0.0.9',
  };
  const result = createTestResult([createTestTable('One'), createTestTable('Two')], {
    warnings: [{ code: 'x', message: 'Not converged.' }],
    references: ['West (1996).'],
    provenance,
  });
  const source = { run: 4, name: 'Race', created: '2024-05-06T12:00', outOfDate: false, result };
  const { text } = await renderReportText({
    parts: [
      { kind: 'table', source, index: 1 },
      { kind: 'commentary', text: 'Between.' },
      { kind: 'table', source, index: 0 },
    ],
  });
  expect(text).toMatch(/Table 1 Two .*Not converged\. Between\. Table 2 One .* References West \(1996\)/);
  expect(text.split('Not converged')).toHaveLength(2);
  expect(text).toContain(
    'Number 4 of 6 May 2024, by Hindcast 0.0.9 Data gdp, SHA-256 abc Seed 77 Options window: length: 80',
  );
});

test('a shared note is printed beneath the last, and also beneath the first row of many', () => {
  const listNotes = (length: number) =>
    layOutFigureRows(Array.from({ length }, () => ({ ...createTestChart(''), size: 'half', note: 'n' }))).map(
      ({ note }) => note,
    );
  expect(listNotes(4)).toEqual(['', 'n']);
  expect(listNotes(8)).toEqual(['n', '', '', 'n']);
});

const png = createCanvas(40, 10).toBuffer('image/png');
const jpeg = createCanvas(40, 10).toBuffer('image/jpeg');
const createSvg = (inside: string) =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 1">${inside}</svg>`);

test('a logo may be PNG, JPEG or SVG', async () => {
  for (const logo of [png, jpeg])
    expect((await renderReportText({ logo })).bytes.toString('latin1')).toMatch(/\/Width 40\b/);
  expect(
    (await renderReportText({ logo: createSvg('<text y="1" font-size="1" font-family="Source Sans 3">Bank</text>') }))
      .text,
  ).toContain('Bank');
});

test.for([
  ['it is empty', Buffer.alloc(0)],
  ['it is not a PNG, JPEG or SVG picture', Buffer.from('GIF89a')],
  ['it is larger than 5 MB', Buffer.concat([png, Buffer.alloc(5e6)])],
  ['the picture is damaged', png.subarray(0, 50)],
  ['the picture is damaged', jpeg.subarray(0, 50)],
  ['the picture is damaged', createSvg('<g>')],
  ['it refers to a picture in another file', createSvg('<image href="crest.png"/>')],
] as const)('a logo is refused by name if %s', async ([cause, logo]) => {
  const failure = await captureFailure(() => renderPdf({ ...compositionSchema.parse({}), parts: [], logo }, 'crest'));
  expect(failure).toMatchObject({ code: 'bad-logo', message: `crest cannot be the logo: ${cause}.` });
});

test('a Markdown table in commentary is set as a table, and no cell is dropped', async () => {
  const markdown = 'Before\n\n| Year | GDP |\n|---|---|\n| 2025 | **1.5** |\n| 2026 | 2*3*4 |';
  const printCommentary = async (text: string) =>
    (await renderReportText({ parts: [{ kind: 'commentary', text }] })).text;

  expect(await printCommentary(markdown)).toContain('Before Year GDP 2025 1.5 2026 2*3*4');
  expect(await printCommentary(`${markdown} excess |`)).toContain('excess');
});
