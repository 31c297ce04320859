import type { ChartConfiguration, ChartDataset, Chart as ChartJs, Plugin, Scale, ScaleOptions } from 'chart.js';
import type { Axis, Chart, DataLayer, RuleLayer } from '../contract/chart.ts';
import { computeBarExtent, computeLabelledTicks, computeLogarithmicTicks, computeRoundTicks } from './chart-axes.ts';
import {
  listDataLayers,
  legendKeySize,
  createLegendPlugin,
  listLegendNames,
  computeLayerStyles,
  type LayerStyle,
} from './chart-legend.ts';
import { createShadesPlugin, listShadeNames } from './chart-shades.ts';
import { listLayerValues, createDownsampler } from './chart-downsampling.ts';
import { formatNumber } from './numbers.ts';
import type { ChartTheme } from './palette.ts';

type Point = { x: number; y: number };
type Kind = 'line' | 'bar';
export type ChartJsConfiguration = ChartConfiguration<Kind, Point[]>;

/** One for each of the layer's edges. They get their data from `createDataPlugin`. */
function buildDatasets(layer: DataLayer, index: number, style: LayerStyle): ChartDataset<Kind, Point[]>[] {
  const { colour, width, dash, shape } = style;
  // Chart.js draws the lowest order last, and stacks only datasets that share a stack.
  const common = {
    data: [],
    label: layer.name,
    borderColor: colour,
    backgroundColor: colour,
    order: -index,
    stack: `${index}`,
  };
  const line = { ...common, type: 'line', pointRadius: 0, borderJoinStyle: 'round' } as const;
  const points = shape ? { pointStyle: shape.style, pointRotation: shape.rotation, pointRadius: shape.radius } : {};
  switch (layer.kind) {
    case 'line':
      return [
        {
          ...line,
          borderWidth: width,
          borderDash: [...dash],
          ...((layer.markers || layer.x.length === 1) && { pointRadius: 2.2, ...points }),
          stepped: layer.stepped ? 'middle' : false,
        },
      ];
    case 'points':
      return [{ ...line, showLine: false, pointRadius: 2.2, ...points }];
    case 'bars':
      // Bars side by side go from left to right in this order, and lie beneath every line.
      return [{ ...common, type: 'bar', order: 1 + index, borderWidth: 0, ...(layer.stacked && { stack: 'pile' }) }];
    case 'band':
      return [
        { ...line, borderWidth: 0, stack: `${index} lower` },
        { ...line, borderWidth: 0, fill: '-1' },
      ];
  }
}

/** Gives each dataset the rows that the range in view needs, whenever that has changed. */
function createDataPlugin(layers: readonly DataLayer[]): Plugin<Kind> {
  const downsamplers = layers.map(createDownsampler);
  const renderedRows: (readonly number[])[] = [];
  return {
    id: 'data',
    beforeUpdate({ data: { datasets }, options }) {
      const { min = -Infinity, max = Infinity } = (options.scales?.x ?? {}) as { min?: number; max?: number };
      let next = 0;
      layers.forEach((layer, index) => {
        const rows = downsamplers[index](min, max);
        for (const y of listLayerValues(layer)) {
          const dataset = datasets[next++];
          if (rows !== renderedRows[index])
            dataset.data = rows.map((row) => ({ x: layer.x[row] ?? NaN, y: y[row] ?? NaN }));
        }
        renderedRows[index] = rows;
      });
    },
  };
}

function buildScale(chart: Chart, axisName: 'x' | 'y', theme: ChartTheme): ScaleOptions<'linear'> {
  const axis: Axis = chart[axisName];
  const font = { family: theme.fontFamily, size: theme.fontSize };
  const rules = chart.layers.flatMap((layer) => (layer.kind === 'rule' && layer.axis === axisName ? [layer.at] : []));
  const hasBars = chart.layers.some((layer) => layer.kind === 'bars');
  // Chart.js's own offset is half the gap between ticks, which may be years.
  const margins = axisName === 'x' && !axis.categories ? chart.layers.flatMap(computeBarExtent) : [];
  // A logarithmic axis would start at a rule, and hide it.
  const requiredValues = [...(axis.logarithmic ? rules.map((at) => at / 2) : []), ...rules, ...margins];
  const isTight = axisName === 'x' && !chart.layers.some((layer) => layer.kind === 'points' && !axis.frequency);
  const showsAllLabels = axis.categories !== undefined && !axis.skipsLabels;
  let labels: Map<number, string> | undefined;
  return {
    type: (axis.logarithmic ? 'logarithmic' : 'linear') as 'linear',
    min: axis.min ?? (axis.categories && 0),
    max: axis.max ?? (axis.categories && axis.categories.length - 1),
    ...(requiredValues.length > 0 && {
      suggestedMin: Math.min(...requiredValues),
      suggestedMax: Math.max(...requiredValues),
    }),
    bounds: isTight ? 'data' : 'ticks',
    offset: axis.categories !== undefined,
    beginAtZero: axisName === 'y' && hasBars,
    stacked: chart.layers.some((layer) => layer.kind === 'bars' && layer.stacked),
    title: { display: axis.label !== undefined, text: axis.label, color: theme.ink, font },
    border: { display: axisName === 'x', color: theme.muted },
    grid: {
      drawOnChartArea: axisName === 'y',
      offset: false,
      color: theme.grid,
      tickLength: 5,
      tickColor: axisName === 'x' ? theme.muted : theme.grid,
    },
    afterBuildTicks(scale: Scale) {
      const maxTicks = Math.max(2, scale.chart.width / (5.5 * theme.fontSize));
      const ticks = computeLabelledTicks(axis, scale.min, scale.max, maxTicks);
      labels = ticks && new Map(ticks.map(({ value, label }) => [value, label]));
      if (ticks) scale.ticks = ticks.map(({ value }) => ({ value }));
      else if (axis.logarithmic) {
        const tickCapacity = axisName === 'x' ? maxTicks : Math.min(7, scale.maxHeight / (1.6 * theme.fontSize));
        scale.ticks = computeLogarithmicTicks(scale.min, scale.max, Math.max(2, tickCapacity)).map((value) => ({
          value,
        }));
      } else if (isTight) {
        scale.ticks = computeRoundTicks(axis, scale.min, scale.max, Math.min(12, 1.5 * maxTicks)).map((value) => ({
          value,
        }));
      } else if (axisName === 'y') {
        // If the plot is too short for every tick, keep a subset that includes zero.
        const tickStep = Math.ceil((scale.ticks.length * 1.35 * theme.fontSize) / Math.max(1, scale.maxHeight));
        const zero = Math.max(
          0,
          scale.ticks.findIndex(({ value }) => value === 0),
        );
        scale.ticks = scale.ticks.filter((_, index) => (index - zero) % tickStep === 0);
      }
    },
    ticks: {
      color: theme.ink,
      font,
      includeBounds: false,
      autoSkip: !showsAllLabels,
      ...(axisName === 'y' && { autoSkipPadding: 0 }),
      ...(axis.skipsLabels && { autoSkipPadding: theme.fontSize }),
      maxRotation: showsAllLabels ? 60 : 0,
      maxTicksLimit: axisName === 'y' ? 7 : 13,
      ...(axis.integer && { precision: 0 }),
      callback(this: Scale, value) {
        return (
          labels?.get(Number(value)) ??
          formatTick(Number(value), axis.logarithmic ? [{ value: Number(value) }] : this.ticks)
        );
      },
    },
  };
}

