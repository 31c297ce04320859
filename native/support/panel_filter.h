// The filter and simulation smoother for the panel of indicator_panel.h.
#pragma once

#include "support/reduced_dynamics.h"
#include "support/random_stream.h"
#include "support/span_filter.h"

namespace hindcast {

// The likelihood of a panel under one set of dynamics, and draws of the states from the same factorisation.
//
// A period's whitened data, with a zero for each shock beneath, are y = Z s + D e + noise in the last state s and the
// shocks e. Regressing on D integrates e out, and collapses y onto the state (Jungbacker and Koopman 2015): with
// D = Q U for orthonormal Q, F = B U⁻¹ and the residual R = Z − Q Q′Z, the period is a span with
//
//     A = T − F Q′Z,   b = F Q′y,   C = F F′,   J = R′R,   η = R′y.
//
// D′D is never formed, and each projection is made twice, so indicators with next to no error cost no accuracy.
class PanelFilter {
 public:
  PanelFilter(const WhitenedPanel& panel, const Dynamics& dynamics, StateBasis basis, Workspace& work)
      : panel_(panel), dynamics_(dynamics), shocks_(dynamics.shock_count()),
        reduced_(dynamics, panel.width - panel.states, basis, work), spans_(reduced_.size, reduced_.first_covariance, work) {
    for (const auto& run : panel.runs) collapse(run, work);
  }

  double log_likelihood(Workspace work) const {
    const SpanVectors vectors = allocate_vectors(work);
    const double squares = project(vectors, nullptr, work);
    return panel_.log_scale - 0.5 * (log_determinant_ + squares) + spans_.filter(vectors, work);
  }

  // The smoothed mean, after noise is added to the data and to the prior means, is a draw from the states' posterior.
  void draw(Block path, RandomStream& random, Workspace work) const {
    const SpanVectors vectors = allocate_vectors(work);
    const size_t carried = dynamics_.first_covariance.rows;
    const Block root = work.allocate(carried, carried), first = work.zeros(1, carried);
    project(vectors, &random, work);
    compute_semidefinite_root(dynamics_.first_covariance, root, work);
    for (size_t k = 0; k < carried; ++k) add_scaled(carried, random.normal(), root.row(k), first.data);
    vectors.means.rows_from(0, 1).add_product(first, reduced_.start);
    spans_.filter(vectors, work);
    spans_.smooth(vectors, work);
    const Block expansion = work.align().zeros(reduced_.rank, round_up_to_tile(path.columns)), states = work.allocate(path.rows, expansion.columns);
    expansion.columns_from(0, path.columns).assign_transposed(reduced_.expansion);
    assign_tall_product(states, vectors.means.rows_from(1, path.rows), expansion);
    for (size_t t = 0; t < path.rows; ++t) write_sum(path.columns, states.row(t), 1, dynamics_.level, path.row(t));
  }

 private:
  friend class PanelGradient;

  struct Collapsed {
    Block basis, transposed, impact, residual;  // Q, Q′, F′ and R
    Span span;
  };

  // The states' posterior means, with a row for each boundary between periods, taken from `work`.
  Block smooth(Workspace& work) const {
    const SpanVectors vectors = allocate_vectors(work);
    project(vectors, nullptr, work);
    spans_.filter(vectors, work);
    spans_.smooth(vectors, work);
    return vectors.means;
  }

  // All but the last score are left for `project`.
  SpanVectors allocate_vectors(Workspace& work) const {
    const size_t periods = panel_.data.rows;
    const SpanVectors vectors{work.align().zeros(periods + 1, reduced_.width), work.allocate(periods + 1, reduced_.width)};
    vectors.scores.rows_from(periods, 1).clear();
    return vectors;
  }

  // Turns D′ into Q′ and B′ into F′ by Gram–Schmidt. Returns log det D′D.
  double orthonormalise(Block design, Block impact) const {
    double log_determinant = 0;
    for (size_t k = 0; k < shocks_; ++k) {
      for (size_t step = 0; step < 2 * k; ++step) {
        const double weight = -dot(design.columns, design.row(k), design.row(step % k));
        for (const Block& each : {design, impact}) add_scaled(each.columns, weight, each.row(step % k), each.row(k));
      }
      const double square = dot(design.columns, design.row(k), design.row(k)), scale = 1 / std::sqrt(square);
      for (const Block& each : {design, impact}) {
        for (size_t j = 0; j < each.columns; ++j) each(k, j) *= scale;
      }
      log_determinant += std::log(square);
    }
    return log_determinant;
  }

