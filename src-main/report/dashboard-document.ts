/** Turns a result's dashboard into the plain data that dashboard.typ lays out on one page. */
import { AnalysisError } from '../contract/errors.ts';
import { version } from '../contract/version.ts';
import { formatTable } from '../presentation/tables.ts';
import { formatCount } from '../presentation/text.ts';
import { renderChartSvg } from './chart-svg.ts';
import { formatLongDate, type Report } from './content.ts';
import { detectLogoFormat } from './logo.ts';

const chartHeightPixels = 225;
const maxWarningCount = 4;

/** @throws {AnalysisError} Unless the report is one whole result that has a dashboard. */
export function buildDashboardDocument({ parts, title, subtitle, author, date, paper, logo }: Report): unknown {
  const source = parts.length === 1 && parts[0].kind === 'result' ? parts[0].source : undefined;
  if (!source?.result.dashboard) {
    throw new AnalysisError({
      code: 'no-dashboard',
      message: source
        ? `A result of ${source.result.analysis} has no dashboard, so it has no one-page PDF.`
        : 'A one-page PDF requires exactly one whole result.',
      remedy: 'Choose one run of nowcast (--run), or leave out --one-page.',
    });
  }
  const { result, outOfDate, run } = source;
  const { dashboard } = source.result;
  const warnings = [
    ...(outOfDate ? ['The data have changed since this was run.'] : []),
    ...result.warnings.map(({ message }) => message),
  ];
  const omittedCount = warnings.length - maxWarningCount;
  return {
    ...{ title, subtitle, author, paper },
    logo: logo ? detectLogoFormat(logo) : null,
    footer: [author, date || formatLongDate(new Date()), `Run ${run}`, `Hindcast ${version}`].filter(Boolean),
    body: {
      ...dashboard,
      chart: { title: dashboard.chart.title, svg: renderChartSvg(dashboard.chart, chartHeightPixels) },
      tables: dashboard.tables.map(formatTable),
      warnings: [
        ...warnings.slice(0, maxWarningCount),
        ...(omittedCount > 0 ? [`The full report has ${formatCount(omittedCount, 'more warning')}.`] : []),
      ],
    },
  };
}
