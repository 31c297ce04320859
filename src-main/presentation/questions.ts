/** The analyses arranged by what the user wants to know. */
import type { AnalysisDescription, Group } from '../contract/catalogue.ts';

export interface Question {
  readonly title: string;
  /** An analysis that no question lists comes last under the one that has its group. */
  readonly groups?: readonly Group[];
  /** By id, in order: what else people call it, Dynare's and EViews's commands included, between commas. */
  readonly analyses: Readonly<Record<string, string>>;
}

export const questions: readonly Question[] = [
  {
    title: 'What is happening now?',
    groups: ['nowcasting'],
    analyses: {
      nowcast:
        'nowcasting, backcast, GDPNow, current quarter, dynamic factor model, DFM, bridge equation, MIDAS, mixed-frequency VAR, MF-VAR, ragged edge, news, data releases, monthly GDP, heat map',
    },
  },
  {
    title: 'What will happen next?',
    groups: ['scenarios'],
    analyses: {
      forecast:
        'fan chart, projection, outlook, AR, VAR, BVAR, large Bayesian VAR, hierarchical Minnesota prior, steady-state prior, Villani, stochastic volatility, block exogeneity, small open economy, VARX, autoregression, varest, bvar_forecast, fcastavg',
      scenario:
        'conditional forecast, conditioning, soft conditions, assumptions, what if, market rates, oil price, judgement, judgment, add-factor, addassign, entropic tilting, skew, Waggoner-Zha, BEAR, briefing, policy committee, change on last round, why the forecast moved, track record, hedgehog',
      'dsge-forecast':
        'conditional forecast, conditional_forecast_paths, fan chart, projection, policy path, what if, scenario',
      'dsge-news': 'news decomposition, forecast revision, update, nowcast',
    },
  },
  {
    title: 'Which model forecasts best?',
    groups: ['forecasting'],
    analyses: {
      competition:
        'horse race, pseudo out-of-sample, forecast evaluation, hindcast, backtest, rolling, recursive, real time, RMSE, RMSFE, MSFE, AR, VAR, BVAR, Minnesota prior, random walk, diffusion index, combination, fcasteval, nowcast accuracy, horizon 0, day of the quarter, mixed frequency, SPF',
      'model-confidence-set': 'MCS, best models, many forecasts, regimes',
      'window-selection': 'rolling window length, structural break, instability',
      'predictor-selection': 'variable selection, model selection, AIC, bootstrap aggregation, varsel',
      'selection-risk': 'Monte Carlo, model selection',
    },
  },
  {
    title: 'Is the gap more than luck?',
    groups: ['evaluation'],
    analyses: {
      'diebold-mariano': 'DM, HLN, equal predictive accuracy, compare two forecasts, significance',
      'giacomini-white': 'GW, CPA, conditional predictive ability',
      'clark-west': 'CW, nested models, adjusted MSPE',
      'fluctuation-test': 'instability, time-varying performance',
      'nested-models-test': 'max-t, multiple comparison, encompassing',
      'var-forecast-tests': 'MSE-F, ENC-NEW, encompassing, BVAR, vector autoregression',
      'real-time-accuracy': 'vintages, real-time data',
      'mixed-window-test': 'data snooping, multiple testing, familywise error',
      'window-robust-tests': 'data snooping, split point',
      'gmm-accuracy-test': 'generalised method of moments, non-nested',
      'panel-accuracy-test': 'countries, cross-sectional dependence, clusters',
    },
  },
  {
    title: 'Can a forecast be trusted?',
    analyses: {
      'forecast-efficiency': 'MZ, rationality, unbiasedness, optimality',
      'density-evaluation': 'PIT, CRPS, log score, calibration, coverage, density forecast',
      'quantile-evaluation': 'pinball loss, tick loss, check loss, coverage',
      'out-of-sample-bootstrap': 'block bootstrap, estimation error',
    },
  },
  {
    title: 'What does a shock do?',
    groups: ['structural'],
    analyses: {
      'impulse-response':
        'SVAR, BVAR, IRF, impulse response, Cholesky, generalised, Blanchard-Quah, sign restrictions, zero restrictions, narrative restrictions, proxy SVAR, external instrument, FEVD, variance decomposition, historical decomposition, bvar_irf',
      'local-projection': 'LP, LP-IV, Jorda, IRF, impulse response, instrument, multiplier',
    },
  },
  {
    title: 'How bad could it get?',
    groups: ['risk'],
    analyses: {
      'growth-at-risk': 'GaR, GDP at risk, inflation at risk, vulnerable growth, downside risk, recession',
      garch: 'ARCH, GJR, TARCH, EGARCH, conditional variance, heteroskedasticity, value at risk',
      'tail-fit': 'EVT, extreme value theory, GPD, peaks over threshold, POT, tail index, Hill plot, VaR, ES',
      'extreme-expectiles': 'EVT, Lp-quantile, capital',
      'risk-by-class': 'EVT, GPD, credit losses, insurance claims, zero-inflated',
      covar: 'contagion, spillover, tail dependence, banks, financial stability, SIFI',
      'simultaneous-bands': 'value at risk, ES, confidence band, estimation uncertainty',
      'har-shortfall': 'HAR, realised variance, ES, CVaR',
    },
  },
  {
    title: 'Did the risk model hold?',
    analyses: {
      'risk-backtest':
        'value at risk, VaR, ES, CVaR, Basel traffic light, exceptions, violations, historical simulation, RiskMetrics, EWMA, CAViaR',
      'covar-backtest': 'systemic risk',
      'var-encompassing': 'VaR, quantile combination',
      'shortfall-encompassing': 'ES, CVaR, combination',
    },
  },
  {
    title: 'What drives the worst outcomes?',
    groups: ['quantile'],
    analyses: {
      'quantile-regression': 'qreg, LAD, median regression, least absolute deviations, quantile process, conquer',
      'interquantile-regression': 'ES, CVaR, superquantile, tail mean',
      'additive-shortfall': 'ES, lasso, splines, nonparametric, GAM',
      'complier-effects': 'instrumental variable, IV, LATE, QTE, causal, policy evaluation',
      'varying-coefficient-cox': 'survival, duration, proportional hazards, credit risk',
    },
  },
  {
    title: 'What does my DSGE model say?',
    groups: ['dsge'],
    analyses: {
      'dsge-solve':
        'stoch_simul, steady, check, IRF, impulse response, Blanchard-Kahn, eigenvalues, mod file, second order, third order, pruning, perturbation, decision rules, policy functions, GIRF, stochastic steady state, hp_filter',
      'dsge-optimal-policy':
        'Ramsey, ramsey_model, planner_objective, commitment, discretionary_policy, osr, optimal simple rule, Taylor rule, welfare, loss function',
      'dsge-simulate':
        'perfect_foresight_solver, simul, occbin, zero lower bound, ZLB, ELB, deterministic simulation, transition path, lmmcp, simult_',
      'dsge-responses':
        'IRF, impulse response, bayesian_irf, FEVD, conditional_variance_decomposition, moments, moments_varendo',
      'dsge-history': 'shock_decomposition, historical decomposition, calib_smoother, Kalman smoother, output gap',
    },
  },
  {
    title: 'Does my DSGE model fit the data?',
    analyses: {
      'dsge-estimate':
        'estimation, MCMC, Metropolis-Hastings, SMC, mh_replic, mode_compute, posterior mode, marginal data density, MLE',
      'dsge-likelihood': 'Kalman filter, state space, sspace, varobs, log likelihood',
      'dsge-identification': 'identification, rank, collinearity',
      'data-rich-dsge': 'DSGE-DFM, measurement error, many indicators',
    },
  },
  {
    title: 'How much will the data be revised?',
    groups: ['revisions'],
    analyses: {
      'revision-statistics': 'vintages, real-time data, ALFRED, news or noise, revision triangle',
      'release-dsge': 'vintages, real-time data, backcast, data uncertainty',
    },
  },
  {
    title: 'How are my series related?',
    groups: ['regression'],
    analyses: {
      regression:
        'OLS, ls, least squares, tsls, 2SLS, instrumental variables, HAC, Newey-West, Wald, Chow, Quandt-Andrews, rolling regression, equation',
      'binary-regression': 'probit, logit, binary choice, recession probability, yield curve',
      'granger-causality': 'cause, block exogeneity, Toda-Yamamoto, lead',
      correlogram: 'correl, ACF, PACF, autocorrelation, cross-correlation, Ljung-Box, Q statistic',
      'unit-root-test': 'uroot, ADF, Dickey-Fuller, DF-GLS, Phillips-Perron, KPSS, stationarity, order of integration',
      cointegration: 'coint, Johansen, Engle-Granger, VECM, error correction, long-run relation',
    },
  },
  {
    title: 'What is trend, cycle and season?',
    groups: ['time-series'],
    analyses: {
      'trend-cycle':
        'hpf, bpf, HP filter, Hodrick-Prescott, Hamilton, Baxter-King, Christiano-Fitzgerald, detrend, potential output, Basel credit gap',
      arima: 'ARMA, SARIMA, ARIMAX, auto.arima, autoarma, Box-Jenkins, airline model',
      'seasonal-adjustment': 'seas, STL, X-13, X-12, deseasonalise, residual seasonality, outliers',
      'temporal-disaggregation': 'tdisagg, Chow-Lin, Denton, interpolate, benchmarking, monthly GDP',
    },
  },
  {
    title: 'What is in my data?',
    groups: ['data', 'factors'],
    analyses: {
      'summary-statistics': 'descriptive statistics, stats, describe, standard deviation, missing values',
      'principal-components': 'PCA, pcomp, static factors, loadings, scree plot, FRED-MD',
      gdfm: 'DFM, dynamic principal components, spectral, FHLR',
      'factor-count': 'Bai-Ng, information criteria, ABC',
    },
  },
];

