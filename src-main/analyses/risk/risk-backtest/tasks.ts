/**
 * Makes each model's forecasts, in blocks of days. No fit is warm-started, so the block size does not affect the
 * results.
 */
import { AnalysisError, fromFailure, toFailure, type Failure } from '../../../contract/errors.ts';
import { forecastRisks, type RiskModel } from '../../../econometrics/risk/forecasts.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import type { Runner, Task } from '../../definition.ts';
import { minBacktestDays, readRiskForecastColumns, type RiskBacktestInputs } from './inputs.ts';

/** One model's forecasts, as returns. NaN on a day without one. */
export interface RiskForecastSeries {
  readonly valueAtRisk: Float64Array;
  readonly shortfall?: Float64Array;
  readonly unconverged: number;
  /** The first reason for a day without a forecast. */
  readonly refusal?: Failure;
}

const blockDays = 250;

/** The number of days that are forecast from one fit. */
const getRefitInterval = ({ options, days }: RiskBacktestInputs): number =>
  options.scheme === 'fixed' ? days.length : options.refitEvery;

function createOutOfDomainError(): AnalysisError {
  return new AnalysisError({
    code: 'forecast-not-a-loss',
    message:
      'With the parameters fixed at their last estimates, the recursion gave a negative volatility or a value at risk that is not a loss.',
    remedy: 'Fit the model more often, or on a longer window.',
  });
}

export const riskForecastTask: Task<
  RiskBacktestInputs,
  { model: RiskModel; days: number[] },
  RiskForecastSeries & { shortfall: Float64Array }
> = {
  name: 'risk-forecasts',
  execute(inputs, { model, days }) {
    const { returns, options, frame, rows } = inputs;
    const [valueAtRisk, shortfall] = [0, 1].map(() => new Float64Array(days.length).fill(NaN));
    let unconverged = 0;
    let failure: Failure | undefined;
    const recordFailure = (day: number, error: AnalysisError): void => {
      failure ??= { ...toFailure(error), message: `Day ${formatRowPeriod(frame, rows[day])}: ${error.message}` };
    };
    for (let first = 0; first < days.length; first += getRefitInterval(inputs)) {
      const count = Math.min(getRefitInterval(inputs), days.length - first);
      try {
        const { risks, converged } = forecastRisks(model, returns, days[first], count, options.tail);
        if (!converged) unconverged++;
        for (const [i, risk] of risks.entries()) {
          if (Number.isFinite(risk.shortfall))
            [valueAtRisk[first + i], shortfall[first + i]] = [risk.valueAtRisk, risk.shortfall];
          else recordFailure(days[first + i], createOutOfDomainError());
        }
      } catch (error) {
        if (!(error instanceof AnalysisError)) throw error;
        recordFailure(days[first], error);
      }
    }
    return { valueAtRisk, shortfall, unconverged, ...(failure && { refusal: failure }) };
  },
};

/** The cache key: every input that `riskForecastTask` reads. The dates appear in its error messages. */
function buildBlockCacheKey(inputs: RiskBacktestInputs, model: RiskModel, days: readonly number[]): object[] {
  const { options, frame, returns, rows } = inputs;
  return [
    { model, tail: options.tail, span: Math.min(getRefitInterval(inputs), days.length) },
    days.map((day) => formatRowPeriod(frame, rows[day])),
    returns.slice(days[0] - model.window, days[days.length - 1]),
  ];
}

async function runRollingForecasts(
  inputs: RiskBacktestInputs,
  runner: Runner<RiskBacktestInputs>,
  model: RiskModel,
  m: number,
): Promise<RiskForecastSeries> {
  const size = getRefitInterval(inputs) * Math.ceil(blockDays / getRefitInterval(inputs));
  const blocks = await Promise.all(
    range(0, Math.ceil(inputs.days.length / size) - 1).map((block) => {
      const days = inputs.days.slice(block * size, (block + 1) * size);
      const cost = days.length * model.window;
      return runner.perform(riskForecastTask, {
        key: `${inputs.names[m]} from ${formatRowPeriod(inputs.frame, inputs.rows[days[0]])}`,
        input: { model, days },
        cost,
        stage: inputs.names[m],
        getCacheKey: () => buildBlockCacheKey(inputs, model, days),
      });
    }),
  );
  const valueAtRisk = Float64Array.from(blocks.flatMap((block) => [...block.valueAtRisk]));
  const shortfall = Float64Array.from(blocks.flatMap((block) => [...block.shortfall]));
  const failure = blocks.find((block) => block.refusal)?.refusal;
  if (failure && valueAtRisk.filter(Number.isFinite).length < minBacktestDays) {
    throw fromFailure({
      ...failure,
      message: `${inputs.names[m]}. ${failure.message}`,
      place: { option: `models.${m}` },
    });
  }
  return { valueAtRisk, shortfall, unconverged: sum(blocks.map((block) => block.unconverged)), refusal: failure };
}

export function runRiskForecasts(
  inputs: RiskBacktestInputs,
  runner: Runner<RiskBacktestInputs>,
): Promise<RiskForecastSeries[]> {
  return Promise.all(
    inputs.options.models.map(async (model, m) =>
      model.type === 'columns'
        ? { ...readRiskForecastColumns(inputs, model, `models.${m}`), unconverged: 0 }
        : runRollingForecasts(inputs, runner, model, m),
    ),
  );
}
