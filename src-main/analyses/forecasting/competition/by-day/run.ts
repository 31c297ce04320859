import type { AnalysisOutput, Outcome, Runner } from '../../../definition.ts';
import { runForecastWindows } from '../../replay.ts';
import type { WindowOutput } from '../../window-task.ts';
import type { ByDayDesign } from './inputs.ts';
import { buildByDayOutput, buildInterimByDayOutput } from './result.ts';
import { selectHorizons } from './scoreboards.ts';

export async function runByDayCompetition(
  design: ByDayDesign,
  runner: Runner<Pick<ByDayDesign, 'setup'>>,
): Promise<AnalysisOutput> {
  const { setup, windows } = design;
  const outcomes = setup.models.map((): Outcome<WindowOutput>[] => []);
  let finishedCount = 0;
  await runForecastWindows(runner, setup, windows, (model, window, outcome) => {
    outcomes[model][window] = selectHorizons(design, windows[window], outcome);
    while (outcomes.every((own) => own[finishedCount])) finishedCount++;
    if (finishedCount >= design.days.length)
      runner.preview(() => buildInterimByDayOutput(design, outcomes, finishedCount));
  });
  return buildByDayOutput(design, outcomes, runner.random);
}
