// Draws each indicator's equation given the states: a regression with AR(1) errors (Chib and Greenberg 1994).
#pragma once

#include "support/indicator_panel.h"
#include "support/random_stream.h"
#include "support/square.h"

namespace hindcast {

// See `IndicatorPriors` in numerics/state-space/indicator-panel.ts.
struct IndicatorPriors {
  Block means, sds;
  const double* variance_scales;
  double degrees_of_freedom, persistence_sd;
};

class IndicatorRegressions {
 public:
  IndicatorRegressions(Block path, const IndicatorEquations& equations, const IndicatorPriors& priors, Workspace work)
      : periods_(path.rows), size_(path.columns + 1), equations_(equations), priors_(priors), work_(work),
        regressors_(work_.align().allocate(size_, periods_)), errors_(work_.allocate(1, periods_).data) {
    is_scaled_ = std::any_of(equations.scales, equations.scales + periods_, [](double scale) { return scale != 1; });
    // A row of zeros before the first period and after the last.
    const Block z = work_.align().zeros(periods_ + 2, round_up_to_tile(size_));
    by_period_ = z.rows_from(1, periods_);
    squares_ = work_.allocate(z.columns, z.columns), lag_products_ = work_.allocate(z.columns, z.columns);
    by_period_.columns_from(0, path.columns).assign(path);
    for (size_t t = 0; t < periods_; ++t) by_period_(t, path.columns) = 1;
    regressors_.assign_transposed(by_period_);
    const Block neighbours = Workspace(work_).allocate(periods_, z.columns);
    write_sum(periods_ * z.columns, z.data, 1, z.row(2), neighbours.data);
    assign_symmetric_product(squares_, by_period_.transposed(), by_period_);
    assign_symmetric_product(lag_products_, by_period_.transposed(), neighbours);
  }

  void draw(size_t i, const double* x, RandomStream& random) {
    find_segments(x);
    free_.clear();
    std::copy_n(x, periods_, errors_);
    for (size_t j = 0; j < size_; ++j) {
      if (priors_.sds(i, j) > 0) free_.push_back(j);
      else if (priors_.means(i, j) != 0) add_scaled(periods_, -priors_.means(i, j), regressors_.row(j), errors_);
    }
    if (!free_.empty()) draw_coefficients(i, random, work_);
    if (is_mostly_free()) {
      std::copy_n(x, periods_, errors_);
      Block{errors_, 1, periods_, periods_}.add_product(equations_.coefficients.rows_from(i, 1), regressors_, -1);
    } else {
      for (const size_t j : free_) add_scaled(periods_, -equations_.coefficients(i, j), regressors_.row(j), errors_);
    }
    draw_error_parameters(i, random);
  }

 private:
  // Consecutive observations, which start `distance` periods after the last one. The first has a distance of 0.
  // A scaled period starts a segment, so all other innovations have the same variance.
  struct Segment {
    size_t start, length;
    int distance;
  };

  // If most coefficients are free, one matrix product is faster than a pass for each free regressor.
  bool is_mostly_free() const { return 2 * free_.size() > size_; }

  void find_segments(const double* x) {
    segments_.clear(), missing_.clear();
    if (!is_scaled_ && !std::isnan(dot(periods_, x, x))) return segments_.push_back({0, periods_, 0});
    for (size_t t = 0, last = 0; t < periods_; ++t) {
      if (std::isnan(x[t])) {
        missing_.push_back(t);
        continue;
      }
      if (!segments_.empty() && last + 1 == t && equations_.scales[t] == 1) ++segments_.back().length;
      else segments_.push_back({t, 1, segments_.empty() ? 0 : static_cast<int>(t - last)});
      last = t;
    }
  }

  // Z′Q Z, where Q is the errors' precision for a unit innovation: Σ (z(t) − ψ z(t−1))², from the moments that all
  // indicators share, with the terms of missing periods taken out and those of the segments' starts replaced.
  void fill_moments(Block moments, double psi, Workspace work) const {
    const size_t max_term_count = 1 + missing_.size() + 2 * segments_.size();
    const Block terms = work.align().zeros(max_term_count, moments.columns), scaled = work.allocate(max_term_count, moments.columns);
    size_t count = 0;
    // Of scale · v v′, for v = z(t) − weight · z(before).
    const auto add_term = [&](double scale, size_t t, double weight, size_t before) {
      for (size_t a = 0; a < free_.size(); ++a) terms(count, a) = by_period_(t, free_[a]) - weight * by_period_(before, free_[a]);
      for (size_t a = 0; a < terms.columns; ++a) scaled(count, a) = scale * terms(count, a);
      ++count;
    };
    const auto remove_term = [&](size_t t) { add_term(-1, t, t > 0 ? psi : 0, t > 0 ? t - 1 : 0); };
    add_term(-psi * psi, periods_ - 1, 0, 0);
    for (const size_t t : missing_) remove_term(t);
    for (const auto [t, length, distance] : segments_) {
      const ErrorStep step(psi, distance, equations_.scales, t);
      remove_term(t);
      add_term(1 / step.variance_factor, t, step.weight, t - distance);
    }
    moments.assign_product(scaled.transposed(), terms);
    for (size_t a = 0; a < free_.size(); ++a) {
      const double *squares = squares_.row(free_[a]), *products = lag_products_.row(free_[a]);
      for (size_t b = a; b < free_.size(); ++b) moments(a, b) += (1 + psi * psi) * squares[free_[b]] - psi * products[free_[b]];
    }
  }

