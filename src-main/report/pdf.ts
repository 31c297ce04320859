import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { NodeCompiler } from '@myriaddreamin/typst-ts-node-compiler';
import type { Chart } from '../contract/chart.ts';
import type { TypesetReport } from '../contract/report.ts';
import { renderChartSvg } from './chart-svg.ts';
import type { Report } from './content.ts';
import { buildDashboardDocument } from './dashboard-document.ts';
import { buildReportDocument } from './document.ts';
import { fonts } from './fonts.ts';
import { createLogoError, checkLogo } from './logo.ts';

const templateDirectory = dirname(createRequire(import.meta.url).resolve('#root/src-main/report/report.typ'));

const readTemplate = (names: readonly string[]): string =>
  names.map((name) => readFileSync(join(templateDirectory, `${name}.typ`), 'utf8')).join('\n');
const templates = {
  report: readTemplate(['style', 'tables-and-figures', 'report']),
  dashboard: readTemplate(['style', 'dashboard']),
};
const workspace = process.cwd();
const compiler = NodeCompiler.create({
  workspace,
  fontArgs: [{ fontBlobs: fonts }],
});

/** The last report's charts. While one is being composed, few change from one preview to the next. */
let svgCache = new Map<string, string>();

function serializeDocument(report: Report): string {
  const previousCache = svgCache;
  svgCache = new Map();
  const draw = (chart: Chart): string => {
    const plot = { ...chart, title: '', note: '' };
    const key = createHash('sha256').update(JSON.stringify(plot)).digest('hex');
    const svg = previousCache.get(key) ?? renderChartSvg(plot);
    svgCache.set(key, svg);
    return svg;
  };
  const document = report.isOnePage ? buildDashboardDocument(report) : buildReportDocument(report, draw);
  // Typst rejects lone surrogates, and would draw a control character as a box.
  return JSON.stringify(document, (_, value: unknown) =>
    typeof value === 'string' ? value.toWellFormed().replace(/(?!\n)\p{Cc}/gu, ' ') : value,
  );
}

function compileReport(report: Report): TypesetReport {
  compiler.mapShadow(join(workspace, 'logo'), Buffer.from(report.logo ?? []));
  const mainFileContent = report.isOnePage ? templates.dashboard : templates.report;
  const compiled = compiler.compile({ mainFileContent, inputs: { report: serializeDocument(report) } });
  const { result } = compiled;
  if (!result)
    throw new Error(`Typst failed to compile the report: ${JSON.stringify(compiled.takeError()?.shortDiagnostics)}`);
  const itemPositions = compiler.query(result, {
    selector: '<item-position>',
    field: 'value',
  }) as TypesetReport['itemPositions'];
  const bytes = compiler.pdf(result);
  compiler.evictCache(2);
  return { bytes, itemPositions };
}

/** @param logoName The logo's name in error messages. */
export function renderPdf(report: Report, logoName = 'The picture in the project'): TypesetReport {
  if (!report.logo) return compileReport(report);
  checkLogo({ name: logoName, bytes: report.logo });
  try {
    return compileReport(report);
  } catch {
    // If this also throws, the logo is not the cause, and the internal error propagates.
    compileReport({ ...report, logo: undefined });
    throw createLogoError(logoName, 'the picture is damaged');
  }
}
