import { expect, test } from 'vitest';
import { renderChartSvg } from '../../src-main/report/chart-svg.ts';
import { runAnalysis } from '../support/analysis.ts';
import { createTestFrame } from '../support/frames.ts';
import { renderResultText } from '../support/pdf.ts';

test("users' text stays text, and charts stay vectors", async () => {
  const names = ['#panic("x") $a$ *b*', 'S&P <500> "Łódź"', 'Πληθωρισμός'];
  const data = createTestFrame(
    Object.fromEntries(names.map((name, i) => [name, Array.from({ length: 30 }, (_, t) => Math.sin(t * t + i))])),
  );
  const models = names.map((name) => ({ type: 'mean', name }));
  const result = await runAnalysis('competition', {
    data,
    options: { targets: names, models, window: { length: 10 } },
  });
  const { text, bytes } = await renderResultText(result, { title: '= #read("/x")', date: '6 May 2024' });

  for (const expected of [...names, '= #read("/x")', '6 May 2024', result.provenance.data[0].hash.slice(0, 16)])
    expect(text).toContain(expected);
  expect(bytes.toString('latin1')).not.toMatch(/\/Subtype\s*\/Image/);
});

test("a chart's labels keep every letter", () => {
  const svg = renderChartSvg({
    id: 'chart',
    title: '',
    x: { label: 'aftershift' },
    y: {},
    layers: [{ kind: 'line', name: 'Drift', x: [0, 1], y: [0, 1], colour: 0 }],
  });
  for (const word of ['aftershift', 'Drift']) expect(svg).toContain(word);
});

test('a table too wide for the page continues beneath, and loses no column', async () => {
  const horizons = Array.from({ length: 40 }, (_, i) => i + 1);
  const result = await runAnalysis('competition', {
    data: 'example:sw-observables',
    options: { targets: ['dy'], models: [{ type: 'mean' }], window: { length: 220 }, horizons },
  });
  const { text } = await renderResultText(result);
  for (const horizon of horizons) expect(text).toMatch(new RegExp(`h = ${horizon}\\b`));
  expect(text.match(/Mean \(RMSE\)/g)!.length).toBeGreaterThan(1);
});