type Entry = Pick<AnalysisDescription, 'id' | 'title' | 'group' | 'help' | 'references'>;

export function findQuestion({ id, group }: Entry): Question | undefined {
  return questions.find(({ analyses }) => id in analyses) ?? questions.find(({ groups }) => groups?.includes(group));
}

export function listQuestionAnalyses<Analysis extends Entry>(question: Question, all: readonly Analysis[]): Analysis[] {
  const listed = Object.keys(question.analyses);
  const getRank = ({ id }: Entry): number => (listed.includes(id) ? listed.indexOf(id) : listed.length);
  return all.filter((analysis) => findQuestion(analysis) === question).sort((a, b) => getRank(a) - getRank(b));
}

/** Words between single spaces, without case, accents or punctuation, and with `-ize` as `-ise`. */
function normalizeText(text: string): string {
  const bare = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${(bare.replace(/iz(?=[aei])/g, 'is').match(/[\p{L}\d]+/gu) ?? []).join(' ')} `;
}

/** The normalised search fields of an analysis. `texts` is in descending order of weight. */
type SearchFields = Readonly<Record<'texts' | 'names' | 'synonyms', readonly string[]>>;

const searchFieldCache = new WeakMap<Entry, SearchFields>();

function buildSearchFields(analysis: Entry): SearchFields {
  const { id, title, help, references } = analysis;
  const question = findQuestion(analysis);
  const synonyms = question?.analyses[id] ?? '';
  return {
    texts: [`${title} ${id}`, synonyms, help, `${references.join(' ')} ${question?.title}`].map(normalizeText),
    names: [title, id].map(normalizeText),
    synonyms: synonyms.split(',').map(normalizeText),
  };
}

/**
 * Zero unless each query word is a prefix of a word in some field. A title match outranks a mention, and an exact match
 * ranks highest.
 */
function computeSearchScore(analysis: Entry, query: string): number {
  const fields = searchFieldCache.get(analysis) ?? buildSearchFields(analysis);
  searchFieldCache.set(analysis, fields);
  const { texts, names, synonyms } = fields;
  const getMatchWeight = (terms: string): number => {
    const index = texts.findIndex((text) => text.includes(terms));
    return index < 0 ? 0 : texts.length - index;
  };
  const terms = query.trim().split(' ');
  const weights = terms.map(
    (word) => getMatchWeight(` ${word}`) || getMatchWeight(` ${word.replace(/(?<=...)s$/, '')} `),
  );
  if (weights.includes(0)) return 0;
  const exactness = names.includes(query) ? 100 : synonyms.includes(query) ? 50 : 2 * getMatchWeight(query);
  // Break ties in favour of an analysis whose title contains the query words.
  const titleBonus = terms.every((word) => names[0].includes(` ${word}`)) ? 0.1 : 0;
  return exactness + titleBonus + weights.reduce((total, weight) => total + weight) / terms.length;
}

/** The analyses that a query finds, the best first. */
export function searchAnalyses<Analysis extends Entry>(all: readonly Analysis[], query: string): Analysis[] {
  return questions
    .flatMap((question) => listQuestionAnalyses(question, all))
    .map((analysis) => ({ analysis, score: computeSearchScore(analysis, normalizeText(query)) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ analysis }) => analysis);
}
