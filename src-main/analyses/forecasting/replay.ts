import { formatPeriod } from '../../contract/periods.ts';
import type { MemberForecasts } from '../../models/information-set.ts';
import { sum } from '../../numerics/statistics.ts';
import { convertDayToPeriod } from '../../series/calendar.ts';
import { formatRowPeriod } from '../../series/frame.ts';
import type { Outcome, Runner } from '../definition.ts';
import type { WindowRequest } from './information-set.ts';
import type { ForecastSetup } from './setup.ts';
import { estimationTask, getWindowCacheKey, windowTask, type WindowOutput } from './window-task.ts';

export interface ForecastWindow extends Pick<WindowRequest, 'start' | 'end' | 'day'> {
  /** In a competition by day: an index into its days of the quarter. A combination learns from that day's errors only. */
  readonly dayIndex?: number;
  /** In a competition by day: the quarter at horizon 0. One day can serve two quarters. */
  readonly quarter?: number;
}

/** A model's forecasts from a window's origin and from its earlier rows; undefined if it failed at the origin. */
function collectMemberForecasts(
  { targets, steps }: ForecastSetup,
  outcomes: readonly Outcome<WindowOutput>[],
  windows: readonly ForecastWindow[],
  index: number,
): MemberForecasts | undefined {
  const { start, end, dayIndex } = windows[index];
  const byRow = new Map<number, WindowOutput['predictions'] | undefined>();
  for (let i = index; i >= 0; i--) {
    if (windows[i].dayIndex !== dayIndex) continue;
    const [row, outcome] = [windows[i].end - 1, outcomes[i]];
    if (row < start) break;
    if (!byRow.has(row)) byRow.set(row, outcome.ok ? outcome.output.predictions : undefined);
  }
  const predictions = byRow.get(end - 1);
  const earlier = targets.map((_, target) =>
    steps.map((_, h) =>
      Float64Array.from({ length: end - start }, (_, i) => byRow.get(start + i)?.[target][h].point ?? NaN),
    ),
  );
  return predictions && { predictions, earlier };
}

/** By window: the index of the window whose estimates it uses, which is the first of its block of months. */
function listEstimationWindows(
  windows: readonly ForecastWindow[],
  intervalMonths: number | undefined,
): (number | undefined)[] {
  if (intervalMonths === undefined) return [];
  const blocks = windows.map(({ day }) =>
    day === undefined ? undefined : Math.floor(convertDayToPeriod(day, 'monthly') / intervalMonths),
  );
  return blocks.map((block) => (block === undefined ? undefined : blocks.indexOf(block)));
}

/**
 * Fits every model in every window, the earliest first. A combination waits for its members up to its origin.
 * @param windows In the order of their as-of days.
 * @param onOutcome Called with each outcome as it arrives, with its indices into the setup's models and into `windows`.
 */
export async function runForecastWindows(
  runner: Runner<{ setup: ForecastSetup }>,
  setup: ForecastSetup,
  windows: readonly ForecastWindow[],
  onOutcome: (model: number, window: number, outcome: Outcome<WindowOutput>) => void,
): Promise<void> {
  const outcomes = setup.models.map((): Outcome<WindowOutput>[] => []);
  const estimationWindows = setup.models.map(({ estimation }) =>
    listEstimationWindows(windows, estimation?.intervalMonths),
  );
  const estimates = setup.models.map(() => new Map<number, Promise<Outcome<object>>>());
  runner.expectCost(
    sum(
      setup.models.map(
        ({ cost, estimation }, model) =>
          windows.length * cost +
          estimationWindows[model].filter((first, i) => first === i).length * (estimation?.cost ?? 0),
      ),
    ),
  );

  // A key names the date and not the row, so that adding data or models does not change a forecast's random stream.
  function formatWindowDate({ end, day, dayIndex }: ForecastWindow): string {
    return dayIndex === undefined ? formatRowPeriod(setup.frame, end - 1) : formatPeriod(day as number, 'daily');
  }

  /** Undefined if the estimation failed: the window then estimates for itself, and reports its own failure. */
  async function getEstimates(model: number, window: number): Promise<object | undefined> {
    const { id, estimation } = setup.models[model];
    const { start, end, day } = windows[window];
    const [input, date] = [{ model, start, end, day }, formatWindowDate(windows[window])];
    const pending =
      estimates[model].get(window) ??
      runner.attempt(estimationTask, {
        key: `${id} estimated at ${date}`,
        input,
        cost: estimation?.cost,
        stage: `Origin ${date}`,
        getCacheKey: () => getWindowCacheKey(setup, input),
      });
    estimates[model].set(window, pending);
    const outcome = await pending;
    return outcome.ok ? outcome.output : undefined;
  }

  async function runWindow(model: number, window: number): Promise<void> {
    const { id, cost, members } = setup.models[model];
    const { start, end, day, quarter } = windows[window];
    const [date, estimationWindow] = [formatWindowDate(windows[window]), estimationWindows[model][window]];
    const input = {
      model,
      start,
      end,
      day,
      estimates: estimationWindow === undefined ? undefined : await getEstimates(model, estimationWindow),
      members: members?.map((member) => collectMemberForecasts(setup, outcomes[member], windows, window) ?? null),
    };
    const outcome = await runner.attempt(windowTask, {
      key: `${id} at ${date}${quarter === undefined ? '' : ` for ${formatPeriod(quarter, 'quarterly')}`}`,
      input,
      cost,
      stage: `Origin ${date}`,
      getCacheKey: () => getWindowCacheKey(setup, input),
    });
    outcomes[model][window] = outcome;
    onOutcome(model, window, outcome);
  }

  const models = [...setup.models.keys()];
  let earlierWindowsDone: Promise<unknown> = Promise.resolve();
  await Promise.all(
    windows.map((_, window) => {
      earlierWindowsDone = Promise.all([
        earlierWindowsDone,
        ...models.filter((model) => !setup.models[model].members).map((model) => runWindow(model, window)),
      ]);
      return earlierWindowsDone.then(() =>
        Promise.all(models.filter((model) => setup.models[model].members).map((model) => runWindow(model, window))),
      );
    }),
  );
}
