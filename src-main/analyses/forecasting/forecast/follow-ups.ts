import type { FollowUp } from '../../../contract/result.ts';
import type { ModelOptions } from '../../../models/definition.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { chooseTableHorizons } from '../competition/inputs.ts';
import type { ForecastInputs } from './inputs.ts';

const originCounts = { min: 8, max: 40 };
/** The tests need five forecasts for each period of the horizon, and the last origins have no outturn. */
const minOriginsPerHorizon = 6;
const benchmarkModel = { type: 'ar' };

/**
 * A competition that replays the models at the latest origins, which are at most a third of the sample, and scores them
 * in the units of the fans. Its benchmark is an autoregression.
 * @param targetCount How many of the setup's targets, from the first, are scored.
 */
export function listReplayFollowUps(
  { setup, start, end, headlineMeasures, sampleOptions }: ForecastInputs,
  targetCount = setup.targets.length,
): FollowUp[] {
  const originCount = Math.min(originCounts.max, Math.floor(end / 3), start === 0 ? Infinity : start);
  const horizons = chooseTableHorizons(
    setup.horizons.filter((horizon) => horizon <= originCount / minOriginsPerHorizon),
    undefined,
  );
  if (originCount < originCounts.min || horizons.length === 0) return [];
  const targets = setup.targets.slice(0, targetCount).map(({ name }) => name);
  const models: ModelOptions[] = setup.models.map(({ options }) => options);
  const ownBenchmark = setup.models.find(({ options }) => options.type === benchmarkModel.type);
  const schedule =
    start === 0
      ? { window: { scheme: 'expanding', length: end - originCount } }
      : {
          window: { scheme: 'rolling', length: end - start },
          firstOrigin: formatRowPeriod(setup.frame, end - originCount - 1),
        };
  const options = {
    targets,
    ...(ownBenchmark ? { models, benchmark: ownBenchmark.id } : { models: [benchmarkModel, ...models] }),
    measures: Object.fromEntries(targets.map((name, i) => [name, headlineMeasures[i]])),
    horizons,
    ...schedule,
    ...sampleOptions,
  };
  return [{ title: 'How accurate would it have been?', analysis: 'competition', options }];
}
