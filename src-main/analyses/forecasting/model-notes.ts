/** Reports each model's settings, and its choices, warnings and failures in each window. */
import { fromFailure, withContext, type Failure } from '../../contract/errors.ts';
import type { Table, Warning } from '../../contract/result.ts';
import { type ExtremePeriod } from '../../models/volatility.ts';
import { median } from '../../numerics/statistics.ts';
import { formatNumber, chooseDecimals } from '../../presentation/numbers.ts';
import { formatList } from '../../presentation/text.ts';
import type { Outcome } from '../definition.ts';
import type { CandidateModel } from './setup.ts';
import { type WindowOutput } from './window-task.ts';

export interface ModelRecord {
  readonly model: CandidateModel;
  readonly windows: readonly { readonly origin: string; readonly outcome: Outcome<WindowOutput> }[];
}

function formatChoices({ windows }: ModelRecord): string {
  const chosen = windows.flatMap(({ outcome }) => (outcome.ok ? Object.entries(outcome.output.choices ?? {}) : []));
  const finite = chosen.filter(([, value]) => Number.isFinite(value));
  return Array.from(
    // A choice made for each horizon is summarised over all of them.
    Map.groupBy(finite, ([label]) => label.replace(/, horizon \d+$/, '')),
    ([label, entries]) => {
      const values = entries.map(([, value]) => value).sort((a, b) => a - b);
      const decimals = values.every(Number.isInteger) ? 0 : Math.max(0, chooseDecimals(values) - 1);
      const [min, middle, max] = [values[0], median(values), values[values.length - 1]].map((value) =>
        formatNumber(value, 'fixed', decimals),
      );
      return min === max ? `${label}: ${min}.` : `${label}: ${min} to ${max}, median ${middle}.`;
    },
  ).join(' ');
}

/** The sources of uncertainty in the models' bands, with the models' names where they differ. */
export function describeBands(models: readonly CandidateModel[]): string {
  const groups = Map.groupBy(models, ({ uncertainty }) => uncertainty);
  const clauses = Array.from(groups, ([sources, groupModels]) =>
    groups.size === 1 ? sources : `${sources} (${formatList(groupModels.map(({ label }) => label))})`,
  );
  return `The bands include ${clauses.join('; ')}.`;
}

export function buildModelsTable(records: readonly ModelRecord[]): Table {
  const hasSeveralWindows = records.some(({ windows }) => windows.length > 1);
  return {
    id: 'models',
    title: 'The models',
    columns: [
      { label: 'Model' },
      { label: 'Settings' },
      { label: hasSeveralWindows ? 'Across the windows' : 'In this window' },
    ],
    rows: records.map((record) => [record.model.label, record.model.description, formatChoices(record)]),
    note: 'Scaling, lag and factor choices and estimates use only the data in the window.',
  };
}

/** Without a target, the failure is that of the whole window. */
function listFailures(outcome: Outcome<WindowOutput>): readonly { target?: string; failure: Failure }[] {
  return outcome.ok ? (outcome.output.targetFailures ?? []) : [{ failure: outcome.failure }];
}

/** Every period that some model scaled in some window. */
export function collectExtremePeriods(records: readonly ModelRecord[]): ExtremePeriod[] {
  return records.flatMap(({ windows }) =>
    windows.flatMap(({ outcome }) => (outcome.ok && outcome.output.extremePeriods) || []),
  );
}

/** One warning for each model and cause, with the number of windows that it touched and the first of them. */
export function listModelWindowWarnings({ model, windows }: ModelRecord): Warning[] {
  const events = windows.flatMap(({ origin, outcome }) => {
    const warnings = (outcome.ok && outcome.output.warnings) || [];
    return [
      ...warnings.map((warning) => ({ origin, failed: '', ...warning })),
      ...listFailures(outcome).map(({ target, failure: { code, message, remedy } }) => ({
        origin,
        failed: ` made no forecast${target === undefined ? '' : ` of ${target}`}`,
        code,
        message: `${message} ${remedy}`,
      })),
    ];
  });
  return Array.from(Map.groupBy(events, ({ code, failed }) => `${code} ${failed}`).values(), (group) => {
    const [{ origin, failed, code, message }] = group;
    const count = new Set(group.map((event) => event.origin)).size;
    const where = windows.length > 1 ? ` in ${count} of ${windows.length} windows, first at the origin ${origin}` : '';
    return {
      code: failed ? 'model-failed' : code,
      message: `${model.label}${failed || (where && ',')}${where}: ${message}`,
    };
  });
}

/** The `failures` field of `values`. */
export function listModelFailureValues(records: readonly ModelRecord[]): object[] {
  return records.flatMap(({ model, windows }) =>
    windows.flatMap(({ origin, outcome }) =>
      listFailures(outcome).map(({ target, failure: { code, message } }) => ({
        model: model.id,
        origin,
        target,
        code,
        message,
      })),
    ),
  );
}

/** The `choices` field of `values`: each model's choices in each window. */
export function listModelChoiceValues(records: readonly ModelRecord[]): object[] {
  return records.flatMap(({ model, windows }) =>
    windows.flatMap(({ origin, outcome }) =>
      Object.entries((outcome.ok && outcome.output.choices) || {}).map(([choice, value]) => ({
        model: model.id,
        origin,
        choice,
        value: Number.isFinite(value) ? value : null,
      })),
    ),
  );
}

/** @throws {AnalysisError} The first model's first failure, if no model made a forecast in any window. */
export function requireSomeForecast(records: readonly ModelRecord[]): void {
  if (records.some(({ windows }) => windows.some(({ outcome }) => outcome.ok))) return;
  const [{ model, windows }] = records;
  const [{ origin, outcome }] = windows;
  withContext({ subject: `${model.label}, at the origin ${origin}`, place: { option: 'models.0' } }, () => {
    if (!outcome.ok) throw fromFailure(outcome.failure);
  });
}