/** With the decimals that the finest of `ticks` needs. */
function formatTick(value: number, ticks: readonly { value: number }[]): string {
  const countDecimals = (tick: number): number => String(Number(tick.toFixed(10))).split('.')[1]?.length ?? 0;
  if (value !== 0 && (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e9))
    return value.toExponential(1).replaceAll('-', '−');
  const decimals = Math.max(0, ...ticks.map((tick) => countDecimals(tick.value)));
  return formatNumber(value, 'fixed', decimals);
}

function createRulesPlugin(rules: readonly RuleLayer[], theme: ChartTheme): Plugin<Kind> {
  return {
    id: 'rules',
    afterDatasetsDraw({ ctx, scales, chartArea: { left, right, top, bottom } }) {
      for (const { axis, at, label, dashed } of rules) {
        if (at < scales[axis].min || at > scales[axis].max) continue;
        const pixel = scales[axis].getPixelForValue(at);
        ctx.save();
        ctx.strokeStyle = ctx.fillStyle = theme.muted;
        ctx.lineWidth = 1;
        ctx.setLineDash(dashed ? [4, 3] : []);
        ctx.beginPath();
        ctx.moveTo(axis === 'x' ? pixel : left, axis === 'x' ? top : pixel);
        ctx.lineTo(axis === 'x' ? pixel : right, axis === 'x' ? bottom : pixel);
        ctx.stroke();
        if (label) {
          const before = axis === 'y' || pixel > (left + right) / 2;
          ctx.font = `${theme.fontSize - 1}px ${theme.fontFamily}`;
          ctx.textAlign = before ? 'right' : 'left';
          ctx.textBaseline = axis === 'x' ? 'top' : 'bottom';
          ctx.fillText(label, (axis === 'x' ? pixel : right) + (before ? -4 : 4), axis === 'x' ? top + 2 : pixel - 2);
        }
        ctx.restore();
      }
    },
  };
}

/** Hides or shows everything that goes by a name in the legend. */
export function toggleSeries(instance: ChartJs, name: string): void {
  instance.data.datasets.forEach(
    ({ label }, i) => label === name && instance.setDatasetVisibility(i, !instance.isDatasetVisible(i)),
  );
  instance.update();
}

/** A chart as Chart.js draws it. The title, subtitle and note are the caller's to set, as text. */
export function buildChartConfiguration(chart: Chart, theme: ChartTheme): ChartJsConfiguration {
  const layers = listDataLayers(chart);
  const styles = computeLayerStyles(layers, theme);
  const datasets = layers.flatMap((layer, index) => buildDatasets(layer, index, styles[index]));
  const names = [...new Set([...listLegendNames(chart), ...listShadeNames(chart)])];
  return {
    type: 'line',
    data: { datasets },
    plugins: [
      createDataPlugin(layers),
      createShadesPlugin(chart, theme),
      createLegendPlugin(layers, styles),
      createRulesPlugin(
        chart.layers.filter((layer) => layer.kind === 'rule'),
        theme,
      ),
    ],
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { right: 6 } },
      // The page reads the numbers from the chart itself, which has the rows that were not drawn.
      events: ['click'],
      hover: { mode: null as never },
      scales: { x: buildScale(chart, 'x', theme), y: buildScale(chart, 'y', theme) },
      plugins: {
        tooltip: { enabled: false },
        legend: {
          display: names.length > 0,
          position: 'top',
          align: 'start',
          labels: {
            font: { family: theme.fontFamily, size: theme.fontSize },
            boxWidth: legendKeySize.width,
            boxHeight: legendKeySize.height,
            generateLabels: (instance) =>
              names.map((text) => ({
                text,
                hidden: datasets.some(({ label }, index) => label === text && !instance.isDatasetVisible(index)),
                // A transparent box, over which `createLegendPlugin` draws the key.
                fillStyle: '#00000000',
                fontColor: theme.ink,
                lineWidth: 0,
              })),
          },
          onClick: (_, { text }, { chart: instance }) => toggleSeries(instance, text),
        },
      },
    },
  };
}
