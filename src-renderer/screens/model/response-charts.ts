import type { Chart, LineLayer } from '../../../src-main/contract/chart.ts';
import type { ModelExperiment, ResponsePaths } from '../../../src-main/contract/model-operations.ts';

/** A chart for each variable and a colour for each shock. Once a parameter has moved, the text's own line is dashed. */
export function buildEditorResponseCharts(
  variables: readonly string[],
  shocks: readonly string[],
  { baseline, changed }: ModelExperiment,
): Chart[] {
  const buildLines = (responses: ResponsePaths | undefined, variable: number, style: Partial<LineLayer>): LineLayer[] =>
    (responses?.paths ?? []).map((byVariable, shock) => {
      const y = byVariable[variable];
      const name = style.dashed ? `${shocks[shock]}, as in the text` : shocks[shock];
      return { kind: 'line', name, x: y.map((_, index) => index + 1), y, colour: shock, ...style };
    });
  return variables.map((title, variable) => ({
    id: `impulse-response/${title}`,
    title,
    x: { integer: true },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      ...buildLines(baseline, variable, changed ? { dashed: true, opacity: 0.6 } : { weight: 'bold' }),
      ...buildLines(changed, variable, { weight: 'bold' }),
    ],
  }));
}
