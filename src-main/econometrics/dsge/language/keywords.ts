/** Dynare's commands and options: which are supported, which are ignored because they change no number, and which are rejected. */
import { createUnsupportedFeatureError, type Option, type SourceLocation, type StatementHandling } from './syntax.ts';

/** A statement or option that had no effect on the model. It is reported to the user. */
export interface IgnoredStatement {
  /** Its description. */
  readonly what: string;
  readonly place: SourceLocation;
}

export const parseKeywordSet = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

const commands =
  parseKeywordSet(`varobs stoch_simul estimation calib_smoother steady check predetermined_variables external_function
  ramsey_model ramsey_policy discretionary_policy evaluate_planner_objective osr osr_params`);

const pathCommands = parseKeywordSet(`periods perfect_foresight_setup perfect_foresight_solver simul rplot occbin_setup
  occbin_solver occbin_graph`);

const unread: readonly { treatment: StatementHandling; commands: ReadonlySet<string>; blocks: ReadonlySet<string> }[] =
  [
    {
      treatment: 'ignored',
      commands: parseKeywordSet(`
      resid model_info model_diagnostics identification forecast shock_decomposition realtime_shock_decomposition
      plot_shock_decomposition initial_condition_decomposition squeeze_shock_decomposition
      occbin_write_regimes write_latex_dynamic_model write_latex_static_model
      write_latex_original_model write_latex_steady_state_model
      save_params_and_steady_state
      extended_path conditional_forecast plot_conditional_forecast histval_file smoother2histval dsample
      set_time dynatype dynasave model_comparison bvar_density bvar_forecast prior_function posterior_function
      varexobs bvar_irf compilation_setup print_bytecode_dynamic_model
      print_bytecode_static_model perfect_foresight_with_expectation_errors_setup
      perfect_foresight_with_expectation_errors_solver`),
      blocks: parseKeywordSet(`shock_groups init2shocks conditional_forecast_paths
      matched_moments matched_irfs matched_irfs_weights perfect_foresight_controlled_paths epilogue generate_irfs`),
    },
    {
      treatment: 'rejected',
      commands: parseKeywordSet(`
      initval_file change_type
      method_of_moments dynare_sensitivity model_remove model_options var_remove var_model trend_component_model
      var_expectation_model pac_model markov_switching sbvar`),
      blocks: parseKeywordSet('ramsey_constraints model_replace svar_identification'),
    },
    {
      treatment: 'rejected-in-estimation',
      commands: parseKeywordSet('unit_root_vars data'),
      blocks: parseKeywordSet(`deterministic_trends filter_initial_state irf_calibration
      moment_calibration filter_tunes`),
    },
  ];

const displayOptions = `noprint print nograph graph nodisplay graph_format tex irf_plot_threshold irf_shocks ar nocorr nomoments
  nofunctions nodecomposition contemporaneous_correlation conditional_variance_decomposition corr moments functions
  dr_display_tol nomodelsummary`;
const algorithmOptions = `solve_algo dr dr_algo dr_cycle_reduction_tol dr_cycle_reduction_maxiter dr_logarithmic_reduction_tol
  dr_logarithmic_reduction_maxiter aim_solver k_order_solver sylvester sylvester_fixed_point_tol lyapunov
  lyapunov_fixed_point_tol lyapunov_doubling_tol lyapunov_complex_threshold qz_zero_threshold`;
/** Of `osr` and `discretionary_policy`, which also take every option of `stoch_simul`. */
const policyAlgorithmOptions = `opt_algo optim maxit tolf silent_optimizer huge_number analytic_derivation
  analytic_derivation_mode discretionary_tol`;
const optimiserOptions = `mode_compute additional_optimizer_steps optim silent_optimizer huge_number mode_check
  mode_check_neighbourhood_size mode_check_symmetric_plots mode_check_number_of_points cova_compute
  use_penalized_objective_for_hessian analytic_derivation analytic_derivation_mode`;
const samplerOptions = `mh_replic mh_nblocks mh_drop mh_jscale mh_init_scale mh_init_scale_factor mh_tune_jscale mh_tune_guess
  mh_conf_sig mh_recover load_mh_file load_results_after_load_mh mh_initialize_from_previous_mcmc
  mh_initialize_from_previous_mcmc_directory mh_initialize_from_previous_mcmc_record
  mh_initialize_from_previous_mcmc_prior mh_posterior_mode_estimation posterior_sampling_method
  posterior_sampler_options mcmc_jumping_covariance sub_draws nodiagnostic geweke_interval taper_steps
  raftery_lewis_diagnostics raftery_lewis_qrs brooks_gelman_plotrows posterior_graph posterior_nograph
  posterior_max_subsample_draws no_posterior_kernel_density`;
