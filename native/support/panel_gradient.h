// The gradient of a panel's log likelihood with respect to its dynamics.
#pragma once

#include "support/panel_filter.h"
#include "support/span_gradient.h"

namespace hindcast {

// Has the shapes of `Dynamics`.
struct DynamicsGradient {
  Block system, first_covariance, level;
};

// The log likelihood is −½ log det plus a quadratic form, which is the maximum over the shocks of the joint log density.
// The first is differentiated in reverse mode, and the second at the smoothed shocks by the envelope theorem.
class PanelGradient {
 public:
  PanelGradient(const WhitenedPanel& panel, const Dynamics& dynamics, Workspace work)
      : work_(work), panel_(panel), filter_(panel, dynamics, StateBasis::full, work_), reduced_(filter_.reduced_), n_(reduced_.width),
        transition_(work_.align().zeros(n_, n_)), impact_(work_.zeros(reduced_.impact.rows, n_)) {}

  void write(const DynamicsGradient& gradient) {
    SpanGradient spans(filter_.spans_, work_);
    for (size_t r = 0; r < panel_.runs.size(); ++r) reverse_collapse(r, spans.get_adjoint(filter_.runs_[r].span), work_);
    add_quadratic_form(spans.first_covariance, gradient.level, work_);
    // The first covariance of the filter is T P T′.
    const size_t carried = reduced_.start.rows;
    const Block weighted = work_.zeros(carried, n_), start_transposed = work_.allocate(n_, carried);
    weighted.add_product(reduced_.start, spans.first_covariance);
    start_transposed.assign_transposed(reduced_.start);
    gradient.first_covariance.assign_product(weighted, start_transposed);
    transition_.columns_from(0, carried).add_product(weighted.transposed(), filter_.dynamics_.first_covariance, 2);
    gradient.system.columns_from(0, carried).assign(transition_.part(0, 0, panel_.states, carried));
    gradient.system.columns_from(carried, filter_.shocks_).assign_transposed(impact_);
  }

 private:
  // In PanelFilter's notation, with N for the loadings on this period's state and Γ = U⁻¹Q′Z:
  //
  //     T̄ = Ā + N′(2 R J̄ − Q F′Ā),    B̄′ = −Γ T̄′ + U⁻¹(2 F′C̄ − F′Ā R′N − (2 F′C̄ F + length · I) Q′N).
  //
  // The shocks' rows of Q and R are U⁻¹ and −Γ, divided by the shocks' scale.
  void reverse_collapse(size_t r, const SpanAdjoint& adjoint, Workspace work) const {
    const auto& run = panel_.runs[r];
    const auto& [basis, basis_transposed, impact, residual, span] = filter_.runs_[r];
    const size_t count = panel_.indicators, k = impact.rows, shocks = filter_.shocks_;
    const Block now = work.align().zeros(count, n_), now_residual = work.zeros(n_, n_), basis_now = work.zeros(k, n_);
    const Block by_transition = work.zeros(k, n_), by_covariance = work.zeros(k, n_), now_transposed = work.allocate(n_, n_);
    const Block transition = work.copy(adjoint.transition), transposed_copy = work.allocate(n_, n_), inner = work.zeros(k, k);
    now.columns_from(0, panel_.width).assign(run.now);
    now_residual.add_product(now.transposed(), residual.rows_from(0, count));
    basis_now.add_product(basis_transposed, now);
    by_transition.add_product(impact, adjoint.transition);
    by_covariance.add_product(impact, adjoint.covariance, 2);
    transition.add_product(now_residual, adjoint.information, 2);
    transition.add_product(basis_now.transposed(), by_transition, -1);
    if (run.start > 0) transition_.add(transition);

    const Block impact_transposed = work.allocate(n_, k);
    impact_transposed.assign_transposed(impact);
    inner.add_product(by_covariance, impact_transposed);
    for (size_t j = 0; j < shocks; ++j) inner(j, j) += run.length;
    now_transposed.assign_transposed(now_residual);
    by_covariance.add_product(by_transition, now_transposed, -1);
    by_covariance.add_product(inner, basis_now, -1);
    transposed_copy.assign_transposed(transition);
    impact_.rows_from(0, shocks).add_product(residual.rows_from(count, shocks), transposed_copy, run.shock_scale);
    impact_.rows_from(0, shocks).add_product(basis.rows_from(count, shocks), by_covariance, run.shock_scale);
  }

  // With ρ(t) the derivative of the smoothed residuals' log density with respect to the state in period t, the smoothed
  // shocks are c(t)² B′ρ(t), and T̄ and B̄ gain ρ(t) times the last state and the shocks.
  void add_quadratic_form(Block first_covariance, Block level, Workspace work) const {
    const size_t periods = panel_.data.rows, count = panel_.indicators;
    const Block means = filter_.smooth(work), scores = work.align().zeros(periods + 1, n_);
    level.clear();
    for (size_t r = panel_.runs.size(); r-- > 0;) {
      Workspace scratch = work;
      const auto& run = panel_.runs[r];
      const Block residuals = scratch.copy(panel_.data.part(run.start, 0, run.length, count));
      const Block loadings = scratch.allocate(panel_.width, count), total = scratch.zeros(1, count);
      for (size_t i = 0; i < count; ++i) total(0, i) = dot(panel_.states, run.on_level.row(i), filter_.dynamics_.level);
      for (size_t t = 0; t < run.length; ++t) residuals.rows_from(t, 1).add(total, -1);
      for (const size_t is_now : {0, 1}) {
        loadings.assign_transposed(is_now ? run.now : run.before);
        residuals.add_product(means.rows_from(run.start + is_now, run.length), loadings, -1);
      }
      total.clear();
      for (size_t t = 0; t < run.length; ++t) total.add(residuals.rows_from(t, 1));
      level.add_product(total, run.on_level);
      scores.part(run.start + 1, 0, run.length, panel_.width).add_product(residuals, run.now);
      scores.part(run.start, 0, run.length, panel_.width).add_product(residuals, run.before);

      const Block transition = scratch.align().copy(reduced_.transition), run_scores = scores.rows_from(run.start + 1, run.length);
      transition.part(panel_.states, 0, run.memory_rows.rows, panel_.width).assign(run.memory_rows);
      if (run.start > 0) {
        for (size_t t = run.start + run.length; t > run.start; --t) scores.rows_from(t - 1, 1).add_product(scores.rows_from(t, 1), transition);
        transition_.add_product(run_scores.transposed(), means.rows_from(run.start, run.length));
      }
      const Block squares = scratch.allocate(n_, n_);
      assign_symmetric_product(squares, run_scores.transposed(), run_scores);
      impact_.add_product(reduced_.impact, squares, run.shock_scale * run.shock_scale);
      if (run.start == 0) first_covariance.add(squares, 0.5);
    }
  }

  Workspace work_;
  const WhitenedPanel& panel_;
  const PanelFilter filter_;
  const ReducedDynamics& reduced_;
  size_t n_;
  Block transition_, impact_;  // T̄ and B̄′, padded
};

}  // namespace hindcast
