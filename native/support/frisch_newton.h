// Quantile regression by the Frisch–Newton interior point method (Portnoy and Koenker 1997), with Mehrotra's corrector.
//
//     maximise y′a   subject to   X′a = (1 − τ) X′w,   a + s = w,   a, s ≥ 0
//
// The coefficients b are the multipliers of the first constraint, and y − X b = v − z with v, z ≥ 0. At the solution
// a z = s v = 0; the sum of those products bounds the distance of the check loss from its minimum.
#pragma once

#include <numeric>

#include "support/column_cache.h"

namespace hindcast {

class FrischNewton {
 public:
  // Needs 10 (rows + 3) + (columns + gram_rows + 2) columns of workspace.
  FrischNewton(Block x, const double* y, const double* w, double tau, double* b, Workspace work)
      : design(x), y(y), w(w), tau(tau), b(b), n(x.rows), p(x.columns), work(work) {
    for (double** array : {&a, &s, &v, &z, &r, &q, &g, &da, &dv, &dz}) *array = this->work.align().zeros(1, n).data;
    for (double** array : {&db, &infeasibility}) *array = this->work.zeros(1, p).data;
    factor = this->work.zeros(p, p);
  }

  // Starts from b and leaves the solution there. Returns the iterations taken, or −1 if they did not suffice.
  int solve(double tolerance, int max_iterations) {
    start();
    for (int iteration = 0; iteration <= max_iterations; ++iteration) {
      const double gap = dot(n, a, z) + dot(n, s, v);
      if (!std::isfinite(gap)) break;
      if (gap <= tolerance * update_residuals() + rounding) return iteration;
      factorise();
      for (size_t i = 0; i < n; ++i) dz[i] = -z[i], dv[i] = -v[i];
      find_direction();
      set_corrector_target(gap);
      find_direction();
      advance();
    }
    return -1;
  }

 private:
  const ColumnCachedDesign design;
  const double *y, *w;
  const double tau;
  double* b;
  const size_t n, p;
  Workspace work;
  Block factor{};
  double *a, *s, *v, *z, *r, *q, *g, *da, *dv, *dz, *db, *infeasibility;
  double rounding = 0, primal_step = 0, dual_step = 0;

  void start() {
    double total = 0, absolute = 0;
    design.subtract_fitted(y, b, r);
    for (size_t i = 0; i < n; ++i) {
      a[i] = (1 - tau) * w[i];
      s[i] = tau * w[i];
      total += w[i];
      absolute += w[i] * std::abs(r[i]);
      rounding += 1e-16 * w[i] * std::abs(y[i]);
    }
    // Each row's products start equally far from zero, whatever its weight.
    for (size_t i = 0; i < n; ++i) {
      const double margin = 0.25 * absolute / total * std::min(1.0, total / (n * w[i]));
      v[i] = std::max(r[i], 0.0) + margin;
      z[i] = std::max(-r[i], 0.0) + margin;
    }
  }

  // Updates the residuals and the infeasibility of the first constraint due to rounding, and returns the check loss.
  double update_residuals() {
    design.subtract_fitted(y, b, r);
    std::fill_n(infeasibility, p, 0.0);
    const double level = tau;
    for (size_t i = 0; i < n; ++i) g[i] = (1 - level) * w[i] - a[i];
    design.add_row_combination(g, infeasibility);
    for (size_t i = 0; i < n; ++i) g[i] = std::max(level * r[i], (level - 1) * r[i]);
    return dot(n, w, g);
  }

  // Cholesky's factor of X′QX. A numerically singular direction gets an infinite pivot, so its step is zero.
  void factorise() {
    for (size_t i = 0; i < n; ++i) q[i] = a[i] * s[i] / (v[i] * a[i] + z[i] * s[i]);
    design.compute_lower_gram(q, factor, g, work);
    for (size_t i = 0; i < p; ++i) {
      for (size_t j = 0; j < i; ++j) factor(i, j) = (factor(i, j) - dot(j, factor.row(i), factor.row(j))) / factor(j, j);
      const double rest = factor(i, i) - dot(i, factor.row(i), factor.row(i));
      factor(i, i) = rest > 1e-15 * factor(i, i) ? std::sqrt(rest) : INFINITY;
    }
  }

  // Newton's direction and the longest steps along it. On entry dz and dv hold what they would be if a did not move.
  void find_direction() {
    for (size_t j = 0; j < p; ++j) db[j] = -infeasibility[j];
    for (size_t i = 0; i < n; ++i) g[i] = r[i] - (v[i] + dv[i]) + (z[i] + dz[i]);
    for (size_t i = 0; i < n; ++i) da[i] = q[i] * g[i];
    design.add_row_combination(da, db);
    for (size_t j = 0; j < p; ++j) db[j] = (db[j] - dot(j, factor.row(j), db)) / factor(j, j);
    for (size_t j = p; j-- > 0;) {
      db[j] /= factor(j, j);
      add_scaled(j, -db[j], factor.row(j), db);
    }
    design.subtract_fitted(g, db, da);
    for (size_t i = 0; i < n; ++i) da[i] *= q[i];
    // Each of these two calls also completes dz or dv, which needs the same quotient.
    primal_step = std::min(find_step_limit([&](size_t i) { return complete_change(da[i] / a[i], z[i], dz[i]); }),
                           find_step_limit([&](size_t i) { return complete_change(-da[i] / s[i], v[i], dv[i]); }));
    dual_step = std::min(find_step_limit([&](size_t i) { return dz[i] / z[i]; }),
                         find_step_limit([&](size_t i) { return dv[i] / v[i]; }));
  }

  // Subtracts from a multiplier's `change` the effect of its variable's `relative_change`, which it returns.
  static double complete_change(double relative_change, double multiplier, double& change) {
    change -= multiplier * relative_change;
    return relative_change;
  }

  // The longest step, at most 1, that keeps positive a variable with these relative changes. Overwrites g.
  template <typename RelativeChange>
  double find_step_limit(RelativeChange compute_relative_change) {
    constexpr double boundary_fraction = 0.9995;
    for (size_t i = 0; i < n; ++i) g[i] = std::min(compute_relative_change(i), 0.0);
    return boundary_fraction / std::max(boundary_fraction, max_abs(n, g));
  }

  // The less the predictor would close the gap, the nearer to the central path the corrector aims.
  void set_corrector_target(double gap) {
    const double primal = primal_step, dual = dual_step;
    for (size_t i = 0; i < n; ++i) {
      g[i] = (a[i] + primal * da[i]) * (z[i] + dual * dz[i]) + (s[i] - primal * da[i]) * (v[i] + dual * dv[i]);
    }
    const double target = std::pow(std::reduce(g, g + n) / gap, 3) * gap / (2 * n);
    for (size_t i = 0; i < n; ++i) dz[i] = (target - da[i] * dz[i]) / a[i] - z[i];
    for (size_t i = 0; i < n; ++i) dv[i] = (target + da[i] * dv[i]) / s[i] - v[i];
  }

  void advance() {
    add_scaled(n, primal_step, da, a);
    add_scaled(n, -primal_step, da, s);
    add_scaled(n, dual_step, dz, z);
    add_scaled(n, dual_step, dv, v);
    add_scaled(p, dual_step, db, b);
  }
};

}  // namespace hindcast