const filterOptions = `fast_kalman_filter lik_algo kalman_tol diffuse_kalman_tol riccati_tol no_init_estimation_check_first_obs
  use_univariate_filters_if_singularity_is_detected use_univariate_smoother_if_singularity_is_detected
  keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance skewed_kalman_prune_tol
  skewed_kalman_rank_deficiency_transform skewed_kalman_mvnlogcdf`;
const filterOutput = `smoother frequentist_smoother smoother_redux filtered_vars filter_step_ahead filter_covariance
  updated_covariance filter_decomposition smoothed_state_uncertainty`;
/** Dynare uses these only with `order` above 1, which is rejected. */
const particleFilters = `number_of_particles resampling resampling_threshold resampling_method filter_algorithm
  proposal_approximation distribution_approximation cpf_weights nonlinear_filter_initialization particle_filter_options`;

const perfectForesightOptions = {
  read: parseKeywordSet('periods lmmcp solve_algo linear_approximation endval_steady'),
  harmless: parseKeywordSet(`maxit tolf tolx noprint print stack_solve_algo robust_lin_solve markowitz slowc no_homotopy
    minimal_solving_periods endogenous_terminal_period homotopy_initial_step_size homotopy_min_step_size
    homotopy_step_size_increase_success_count steady_solve_algo steady_maxit steady_tolf steady_tolx steady_markowitz
    first_simulation_period preconditioner iter_tol iter_maxit gmres_restart check_jacobian_singularity`),
};
const occbinOptions = {
  read: parseKeywordSet('simul_periods simul_check_ahead_periods'),
  harmless: parseKeywordSet(`simul_maxit simul_curb_retrench simul_debug simul_periodic_solution
    simul_max_check_ahead_periods simul_reset_check_ahead_periods filter_use_relaxation likelihood_inversion_filter
    likelihood_piecewise_kalman_filter likelihood_max_kalman_iterations smoother_inversion_filter
    smoother_piecewise_kalman_filter smoother_debug ${['likelihood', 'smoother']
      .flatMap((stage) =>
        [
          'periods',
          'maxit',
          'curb_retrench',
          'check_ahead_periods',
          'max_check_ahead_periods',
          'periodic_solution',
        ].map((name) => `${stage}_${name}`),
      )
      .join(' ')}`),
};

const optionsByStatement: Readonly<Record<string, { read?: ReadonlySet<string>; harmless?: ReadonlySet<string> }>> = {
  model: {
    read: parseKeywordSet('linear'),
    harmless:
      parseKeywordSet(`use_dll block bytecode cutoff mfs static_mfs no_static parallel_local_files balanced_growth_test_tol
      differentiate_forward_vars`),
  },
  external_function: { read: parseKeywordSet('name nargs first_deriv_provided second_deriv_provided') },
  initval: { read: parseKeywordSet('all_values_required') },
  endval: { read: parseKeywordSet('all_values_required') },
  histval: { read: parseKeywordSet('all_values_required') },
  shocks: { read: parseKeywordSet('overwrite surprise') },
  mshocks: { read: parseKeywordSet('overwrite') },
  periods: perfectForesightOptions,
  perfect_foresight_setup: perfectForesightOptions,
  perfect_foresight_solver: perfectForesightOptions,
  simul: perfectForesightOptions,
  occbin_setup: occbinOptions,
  occbin_solver: occbinOptions,
  heteroskedastic_shocks: { read: parseKeywordSet('overwrite') },
  estimated_params: { read: parseKeywordSet('overwrite') },
  estimated_params_init: { read: parseKeywordSet('use_calibration') },
  stoch_simul: {
    read: parseKeywordSet(`order irf qz_criterium loglinear hp_filter one_sided_hp_filter bandpass_filter hp_ngrid
      filtered_theoretical_moments_grid periods drop pruning`),
    harmless: parseKeywordSet(
      `${displayOptions} ${algorithmOptions} ${policyAlgorithmOptions} replic simul_replic spectral_density simul simul_seed linear`,
    ),
  },
  evaluate_planner_objective: { harmless: parseKeywordSet('periods drop') },
  steady: {
    read: parseKeywordSet('nocheck homotopy_mode'),
    harmless: parseKeywordSet(`solve_algo maxit tolf tolx markowitz homotopy_steps homotopy_force_continue noprint
      non_zero fsolve_options`),
  },
  check: { harmless: parseKeywordSet('solve_algo qz_zero_threshold maxit tolf tolx markowitz noprint') },
  calib_smoother: {
    read: parseKeywordSet(
      'datafile xls_sheet xls_range first_obs prefilter loglinear kalman_algo diffuse_filter heteroskedastic_filter',
    ),
    harmless: parseKeywordSet(`${filterOutput} parameter_set diffuse_kalman_tol`),
  },
  estimation: {
    read: parseKeywordSet(`first_obs nobs presample prefilter lik_init diffuse_filter kalman_algo order qz_criterium prior_trunc
      loglinear logdata datafile xls_sheet xls_range mode_file heteroskedastic_filter`),
    harmless:
      parseKeywordSet(`${displayOptions} ${algorithmOptions} ${optimiserOptions} ${samplerOptions} ${filterOptions} ${filterOutput} ${particleFilters}
      plot_priors forecast conf_sig bayesian_irf irf moments_varendo consider_all_endogenous consider_only_observed
      consider_all_endogenous_and_auxiliary selected_variables_only dirname constant use_pct`),
  },
};

