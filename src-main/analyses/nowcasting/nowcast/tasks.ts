/**
 * The estimations of a nowcast. Each uses its own day's data alone and starts afresh, so a day's nowcast does not depend
 * on the days shown beside it. A slow model is estimated on the day, the previous day and the path's first day.
 */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError, fromFailure, toFailure, withContext } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { NowcastEstimates } from '../../../models/nowcasting/nowcaster.ts';
import type { EstimatedNowcaster } from '../../../models/nowcasting/panel.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Outcome, Runner } from '../../definition.ts';
import { formatDay } from './days.ts';
import { buildDayPanel, type Member, type NowcastInputs } from './inputs.ts';

interface EstimationInput {
  readonly member: number;
  readonly day: number;
}

export interface EstimatedMember extends Member, EstimatedNowcaster {
  /** The model as it stood on an earlier day. */
  getModelOnDay(day: number): EstimatedNowcaster;
  /** Besides those of `estimates`. */
  readonly warnings: readonly Warning[];
}

export const estimationTask = {
  name: 'estimation',
  execute(inputs: NowcastInputs, { member, day }: EstimationInput, random: Random): NowcastEstimates {
    const { members, quarters } = inputs;
    const quarterCount = quarters[quarters.length - 1] - inputs.getInformationSet(day).origin;
    const panel = buildDayPanel(inputs, members[member], day);
    return withContext({ subject: members.length > 1 ? members[member].label : undefined }, () =>
      members[member].nowcaster.estimate({ panel, quarterCount: Math.max(1, quarterCount), random }),
    );
  },
};

function attemptEstimation(
  inputs: NowcastInputs,
  input: EstimationInput,
  runner: Runner<NowcastInputs>,
): Promise<Outcome<NowcastEstimates>> | Outcome<NowcastEstimates> {
  const member = inputs.members[input.member];
  const { label, options, nowcaster, series } = member;
  const key = `${label} estimated at ${formatDay(input.day)}`;
  if (nowcaster.estimation) {
    const getCacheKey = (): object[] => [
      options,
      series.map(({ blocks }) => blocks ?? []),
      buildDayPanel(inputs, member, input.day),
    ];
    return runner.attempt(estimationTask, {
      key,
      input,
      cost: nowcaster.estimation.cost,
      stage: `Estimating ${label}`,
      getCacheKey,
    });
  }
  try {
    return { ok: true, output: estimationTask.execute(inputs, input, runner.random.split(key)) };
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    return { ok: false, failure: toFailure(error) };
  }
}

/** @throws {AnalysisError} If the estimation on the nowcast's own day fails. */
export async function estimateMember(
  inputs: NowcastInputs,
  index: number,
  runner: Runner<NowcastInputs>,
): Promise<EstimatedMember> {
  const { day, previousDay = day, pathDays } = inputs;
  const member = inputs.members[index];
  const { nowcaster } = member;
  const days = [...new Set([day, previousDay, ...(nowcaster.estimation ? pathDays.slice(0, 1) : pathDays)])].sort(
    (a, b) => b - a,
  );
  const outcomes = await Promise.all(
    days.map(async (each) => attemptEstimation(inputs, { member: index, day: each }, runner)),
  );
  const failures = outcomes.flatMap((outcome, i) => (outcome.ok ? [] : [{ day: days[i], failure: outcome.failure }]));
  const fatal = failures.find((each) => each.day === day || each.failure.fault === 'internal');
  if (fatal) throw fromFailure(fatal.failure);
  const newestFirst = outcomes.flatMap((outcome, i) =>
    outcome.ok ? [{ day: days[i], nowcaster, estimates: outcome.output }] : [],
  );
  const [failed] = failures;
  return {
    ...member,
    estimates: newestFirst[0].estimates,
    getModelOnDay: (earlier) => newestFirst.find((each) => each.day <= earlier) ?? newestFirst[newestFirst.length - 1],
    warnings: warnIf(
      failed !== undefined,
      'earlier-estimation-failed',
      `${member.label} could not be estimated on ${failed && formatDay(failed.day)}, so that day's nowcast uses the parameters of another day, which may be later. ${failed?.failure.message}`,
    ),
  };
}
