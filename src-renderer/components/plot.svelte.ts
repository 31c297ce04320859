import { Chart as ChartJs, registerables } from 'chart.js';
import zoomPlugin from 'chartjs-plugin-zoom';
import type { Chart, DataLayer } from '../../src-main/contract/chart.ts';
import { buildChartConfiguration, toggleSeries } from '../../src-main/presentation/chart-configuration.ts';
import { listDataLayers, listLegendNames } from '../../src-main/presentation/chart-legend.ts';
import { findNearestPoint, type ChartPoint } from '../../src-main/presentation/chart-tooltip.ts';
import { lightTheme, resolveColour, type ChartTheme } from '../../src-main/presentation/palette.ts';

ChartJs.register(...registerables);

/** A canvas does not redraw its text when a font arrives, so drawing waits for this. */
export const fontLoaded = document.fonts.load(`1em ${lightTheme.fontFamily}`);

/** The distance in pixels within which a marker takes priority over neighbouring line points. */
const pointHitRadius = 7;
const minPointsToZoom = 9;
/** The share of the view that Shift and an arrow move. */
const panFraction = 0.2;

/** A chart on its canvas, with its zoom state and the active point of the tooltip. */
export class Plot {
  activePoint = $state.raw<ChartPoint>();
  isZoomed = $state(false);
  readonly chart: Chart;
  readonly instance: ChartJs;
  readonly canZoom: boolean;
  readonly #isScatter: boolean;

  constructor(canvas: HTMLCanvasElement, chart: Chart, theme: ChartTheme, hasLegend: boolean) {
    const { x, y, layers } = chart;
    this.chart = chart;
    this.canZoom = !x.categories && listDataLayers(chart).some((layer) => layer.x.length >= minPointsToZoom);
    this.#isScatter = !x.frequency && !x.categories && !y.categories && layers.some(({ kind }) => kind === 'points');
    const mode = this.#isScatter ? 'xy' : 'x';
    const originalLimits = { min: 'original', max: 'original' } as const;
    const { plugins = [], options = {}, ...configuration } = buildChartConfiguration(chart, theme);
    options.plugins = {
      ...options.plugins,
      ...(!hasLegend && { legend: { display: false } }),
      zoom: {
        limits: { x: { ...originalLimits, minRange: x.frequency || x.integer ? 2 : 0 }, y: originalLimits },
        pan: { mode, threshold: 3, onPan: () => (this.activePoint = undefined) },
        zoom: {
          mode,
          wheel: { enabled: true, speed: 0.15 },
          drag: { enabled: true, threshold: 8, backgroundColor: resolveColour(theme, 0, 0.15) },
          // A bare wheel scrolls the page. A pinch on a touchpad arrives as Ctrl and the wheel.
          onZoomStart: ({ event }) => !(event instanceof WheelEvent) || event.ctrlKey || event.metaKey,
          onZoom: () => this.#syncZoomState(),
        },
      },
    };
    const all = this.canZoom ? [...plugins, zoomPlugin] : plugins;
    this.instance = new ChartJs(canvas, { ...configuration, options, plugins: all } as ChartJs['config']);
  }

  /** Those that the legend has not hidden. */
  get layers(): DataLayer[] {
    const hidden = this.instance.legend?.legendItems?.filter((item) => item.hidden).map(({ text }) => text) ?? [];
    return listDataLayers(this.chart).filter(({ name }) => name === undefined || !hidden.includes(name));
  }