/** The fields of `options_` that are read. Each acts as the option of the same name, for all later commands. */
const readFields =
  parseKeywordSet(`qz_criterium Harvey_scale_factor first_obs nobs presample prefilter lik_init diffuse_filter
  kalman_algo prior_trunc heteroskedastic_filter hp_filter one_sided_hp_filter hp_ngrid
  filtered_theoretical_moments_grid`);

/** The harmless fields of `options_`, besides those named after a harmless option of `stoch_simul` or `estimation`. */
const ignorableFields =
  parseKeywordSet(`order irf periods drop pruning osr dp ramsey TeX debug verbosity console_mode nointeractive no_graph figures graphics
  graph_save_formats impulse_responses XTick XTickLabel rplottype ME_plot_tol zero_moments_tolerance SpectralDensity
  conditional_forecast forecasts shock_decomp plot_shock_decomp initial_condition_decomp use_shock_groups
  parameter_set initial_date initial_period nk smpl threads parallel parallel_info MaxNumberOfBytes
  MaximumNumberOfMegaBytes solve_tolf solve_tolx dynatol steady simul slowc markowitz jacobian_flag homotopy_mode
  homotopy_steps homotopy_force_continue no_homotopy stack_solve_algo minimal_solving_periods lmmcp ep
  dr_cycle_reduction dr_logarithmic_reduction sylvester_fp lyapunov_fp lyapunov_db lyapunov_srs schur_vec_tol Schur_vec_tol maxit_ kalman
  optim_opt csminwel newrat simplex simpsa cmaes saopt solveopt particleswarm gmhmaxlik gradient_method
  gradient_epsilon gstep hessian analytic_derivation_mode mh_nblck MCMC_jumping_covariance use_mh_covariance_matrix
  mh_autocorrelation_function_size trace_plot_ma convergence marginal_data_density prior_interval prior_mc prior_draws
  sampling_draws number_of_grid_points_for_kde bayesian_th_moments`);

/** Fields that are rejected only in estimation, since they do not affect the solution. */
const estimationFields =
  parseKeywordSet(`logdata datafile dataset mode_file xls_sheet xls_range varobs varobs_id noconstant
  dsge_var dsge_varlag endogenous_prior endogenous_prior_restrictions prior_restrictions particle conditional_likelihood
  use_calibration_initialization initialize_estimated_parameters_with_the_prior_mode`);

/** How an assignment to `options_.field` is treated. A field that is in no list is rejected. */
export function classifyOptionField(field: string): StatementHandling | 'read' {
  if (readFields.has(field)) return 'read';
  const lists = [ignorableFields, optionsByStatement.stoch_simul.harmless, optionsByStatement.estimation.harmless];
  if (lists.some((list) => list?.has(field))) return 'ignored';
  return estimationFields.has(field) ? 'rejected-in-estimation' : 'rejected';
}

/** Whether the command computes a solution, a simulation or an estimate, which later MATLAB code may report. */
export const isSolverCommand = (keyword: string): boolean =>
  /^(stoch_simul|estimation|calib_smoother|simul|perfect_foresight_solver|occbin_solver|(ramsey|discretionary)_policy|osr)$/.test(
    keyword,
  );

/** Whether the command sets up, runs or plots a deterministic or OccBin simulation. */
export const isPathCommand = (keyword: string): boolean => pathCommands.has(keyword);

export const isCommand = (keyword: string): boolean => commands.has(keyword) || isPathCommand(keyword);

/** Undefined unless it is one of Dynare's statements that Hindcast does not read. */
export function classifyUnreadStatement(
  keyword: string,
): { treatment: StatementHandling; isBlock: boolean } | undefined {
  const group = unread.find(({ commands, blocks }) => commands.has(keyword) || blocks.has(keyword));
  return group && { treatment: group.treatment, isBlock: group.blocks.has(keyword) };
}

/**
 * The options of a statement that are ignored.
 * @throws {AnalysisError} For one that is neither read nor known to be harmless.
 */
export function listIgnoredOptions(statement: string, options: readonly Option[]): Option[] {
  const { read, harmless } = optionsByStatement[statement] ?? {};
  const unreadOptions = options.filter(({ name }) => !read?.has(name));
  const unsupportedOption = unreadOptions.find(({ name }) => !harmless?.has(name));
  if (unsupportedOption)
    throw createUnsupportedFeatureError(
      unsupportedOption.location,
      `the option ${unsupportedOption.name} of ${statement}`,
      'Check its spelling, or remove it.',
    );
  return unreadOptions;
}
