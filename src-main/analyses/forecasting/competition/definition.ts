import { findSeries } from '../../../series/mixed-frequency/mixed-data.ts';
import { defineAnalysis, type AnalysisOutput, type Outcome, type Runner } from '../../definition.ts';
import { listSetupReferences } from '../setup.ts';
import { isOrigin } from '../../real-time.ts';
import { getMixedOriginDay } from '../mixed-setup.ts';
import { runForecastWindows, type ForecastWindow } from '../replay.ts';
import { estimateFitWorkload } from '../workload.ts';
import { isByDay, prepareByDayDesign } from './by-day/inputs.ts';
import { runByDayCompetition } from './by-day/run.ts';
import { estimationTask, windowTask, type WindowOutput } from '../window-task.ts';
import { prepareCompetitionDesign, getWindowRows, type CompetitionDesign } from './inputs.ts';
import { buildCompetitionOutput, buildInterimCompetitionOutput } from './result.ts';
import { competitionOptions } from './options.ts';
import { competitionPresets } from './presets.ts';

function createWindow(design: CompetitionDesign, row: number): ForecastWindow {
  const { mixed, targets, frame, days } = design.setup;
  const series = mixed && targets.map(({ name }) => findSeries(mixed.data, name));
  return { ...getWindowRows(design, row), day: series && getMixedOriginDay(series, frame.periods[row], days?.[row]) };
}

async function runCompetition(
  design: CompetitionDesign,
  runner: Runner<Pick<CompetitionDesign, 'setup'>>,
): Promise<AnalysisOutput> {
  const { setup, origins } = design;
  const outcomes = setup.models.map(() => origins.map((): Outcome<WindowOutput> | undefined => undefined));
  const isFinished = (origin: number): boolean =>
    origin < origins.length &&
    (!isOrigin(setup, origins[origin]) || outcomes.every((modelOutcomes) => modelOutcomes[origin]));
  let finishedCount = 0;
  const rows = origins.filter((row) => isOrigin(setup, row));
  await runForecastWindows(
    runner,
    setup,
    rows.map((row) => createWindow(design, row)),
    (model, window, outcome) => {
      outcomes[model][rows[window] - origins[0]] = outcome;
      while (isFinished(finishedCount)) finishedCount++;
      if (finishedCount > 0) runner.preview(() => buildInterimCompetitionOutput(design, outcomes, finishedCount));
    },
  );
  return buildCompetitionOutput(design, outcomes, runner.random);
}

export const competition = defineAnalysis({
  id: 'competition',
  title: 'Forecast competition',
  group: 'forecasting',
  help:
    'Which model would have forecast these series best, at which horizon, and is the gap more than luck? History is ' +
    'replayed: at each origin every model is estimated afresh on the window that ends there, and its forecasts are ' +
    'scored against what followed. Where the data have vintages, each origin sees only what had been published then. ' +
    'With horizon 0 it scores nowcasts by month or day of the quarter.',
  references: [
    'Giacomini, R. and H. White (2006). Tests of conditional predictive ability. Econometrica 74, 1545–1578.',
    'Hansen, P. R., A. Lunde and J. M. Nason (2011). The model confidence set. Econometrica 79, 453–497.',
    'Palmegiani, G. Factor models and dynamic stochastic general equilibrium models: a forecasting evaluation. Working paper, LUISS University of Rome.',
  ],
  needs: { data: 'required', model: 'optional' },
  options: competitionOptions,
  presets: competitionPresets,
  listReferences: listSetupReferences,
  prepare: (options, resources) =>
    isByDay(options) ? prepareByDayDesign(options, resources) : prepareCompetitionDesign(options, resources),
  estimateWorkload(design) {
    const { setup, origins } = design;
    const count = 'days' in design ? design.windows.length : origins.length;
    // Only models of quarterly targets are estimated less often than they are updated.
    return estimateFitWorkload({ models: setup.models, origins: { count, monthCount: 3 * origins.length } });
  },
  tasks: [windowTask, estimationTask],
  run: (design, runner) => ('days' in design ? runByDayCompetition(design, runner) : runCompetition(design, runner)),
});