  /** Dragging selects a zoom range when zoomed out, and pans when zoomed in. */
  #syncZoomState(): void {
    const isZoomed = this.instance.getZoomLevel() > 1;
    this.activePoint = undefined;
    if (isZoomed === this.isZoomed) return;
    this.isZoomed = isZoomed;
    const { pan = {}, zoom } = this.instance.config.options?.plugins?.zoom ?? {};
    pan.enabled = isZoomed;
    Object.assign(zoom?.drag ?? {}, { modifierKey: isZoomed ? 'shift' : null });
    this.instance.update();
  }

  reset(): void {
    if (!this.isZoomed) return;
    this.instance.resetZoom('none');
    this.#syncZoomState();
  }

  /** Activates the point nearest to a pixel of the canvas. */
  activateAt(left: number, top: number): void {
    const { instance, layers } = this;
    const { x, y } = instance.scales;
    const getHorizontalDistance = (at: number): number =>
      at < x.min || at > x.max ? Infinity : Math.abs(x.getPixelForValue(at) - left);
    const getDistance = (at: number, value: number): number =>
      Math.hypot(getHorizontalDistance(at), y.getPixelForValue(value) - top);
    const getHitDistance = (at: number, value: number): number =>
      getDistance(at, value) < pointHitRadius ? getDistance(at, value) : NaN;
    if (!instance.isPointInArea({ x: left, y: top })) this.activePoint = undefined;
    else if (this.#isScatter) this.activePoint = findNearestPoint(layers, getDistance);
    else {
      const marked = layers.filter(({ kind }) => kind === 'points');
      // Many days can share a pixel. Of those the nearest in height is read, which lets a spike be found.
      const getColumnDistance = (at: number, value: number): number =>
        Math.floor(getHorizontalDistance(at)) +
        Math.abs(y.getPixelForValue(value) - top) / 1e4 +
        getHorizontalDistance(at) / 1e6;
      // Search near the pointer first. All rows of a long series are searched only if the pointer is in a gap.
      const [from = NaN, to = NaN] = [-1, 1].map((side) => x.getValueForPixel(left + side * (pointHitRadius + 1)));
      const limitToNearby =
        (distance: typeof getDistance): typeof getDistance =>
        (at, value) =>
          at < from || at > to ? NaN : distance(at, value);
      this.activePoint =
        findNearestPoint(marked, limitToNearby(getHitDistance)) ??
        findNearestPoint(layers, limitToNearby(getColumnDistance)) ??
        findNearestPoint(layers, getColumnDistance);
    }
  }

  /** Activates the point that minimises `distance`, and pans if it is out of view. */
  #activateNearest(distance: (at: number) => number): void {
    const activePoint = findNearestPoint(this.layers, distance) ?? this.activePoint;
    const { x } = this.instance.scales;
    if (activePoint && this.isZoomed && (activePoint.x < x.min || activePoint.x > x.max)) {
      this.instance.pan({ x: (x.left + x.right) / 2 - x.getPixelForValue(activePoint.x) });
    }
    this.activePoint = activePoint;
  }

  #step(direction: 1 | -1): void {
    const { min, max } = this.instance.scales.x;
    const from = this.activePoint?.x;
    if (from === undefined) this.#activateNearest((at) => Math.abs(at - (direction > 0 ? min : max)));
    else this.#activateNearest((at) => (direction * (at - from) > 0 ? Math.abs(at - from) : Infinity));
  }

  #pan(direction: 1 | -1): void {
    const { x } = this.instance.scales;
    const pixel = this.activePoint ? x.getPixelForValue(this.activePoint.x) : (x.left + x.right) / 2;
    const targetX = x.getValueForPixel(pixel + direction * panFraction * x.width) ?? NaN;
    if (this.isZoomed) this.instance.pan({ x: -direction * panFraction * x.width });
    this.#activateNearest((at) => Math.abs(at - targetX));
  }

  /** @param amount As the plugin counts: 1.5 halves the range, and 0 doubles it. */
  #zoom(amount: number): void {
    if (!this.canZoom) return;
    const { activePoint, instance } = this;
    const { x, y } = instance.scales;
    const focalPoint = activePoint && { x: x.getPixelForValue(activePoint.x), y: y.getPixelForValue(activePoint.y) };
    instance.zoom({ x: amount, y: amount, focalPoint });
    this.activePoint = activePoint && { ...activePoint };
  }

  /** Returns whether the key was handled. */
  handleKey({ key, shiftKey }: KeyboardEvent): boolean {
    const direction = ({ ArrowLeft: -1, ArrowRight: 1 } as const)[key];
    const series = /^[1-9]$/.test(key) ? listLegendNames(this.chart)[Number(key) - 1] : undefined;
    if (direction && shiftKey) this.#pan(direction);
    else if (direction) this.#step(direction);
    else if (key === 'Home' || key === 'End') this.#activateNearest((at) => (key === 'Home' ? at : -at));
    else if (key === '+' || key === '=') this.#zoom(1.5);
    else if (key === '-') this.#zoom(0);
    else if (key === '0') this.reset();
    else if (key === 'Escape' && this.activePoint) this.activePoint = undefined;
    else if (series !== undefined && this.instance.legend?.options.display) {
      toggleSeries(this.instance, series);
      this.activePoint = this.activePoint && { ...this.activePoint };
    } else return false;
    return true;
  }
}