  // Q times the errors, with zeros in missing periods.
  void fill_weighted(double* weighted, double psi) const {
    for (const auto [t, length, distance] : segments_) {
      const double* e = errors_ + t;
      write_sum(length - 1, e + 1, -psi, e, weighted + t + 1);
      add_scaled(length - 1, -psi, weighted + t + 1, weighted + t);  // Each innovation is read before it is overwritten.
      const ErrorStep step(psi, distance, equations_.scales, t);
      const double innovation = (errors_[t] - step.weight * errors_[t - distance]) / step.variance_factor;
      weighted[t] += innovation, weighted[t - distance] -= step.weight * innovation;
    }
  }

  // With the posterior precision U′U and the right-hand side r, the draw is U⁻¹(U′⁻¹r + noise).
  void draw_coefficients(size_t i, RandomStream& random, Workspace work) const {
    const size_t k = free_.size();
    const double psi = equations_.persistence[i], variance = equations_.variance[i];
    const Block u = work.align().allocate(round_up_to_tile(k), round_up_to_tile(k)), all = work.zeros(1, by_period_.columns);
    double *solution = work.allocate(1, k).data, *weighted = work.zeros(1, periods_).data, *reciprocal = work.allocate(1, k).data;
    fill_moments(u, psi, work);
    fill_weighted(weighted, psi);
    if (is_mostly_free()) all.add_product({weighted, 0, 1}, by_period_);
    for (size_t a = 0; a < k; ++a) {
      const double sd = priors_.sds(i, free_[a]);
      const double moment = is_mostly_free() ? all(0, free_[a]) : dot(periods_, regressors_.row(free_[a]), weighted);
      solution[a] = moment + variance / (sd * sd) * priors_.means(i, free_[a]);
    }
    for (size_t a = 0; a < k; ++a) {
      const double sd = priors_.sds(i, free_[a]);
      const size_t first = a - a % 4, width = u.columns - first;  // Whole tiles: what lies left of the diagonal is not used.
      const Block row = u.part(a, first, 1, width);
      row.add_product(u.columns_from(a, 1).transposed(), u.part(0, first, a, width), -1);
      const double scale = reciprocal[a] = 1 / std::sqrt(std::max(u(a, a), 0.0) + variance / (sd * sd));
      for (size_t j = 0; j < width; ++j) row(0, j) *= scale;
      add_scaled(k - a - 1, -(solution[a] *= scale), u.row(a) + a + 1, solution + a + 1);
    }
    for (size_t a = 0; a < k; ++a) solution[a] += std::sqrt(variance) * random.normal();
    for (size_t a = k; a-- > 0;) {
      solution[a] = (solution[a] - dot(k - a - 1, u.row(a) + a + 1, solution + a + 1)) * reciprocal[a];
      equations_.coefficients(i, free_[a]) = solution[a];
    }
  }

  // Of the segments' starts alone: their scaled squares, and the sum of the logs of their variance factors.
  std::pair<double, double> compute_start_terms(double psi) const {
    double squares = 0, log_variance_factor = 0;
    for (const auto [t, length, distance] : segments_) {
      const ErrorStep step(psi, distance, equations_.scales, t);
      const double innovation = errors_[t] - step.weight * errors_[t - distance];
      squares += innovation * innovation / step.variance_factor, log_variance_factor += std::log(step.variance_factor);
    }
    return {squares, log_variance_factor};
  }

  // The variance is conjugate. So is the persistence but for the segments' starts, which a Metropolis step allows for.
  void draw_error_parameters(size_t i, RandomStream& random) const {
    double &psi = equations_.persistence[i], &variance = equations_.variance[i];
    double now = 0, cross = 0, before = 0;
    for (const auto [t, length, distance] : segments_) {
      const double* e = errors_ + t;
      now += dot(length - 1, e + 1, e + 1), cross += dot(length - 1, e + 1, e), before += dot(length - 1, e, e);
    }
    const auto [squares, log_variance_factor] = compute_start_terms(psi);
    const double total = priors_.degrees_of_freedom * priors_.variance_scales[i] + now - 2 * psi * cross + psi * psi * before + squares;
    variance = total / (2 * random.gamma((priors_.degrees_of_freedom + periods_ - missing_.size()) / 2));
    const double precision = before / variance + 1 / (priors_.persistence_sd * priors_.persistence_sd);
    const double candidate = cross / variance / precision + random.normal() / std::sqrt(precision);
    if (!(std::abs(candidate) < 1)) return;
    const auto [new_squares, new_log_variance_factor] = compute_start_terms(candidate);
    if (2 * std::log(random.uniform()) < (squares - new_squares) / variance + log_variance_factor - new_log_variance_factor) psi = candidate;
  }

  size_t periods_, size_;
  bool is_scaled_;
  const IndicatorEquations& equations_;
  const IndicatorPriors& priors_;
  Workspace work_;
  Block regressors_;              // A row for each state, then one of ones.
  double* errors_;                // Of the current indicator; NaN where it is missing.
  Block by_period_;               // The regressors z(t), a row for each period.
  Block squares_, lag_products_;  // Σ z(t) z(t)′ and Σ z(t) z(t−1)′ + z(t−1) z(t)′
  std::vector<size_t> free_, missing_;
  std::vector<Segment> segments_;
};

}  // namespace hindcast
