/** The tests that the result reports for the main specification. */
import type { Column } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { FTest } from '../../../econometrics/regression/coefficient-inference.ts';
import {
  testArchEffects,
  testHeteroskedasticity,
  testNormality,
  testSerialCorrelation,
} from '../../../econometrics/regression/residual-diagnostics.ts';
import { testStability } from '../../../econometrics/regression/stability.ts';
import { countUpTo } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { formatSample, interceptName } from '../sample.ts';
import type { ReportedTest } from '../tables.ts';
import { fitSpecification, type EstimatedSpecification } from './estimation.ts';
import type { RegressionOptions } from './options.ts';

function listInstrumentTests({
  instrumentDiagnostics,
  endogenous,
  instruments,
}: EstimatedSpecification): ReportedTest[] {
  if (!instrumentDiagnostics) return [];
  const { firstStage, andersonRubin, exogeneity, overidentification } = instrumentDiagnostics;
  return [
    ...endogenous.map(({ name }, j) => ({
      id: `firstStage/${name}`,
      title: `First stage of ${name}`,
      nullHypothesis: 'The instruments are irrelevant',
      test: firstStage[j],
    })),
    {
      id: 'andersonRubin',
      title: 'Anderson–Rubin',
      nullHypothesis: 'The endogenous predictors have no effect',
      test: andersonRubin,
    },
    { id: 'exogeneity', title: 'Durbin–Wu–Hausman', nullHypothesis: 'Least squares is consistent', test: exogeneity },
    ...(instruments.length > endogenous.length
      ? [
          {
            id: 'overidentification',
            title: 'Overidentification',
            nullHypothesis: 'The instruments are valid',
            test: overidentification,
          },
        ]
      : []),
  ];
}

export function listDiagnosticTests(main: EstimatedSpecification, options: RegressionOptions): ReportedTest[] {
  if (main.isExact) return [];
  const { fit, inference, names, sample, instruments } = main;
  const [isDated, isLeastSquares] = [sample.frequency !== 'undated', instruments.length === 0];
  const [lags, slopes] = [options.diagnosticLags, range(Number(options.intercept), names.length - 1)];
  return [
    slopes.length > 0 &&
      !main.hasWeakInstruments && {
        id: 'slopes',
        title: 'All predictors',
        nullHypothesis: 'Every slope is zero',
        test: inference.testExclusion(slopes),
      },
    ...listInstrumentTests(main),
    isDated &&
      isLeastSquares && {
        id: 'serialCorrelation',
        title: `Breusch–Godfrey, ${formatCount(lags, 'lag')}`,
        nullHypothesis: 'No serial correlation',
        test: testSerialCorrelation(fit, lags),
      },
    isDated && {
      id: 'arch',
      title: `ARCH, ${formatCount(lags, 'lag')}`,
      nullHypothesis: 'No volatility clustering',
      test: testArchEffects(fit.residuals, lags),
    },
    isLeastSquares &&
      options.intercept &&
      slopes.length > 0 && {
        id: 'heteroskedasticity',
        title: 'Breusch–Pagan',
        nullHypothesis: 'The predictors do not move the variance',
        test: testHeteroskedasticity(fit),
      },
    {
      id: 'normality',
      title: 'Jarque–Bera',
      nullHypothesis: 'The errors are normal',
      test: testNormality(fit.residuals),
    },
  ].filter((test) => test !== false);
}

/** A Wald test of shifts in the coefficients from `breakRow` on. A term that is zero on either side has no shift. */
function runChowTest(main: EstimatedSpecification, options: RegressionOptions, breakRow: number): FTest | undefined {
  const { rows } = main.sample;
  const shift = (columns: readonly Column[]): Column[] =>
    columns
      .filter(({ values }) =>
        [true, false].every((isAfter) => rows.some((row) => row >= breakRow === isAfter && values[row] !== 0)),
      )
      .map(({ name, values }) => ({
        name: `${name}, shift`,
        values: values.map((value, row) => (row >= breakRow ? value : 0)),
      }));
  const intercept = options.intercept ? [{ name: interceptName, values: main.response.values.map(() => 1) }] : [];
  const shifts = shift([...intercept, ...main.regressors]);
  const extended = {
    ...main,
    regressors: [...main.regressors, ...shifts],
    endogenous: [...main.endogenous, ...shift(main.endogenous)],
    instruments: [...main.instruments, ...shift(main.instruments)],
  };
  const first = main.names.length;
  return catchAnalysisError(() =>
    fitSpecification(extended, options).inference.testExclusion(range(first, first + shifts.length - 1)),
  );
}

export function listBreakTests(
  main: EstimatedSpecification,
  options: RegressionOptions,
  random: Random,
): ReportedTest[] {
  const { frequency, periods, rows } = main.sample;
  const known = options.breakDates.map((date, i) => {
    const period = parsePeriod(date, frequency, `breakDates.${i}`);
    const [index, label] = [countUpTo(periods, period, true), formatPeriod(period, frequency)];
    if (index === 0 || index === rows.length)
      throw createInvalidOptionError(
        `breakDates.${i}`,
        `The break date ${label} is not inside the sample (${formatSample(main.sample)}).`,
        'Choose a date inside it.',
      );
    return {
      id: `chow/${label}`,
      title: 'Chow',
      nullHypothesis: `No break at ${label}`,
      test: runChowTest(main, options, rows[index]),
    };
  });
  if (frequency === 'undated' || main.instruments.length > 0 || main.isExact) return known;
  const isPrewhitened = ['cosine', 'newey-west'].includes(main.estimator.type);
  const found = catchAnalysisError(() => testStability(main.fit, main.y, { isPrewhitened, random }));
  const test = found && {
    statistic: found.statistic,
    pValue: found.pValue,
    period: formatPeriod(periods[found.breakRow], frequency),
  };
  return [
    ...known,
    {
      id: 'supF',
      title: test ? `Sup-F, largest at ${test.period}` : 'Sup-F',
      nullHypothesis: 'No break at any date',
      test,
    },
  ];
}
