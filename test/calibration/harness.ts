/** Monte Carlo calibration of default tests and intervals: size or coverage within bounds, and power beside it. */
import { readdirSync } from 'node:fs';
import { computeUpperTailPValue } from '../../src-main/econometrics/regression/bootstrap.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { formatMarkdownRows } from '../replication/harness.ts';

/** For warp-speed Monte Carlo (Giacomini, Politis and White 2013): one bootstrap draw per sample. Large values reject. */
interface BootstrapOutcome {
  readonly statistic: number;
  readonly draw: number;
}

/** A p-value, a rejection, a bootstrap outcome, or null if the procedure gives no verdict on the sample. */
export type Outcome = number | boolean | BootstrapOutcome | null;

export interface CalibrationCase {
  /** Labels the rows and seeds the random stream. */
  readonly design: string;
  /** The alternative at which power is measured. For an interval, the false value that it should exclude. */
  readonly alternative: string;
  /** The size of a test, or the coverage of an interval. */
  readonly nominal: { readonly size: number } | { readonly coverage: number };
  /** Set if the design lies strictly inside a composite null, or the procedure promises only an upper bound on its size. */
  readonly isInteriorNull?: boolean;
  /** Samples under the null. A quarter as many, but at least 100, are drawn under the alternative. */
  readonly replicationCount: number;
  /** If set, `npm test` runs the case with this many samples. */
  readonly quickReplicationCount?: number;
  /**
   * Draws one sample and returns the outcome of each procedure by name; each name is one row. An interval returns
   * whether it excludes the true value, or the false value if `isAlternative`.
   */
  readonly simulate: (
    random: Random,
    isAlternative: boolean,
  ) => Record<string, Outcome> | Promise<Record<string, Outcome>>;
}

/** The default export of `FAMILY.cases.ts`. */
export interface CalibrationFamily {
  readonly title: string;
  /** Markdown that defines the designs. */
  readonly description: string;
  readonly cases: readonly CalibrationCase[];
}

export interface CalibrationRow {
  readonly procedure: string;
  readonly calibrationCase: CalibrationCase;
  /** Under the null, among the samples with a verdict. For an interval, 1 − coverage. */
  readonly rejectionRate: number;
  readonly power: number;
  readonly verdictCount: number;
  readonly failures: readonly string[];
}

const minPower = 0.2;
const minVerdictShare = 0.9;
const allowedStandardErrors = 2;
const caseFileSuffix = '.cases.ts';

const getLevel = ({ nominal }: CalibrationCase) => ('size' in nominal ? nominal.size : 1 - nominal.coverage);
const formatPercent = (share: number) => `${(100 * share).toFixed(1)}%`;
const isBootstrapOutcome = (outcome: Outcome) => typeof outcome === 'object' && outcome !== null;

/** 2.5–8% at a level of 5% and 6–14% at 10%; other levels scale the nearer of the two. */
function getRejectionBounds(level: number) {
  return level < 0.075 ? [0.5 * level, 1.6 * level] : [0.6 * level, 1.4 * level];
}

async function simulateOutcomes(calibrationCase: CalibrationCase, sampleCount: number, isAlternative: boolean) {
  const random = new Random(1, `${calibrationCase.design}/${isAlternative}`);
  const outcomes = new Map<string, Outcome[]>();
  for (let index = 0; index < sampleCount; index++) {
    const sample = await calibrationCase.simulate(random.split(index), isAlternative);
    for (const [procedure, outcome] of Object.entries(sample)) {
      const list = outcomes.get(procedure) ?? [];
      outcomes.set(procedure, list);
      if (Number.isNaN(outcome)) throw new Error(`${procedure}, ${calibrationCase.design}: sample ${index} gave NaN.`);
      if (outcome !== null) list.push(outcome);
    }
  }
  return outcomes;
}