  void collapse(const WhitenedPanel::Run& run, Workspace& work) {
    const size_t n = reduced_.width, count = panel_.indicators, height = panel_.data.columns, k = round_up_to_tile(shocks_);
    const size_t shocked_count = round_up_to_tile(reduced_.shocked_count);
    const Collapsed collapsed{work.allocate(height, k), work.zeros(k, height), work.copy(reduced_.impact.columns_from(0, shocked_count)), work.zeros(height, n),
                              {work.copy(reduced_.transition), work.allocate(n, n), work.zeros(n, n), work.allocate(n, n), reduced_.shocked_count}};
    const auto [basis, transposed, impact, residual, span] = collapsed;
    Workspace scratch = work;
    const Block explained = scratch.allocate(k, n), now = scratch.allocate(count, n), transposed_copy = scratch.allocate(shocked_count, k);
    if (run.start == 0) {
      span.transition.clear();
      for (size_t j = 0; j < reduced_.size; ++j) span.transition(j, j) = 1;
    }
    assign_tall_product(span.transition.rows_from(reduced_.rank, run.memory_rows.rows), run.memory_rows, reduced_.expansion);
    assign_tall_product(now, run.now, reduced_.expansion);
    if (run.start == 0) {
      residual.rows_from(0, count).assign(now);
    } else {
      assign_tall_product(residual.rows_from(0, count), run.before, reduced_.expansion);
      residual.rows_from(0, count).add_product(now, span.transition.rows_from(0, reduced_.size));
    }
    transposed_copy.assign_transposed(impact);
    assign_tall_product(basis.rows_from(0, count), now, transposed_copy);
    transposed.columns_from(0, count).assign_transposed(basis);
    for (size_t j = 0; j < shocks_; ++j) transposed(j, count + j) = 1 / run.shock_scale;
    log_determinant_ += run.length * (orthonormalise(transposed, impact) + 2 * shocks_ * std::log(run.shock_scale));
    basis.assign_transposed(transposed);
    for (int round = 0; round < 2; ++round) {
      explained.assign_product(transposed, residual);
      residual.add_product(basis, explained, -1);
      span.transition.rows_from(0, shocked_count).add_product(impact.transposed(), explained, -1);
    }
    span.transposed.assign_transposed(span.transition);
    assign_symmetric_product(span.covariance.part(0, 0, shocked_count, shocked_count), impact.transposed(), impact);
    assign_symmetric_product(span.information, residual.transposed(), residual);
    runs_.push_back(collapsed);
    spans_.append(span, run.length);
  }

  // Fills each period's b and η from its y, less the part that the state's level explains. Adds noise to y if `random` is
  // given, and otherwise returns the squares of y − Q Q′y. Takes a few periods at a time, which then stay in the cache.
  double project(SpanVectors vectors, RandomStream* random, Workspace work) const {
    constexpr size_t batch = 16;
    const size_t height = panel_.data.columns, filled = panel_.indicators + (random ? shocks_ : 0);
    const Block all_data = work.align().allocate(batch, height), all_shocks = work.allocate(batch, round_up_to_tile(shocks_));
    double* shift = work.zeros(1, height).data;
    double squares = 0;
    for (size_t r = 0; r < runs_.size(); ++r) {
      const auto& run = panel_.runs[r];
      for (size_t i = 0; i < panel_.indicators; ++i) shift[i] = dot(panel_.states, run.on_level.row(i), dynamics_.level);
      for (size_t start = run.start, end = start + run.length; start < end; start += batch) {
        const size_t count = std::min(batch, end - start);
        const Block data = all_data.rows_from(0, count), shocks = all_shocks.rows_from(0, count);
        for (size_t t = 0; t < count; ++t) write_sum(height, panel_.data.row(start + t), -1, shift, data.row(t));
        for (size_t t = 0; random && t < count; ++t) random->add_normals(filled, data.row(t));
        assign_tall_product(shocks, data, runs_[r].basis.rows_from(0, filled));
        assign_tall_product(vectors.means.part(start + 1, 0, count, runs_[r].impact.columns), shocks, runs_[r].impact.rows_from(0, shocks_));
        assign_tall_product(vectors.scores.rows_from(start, count), data, runs_[r].residual.rows_from(0, filled));
        if (random) continue;
        data.add_product(shocks, runs_[r].transposed.rows_from(0, shocks_), -1);
        squares += data.dot(data);
      }
    }
    return squares;
  }

  const WhitenedPanel& panel_;
  const Dynamics dynamics_;
  size_t shocks_;
  const ReducedDynamics reduced_;
  SpanFilter spans_;
  std::vector<Collapsed> runs_;
  double log_determinant_ = 0;
};

}  // namespace hindcast
