/** Measures one call of the sweep through the command line or through the window. */
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium, type Browser, type Page } from '@playwright/test';
import { InputResolver } from '../../../src-main/application/input-resolver.ts';
import { planRun, savePlan } from '../../../src-main/application/runs/plan.ts';
import { Project } from '../../../src-main/project/project.ts';
import { getLaunchOptions } from '../../e2e/support/browser.ts';
import { Hindcast } from '../../e2e/support/fixture.ts';
import { launcher } from '../../e2e/support/host.ts';
import type { SweepCall } from './cases.ts';
import { writeInputFiles } from './files.ts';
import { measureUsage, type Usage } from './usage.ts';

interface Request {
  readonly analysis: string;
  readonly data: string[];
  readonly model?: string;
  readonly options: Record<string, unknown>;
}

interface Context {
  /** A temporary directory, which holds the project. */
  readonly home: string;
  readonly timeoutMilliseconds: number;
}

const projectName = 'Sweep';
const getProjectPath = (home: string) => join(home, `${projectName}.hindcast`);

async function runCommand({ analysis, data, model, options }: Request, { home, timeoutMilliseconds }: Context) {
  const flags = [...data.flatMap((reference) => ['--data', reference]), ...(model ? ['--model', model] : [])];
  flags.push('--options', JSON.stringify(options), '--project', getProjectPath(home), '--workers', '2');
  const settings = { timeout: timeoutMilliseconds, maxBuffer: Infinity };
  await promisify(execFile)(process.execPath, [launcher, 'run', analysis, ...flags], settings).catch((error) => {
    throw new Error(error.killed ? `Timeout after ${timeoutMilliseconds} ms` : error.stderr);
  });
}

/** From the start of the process until it has printed the result and exited. */
const measureCommandLine = (request: Request, context: Context) => measureUsage(() => runCommand(request, context));

/** Stores the call and its inputs as a run that has not started, whose form the window can open. */
async function storeCall(request: Request, home: string) {
  const project = Project.open(getProjectPath(home), { create: true });
  try {
    savePlan(
      project,
      await planRun({ ...request, name: 'Stored call' }, new InputResolver(project, { readsPaths: true })),
    );
  } finally {
    project.close();
  }
}

/** Charts near the viewport are drawn in the frames after the result appears; the page is idle once they are. */
function waitForIdleFrame(page: Page) {
  return page.evaluate(async () => {
    await document.fonts.ready;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => requestIdleCallback(resolve));
  });
}

let browser: Browser | undefined;

/** Closes the browser that the window's measurements share, if one was launched. */
export async function closeBrowser() {
  await browser?.close();
  browser = undefined;
}

/** From the click on Run until the result is drawn, in a new host and a new page. The browser is measured too. */
async function measureWindow(request: Request, { home, timeoutMilliseconds }: Context) {
  await storeCall(request, home);
  browser ??= await chromium.launch(await getLaunchOptions());
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  page.setDefaultTimeout(timeoutMilliseconds);
  const hindcast = new Hindcast(page, home);
  try {
    await hindcast.start();
    await hindcast.getButton(new RegExp(`^${projectName}`)).click();
    await hindcast.getSidebarEntry('Runs', 'Stored call').click();
    await hindcast.getButton('Edit and run again').click();
    await hindcast.getButton('Run').waitFor();
    await waitForIdleFrame(page);
    return await measureUsage(async () => {
      await hindcast.getButton('Run').click();
      const failure = page.getByRole('alert');
      await hindcast.main.getByRole('heading', { name: 'Findings', exact: true }).or(failure).first().waitFor();
      if ((await failure.count()) > 0) throw new Error(await failure.first().innerText());
      await waitForIdleFrame(page);
    });
  } finally {
    await page.close();
    await hindcast.stopHost();
  }
}

export const hosts = { cli: measureCommandLine, window: measureWindow };
export type HostName = keyof typeof hosts;

/** @throws {Error} If the run fails, or takes longer than `timeoutMilliseconds`. */
export async function measureCall(
  host: HostName,
  analysis: string,
  call: SweepCall,
  timeoutMilliseconds: number,
): Promise<Usage> {
  const context = { home: mkdtempSync(join(tmpdir(), 'hindcast-bench-')), timeoutMilliseconds };
  try {
    const request = { analysis, ...writeInputFiles(call, context.home) };
    if (!call.competition) return await hosts[host](request, context);
    await runCommand({ ...request, analysis: 'competition', options: call.competition }, context);
    return await hosts[host]({ ...request, data: ['run:1/forecasts'] }, context);
  } finally {
    rmSync(context.home, { recursive: true, force: true });
  }
}