function computeRejectionRate(outcomes: readonly Outcome[], level: number) {
  const draws = Float64Array.from(outcomes.filter(isBootstrapOutcome), ({ draw }) => draw);
  const rejections = outcomes.filter((outcome) => {
    if (isBootstrapOutcome(outcome)) return computeUpperTailPValue(outcome.statistic, draws) <= level;
    return typeof outcome === 'number' ? outcome <= level : outcome;
  });
  return rejections.length / outcomes.length;
}

export async function runCalibrationCase(
  calibrationCase: CalibrationCase,
  sampleCount = calibrationCase.replicationCount,
): Promise<CalibrationRow[]> {
  const level = getLevel(calibrationCase);
  const underNull = await simulateOutcomes(calibrationCase, sampleCount, false);
  const underAlternative = await simulateOutcomes(calibrationCase, Math.max(100, Math.ceil(sampleCount / 4)), true);
  return Array.from(underNull, ([procedure, outcomes]) => {
    const [lowerBound, upperBound] = getRejectionBounds(level);
    const rejectionRate = computeRejectionRate(outcomes, level);
    const power = computeRejectionRate(underAlternative.get(procedure) ?? [], level);
    // The estimated critical value doubles the variance of a warp-speed rejection rate.
    const effectiveCount = outcomes.length / (outcomes.some(isBootstrapOutcome) ? 2 : 1);
    const margin = allowedStandardErrors * Math.sqrt((level * (1 - level)) / effectiveCount);
    const failures = [
      outcomes.length < minVerdictShare * sampleCount && `only ${outcomes.length} of ${sampleCount} verdicts`,
      rejectionRate > upperBound + margin && `rejection rate above ${formatPercent(upperBound)}`,
      !calibrationCase.isInteriorNull &&
        rejectionRate < lowerBound - margin &&
        `rejection rate below ${formatPercent(lowerBound)}`,
      !(power >= minPower) && `power below ${formatPercent(minPower)}`,
    ].filter((failure) => failure !== false);
    return { procedure, calibrationCase, rejectionRate, power, verdictCount: outcomes.length, failures };
  });
}

export function listCalibrationFamilies(): string[] {
  return readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(caseFileSuffix))
    .map((file) => file.slice(0, -caseFileSuffix.length));
}

export async function loadCalibrationFamily(name: string): Promise<CalibrationFamily> {
  return (await import(`./${name}${caseFileSuffix}`)).default;
}

function formatRow({ procedure, calibrationCase, rejectionRate, power, verdictCount, failures }: CalibrationRow) {
  const { design, alternative, nominal, isInteriorNull } = calibrationCase;
  const isTest = 'size' in nominal;
  return [
    procedure,
    design,
    isTest ? `size ${isInteriorNull ? '≤ ' : ''}${100 * nominal.size}%` : `coverage ${100 * nominal.coverage}%`,
    formatPercent(isTest ? rejectionRate : 1 - rejectionRate),
    `${(100 * power).toFixed(0)}%`,
    alternative,
    verdictCount,
    failures.length === 0 ? 'yes' : `**no**: ${failures.join('; ')}`,
  ];
}

/** Returns the family's section of the manual, and sets a failing exit code if any row fails. */
export async function calibrateFamily(family: CalibrationFamily): Promise<string> {
  const rows: CalibrationRow[] = [];
  for (const calibrationCase of family.cases) rows.push(...(await runCalibrationCase(calibrationCase)));
  if (rows.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
  return formatSection(family, rows);
}

function formatSection({ title, description }: CalibrationFamily, rows: readonly CalibrationRow[]): string {
  const header = ['Procedure', 'Design', 'Nominal', 'Measured', 'Power', 'Alternative', 'Samples', 'Holds'];
  const rowsByProcedure = [...Map.groupBy(rows, ({ procedure }) => procedure).values()].flat();
  return `## ${title}\n\n${description}\n\n${formatMarkdownRows(header, rowsByProcedure.map(formatRow))}\n`;
}
