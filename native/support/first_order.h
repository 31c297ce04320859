// The stable solution x(t) = G b(t−1) + H e(t) of the linear rational-expectations system
//
//     A₀ x(t) + A₋ b(t−1) + A₊ E f(t+1) + B e(t) = 0,
//
// where b are the elements of x that appear with a lag and f those that appear with a lead. The unknown is the
// expectation rule X in E f(t+1) = X b(t). Doubling is tried first; QZ is used if it cannot verify uniqueness.
#pragma once

#include "support/block.h"
#include "support/generalised_schur.h"

namespace hindcast {

// In the order of `solutionStatuses` in numerics/state-space/rational-expectations.ts.
enum class SolutionStatus { unique, no_stable_solution, indeterminate, rank_failure, singular, not_finite, no_convergence };

struct ExpectationsSystem {
  Block jacobian;  // [A₀ A₋ A₊ B]
  std::span<const int32_t> lagged, led;
  // A root is stable if its modulus is below this.
  double dividing_modulus;

  size_t size() const { return jacobian.rows; }
  size_t pencil_size() const { return lagged.size() + led.size(); }
  size_t shocks() const { return jacobian.columns - size() - pencil_size(); }
};

namespace detail {

// Given E f(t+1) = X b(t) + u, writes x(t) in terms of [b(t−1) u e(t)]: −(A₀ + A₊ X S)⁻¹ [A₋ A₊ B], where b = S x.
inline bool compute_reduced_form(const ExpectationsSystem& system, Block rule, Block reduced, Workspace work) {
  const size_t n = system.size(), nb = system.lagged.size();
  const Block a = work.copy(system.jacobian);
  for (size_t i = 0; i < n; ++i) {
    for (size_t k = 0; k < system.led.size(); ++k) {
      const double weight = a(i, n + nb + k);
      for (size_t j = 0; weight != 0 && j < nb; ++j) a(i, system.lagged[j]) += weight * rule(k, j);
    }
  }
  equilibrate(a, n);
  if (!solve_augmented(a, work)) return false;
  reduced.clear();
  reduced.add(a.columns_from(n, reduced.columns), -1);
  return true;
}

// Whether the spectral radius of scale · A is below one: it is if any power has a norm below one.
inline bool is_stable(Block a, double scale, Workspace work) {
  Block power = work.align().zeros(a.rows, a.rows), next = work.zeros(a.rows, a.rows);
  power.add(a, scale);
  for (int squarings = 0; squarings < 32; ++squarings) {
    const double norm = power.norm();
    if (!(norm >= 1 && norm < 1e100)) return norm < 1;
    next.assign_product(power, power);
    std::swap(power, next);
  }
  return false;
}

// Structure-preserving doubling. Over a span of periods, the last b and the first f are [E Y] and [X F] times the b
// before it and the f after it. Each step joins two spans, and X tends to the correction that `rule` needs.
inline bool double_spans(const ExpectationsSystem& system, Block reduced, Block rule, Workspace work) {
  const size_t nb = system.lagged.size(), nf = system.led.size(), m = nb + nf;
  Block back = work.align().zeros(nb, m), next_back = work.zeros(nb, m);
  const Block front = work.zeros(nf, m), joint = work.zeros(nf, nf + m), middle = work.zeros(nb, m);
  const Block x = front.columns_from(0, nb), f = front.columns_from(nb, nf), inner = joint.columns_from(nf, m);
  const Block old_f = work.zeros(nf, nf);
  back.assign_rows(reduced, system.lagged);
  front.assign_rows(reduced, system.led);
  x.add(rule, -1);
  for (int step = 0; step < 40; ++step) {
    const Block e = back.columns_from(0, nb), y = back.columns_from(nb, nf);
    const double remainder = e.norm() * f.norm();
    if (remainder < 1e-14) return rule.add(x), true;
    if (!(remainder < 1e100)) return false;
    // At the joint, f is (I − XY)⁻¹ [XE F] and b is [E 0] + Y times that.
    joint.clear();
    for (size_t i = 0; i < nf; ++i) joint(i, i) = 1;
    joint.columns_from(0, nf).add_product(x, y, -1);
    inner.columns_from(0, nb).add_product(x, e);
    inner.columns_from(nb, nf).add(f);
    if (!solve_augmented(joint, work)) return false;
    // The next remainder would be about this one's square, so only X needs updating.
    if (remainder < 1e-8) return x.add_product(f, inner.columns_from(0, nb)), rule.add(x), true;
    middle.assign_product(y, inner);
    middle.columns_from(0, nb).add(e);
    next_back.assign_product(e, middle);
    next_back.columns_from(nb, nf).add(y);
    std::swap(back, next_back);
    old_f.assign(f);
    f.clear();
    front.add_product(old_f, inner);
  }
  return false;
}

// The rule must reproduce itself. The system's roots are then those of b's transition and the reciprocals of those of
// f's response to u, so the solution is the only stable one if both matrices are contractions.
inline bool is_unique_solution(const ExpectationsSystem& system, Block reduced, Block rule, Workspace work) {
  const size_t nb = system.lagged.size(), nf = system.led.size();
  const Block transition = work.zeros(nb, nb), front = work.zeros(nf, nb + nf), residual = front.columns_from(0, nb);
  transition.assign_rows(reduced, system.lagged);
  front.assign_rows(reduced, system.led);
  residual.add(rule, -1);
  return residual.norm() <= 1e-11 * rule.norm() + 1e-14 && is_stable(transition, 1 / system.dividing_modulus, work) &&
         is_stable(front.columns_from(nb, nf), system.dividing_modulus, work);
}

// Starts from a rule of zeros or, since A₀ may be singular, from an arbitrary one.
inline bool solve_by_doubling(const ExpectationsSystem& system, Block reduced, Workspace work) {
  const Block rule = work.zeros(system.led.size(), system.lagged.size());
  for (const double size : {0.0, 0.3}) {
    for (size_t i = 0; i < rule.rows * rule.columns; ++i) rule.data[i] = size == 0 ? 0 : size * std::sin(1.0 + i * i);
    if (compute_reduced_form(system, rule, reduced, work) && double_spans(system, reduced, rule, work) &&
        compute_reduced_form(system, rule, reduced, work) && is_unique_solution(system, reduced, rule, work)) {
      return true;
    }
  }
  return false;
}

// Writes the system without its static variables as next · z(t+1) = now · z(t), for z(t) = [b(t−1) f(t)].
inline bool build_pencil(const ExpectationsSystem& system, Block now, Block next, Workspace work) {
  const size_t n = system.size(), nb = system.lagged.size(), m = system.pencil_size();
  const auto find_index = [](std::span<const int32_t> list, size_t j) -> size_t {
    return std::find(list.begin(), list.end(), static_cast<int32_t>(j)) - list.begin();
  };
  const Block a = work.zeros(n, n + 2 * m), dynamic = a.columns_from(n, 2 * m);
  dynamic.columns_from(0, nb).add(system.jacobian.columns_from(n, nb), -1);
  dynamic.columns_from(m + nb, m - nb).assign(system.jacobian.columns_from(n + nb, m - nb));
  size_t static_count = 0, link_count = 0;
  for (size_t j = 0; j < n; ++j) {
    const size_t b = find_index(system.lagged, j), f = nb + find_index(system.led, j);
    const size_t column = b < nb ? n + m + b : f < m ? n + f : static_count++;
    for (size_t i = 0; i < n; ++i) a(i, column) = (b == nb && f < m ? -1 : 1) * system.jacobian(i, j);
    if (b < nb && f < m) next(link_count, b) = now(link_count, f) = 1, ++link_count;
  }
  if (link_count + n - static_count != m) throw std::invalid_argument("lagged or led contains a duplicate variable index");
  equilibrate(a, a.columns);
  if (!eliminate(a, static_count, work)) return false;
  const Block rest = dynamic.rows_from(static_count, n - static_count);
  for (size_t i = 0; i < rest.rows; ++i) {
    if (rest.rows_from(i, 1).norm() < 1e-14) return false;
  }
  equilibrate(rest, rest.columns);
  now.rows_from(link_count, rest.rows).assign(rest.columns_from(0, m));
  next.rows_from(link_count, rest.rows).assign(rest.columns_from(m, m));
  return true;
}

// X = Z₂₁ Z₁₁⁻¹, as a real system of twice the size. Z is unitary, so the pivots have an absolute scale.
inline bool compute_rule_from_schur(const GeneralisedSchur& schur, Block rule, Workspace work) {
  const size_t nb = rule.columns, nf = rule.rows;
  const Block a = work.zeros(2 * nb, 2 * nb + nf);
  for (size_t j = 0; j < nb; ++j) {
    for (size_t i = 0; i < nb; ++i) {
      a(j, i) = a(nb + j, nb + i) = schur.z(i, j).real();
      a(j, nb + i) = -(a(nb + j, i) = schur.z(i, j).imag());
    }
    for (size_t i = 0; i < nf; ++i) {
      a(j, 2 * nb + i) = schur.z(nb + i, j).real();
      a(nb + j, 2 * nb + i) = schur.z(nb + i, j).imag();
    }
  }
  if (!solve_augmented(a, work)) return false;
  for (size_t i = 0; i < 2 * nb; ++i) {
    if (std::abs(a(i, i)) < 1e-10) return false;
  }
  rule.assign_transposed(a.part(0, 2 * nb, nb, nf));
  return true;
}

// Klein (2000), with the counting and rank conditions of Blanchard and Kahn (1980).
inline SolutionStatus solve_by_schur(const ExpectationsSystem& system, Block reduced, double* roots, Workspace work) {
  const size_t nb = system.lagged.size(), m = system.pencil_size();
  const Block now = work.zeros(m, m), next = work.zeros(m, m), rule = work.zeros(m - nb, nb);
  if (!build_pencil(system, now, next, work)) return SolutionStatus::singular;
  GeneralisedSchur schur(now, next, work);
  if (!schur.decompose()) return SolutionStatus::no_convergence;
  for (size_t i = 0; i < m; ++i) {
    if (std::abs(schur.s(i, i)) < 1e-11 && std::abs(schur.t(i, i)) < 1e-11) return SolutionStatus::singular;
    if (roots) roots[2 * i] = schur.root(i).real(), roots[2 * i + 1] = schur.root(i).imag();
  }
  const size_t stable = schur.order(system.dividing_modulus);
  if (stable != nb) return stable < nb ? SolutionStatus::no_stable_solution : SolutionStatus::indeterminate;
  const bool solved = compute_rule_from_schur(schur, rule, work) && compute_reduced_form(system, rule, reduced, work);
  return solved ? SolutionStatus::unique : SolutionStatus::rank_failure;
}

inline bool compute_pencil_roots(Block a, Block b, double* roots, Workspace work) {
  GeneralisedSchur schur(a, b, work, GeneralisedSchur::Output::roots);
  if (!schur.decompose()) return false;
  for (size_t i = 0; i < a.rows; ++i) roots[2 * i] = schur.root(i).real(), roots[2 * i + 1] = schur.root(i).imag();
  return true;
}

// The roots of a system with a unique solution, from the two matrices of `is_unique_solution`.
inline bool compute_roots_from_solution(const ExpectationsSystem& system, Block reduced, double* roots, Workspace work) {
  const size_t nb = system.lagged.size(), nf = system.led.size(), size = std::max(nb, nf);
  const Block transition = work.zeros(nb, nb), response = work.zeros(nf, nf), identity = work.zeros(size, size);
  transition.assign_rows(reduced, system.lagged);
  response.assign_rows(reduced.columns_from(nb, nf), system.led);
  for (size_t i = 0; i < size; ++i) identity(i, i) = 1;
  return compute_pencil_roots(transition, identity.part(0, 0, nb, nb), roots, work) &&
         compute_pencil_roots(identity.part(0, 0, nf, nf), response, roots + 2 * nb, work);
}

// Below this many roots QZ on the whole pencil is quick, and it keeps zero and infinite roots exact more often.
constexpr size_t min_split_pencil_size = 150;

}  // namespace detail

// Fills `policy` with [G H]. Asking for `roots` (real and imaginary parts, in pairs) of a small system goes straight to QZ.
inline SolutionStatus solve_first_order(const ExpectationsSystem& system, Block policy, double* roots, Workspace work) {
  if (!std::isfinite(system.jacobian.norm())) return SolutionStatus::not_finite;
  const size_t nb = system.lagged.size(), m = system.pencil_size(), shocks = system.shocks();
  const Block reduced = work.zeros(system.size(), m + shocks);
  const bool is_solved = (!roots || m >= detail::min_split_pencil_size) && detail::solve_by_doubling(system, reduced, work) &&
                         (!roots || detail::compute_roots_from_solution(system, reduced, roots, work));
  if (!is_solved) {
    const SolutionStatus status = detail::solve_by_schur(system, reduced, roots, work);
    if (status != SolutionStatus::unique) return status;
  }
  policy.columns_from(0, nb).assign(reduced.columns_from(0, nb));
  policy.columns_from(nb, shocks).assign(reduced.columns_from(m, shocks));
  return SolutionStatus::unique;
}

}  // namespace hindcast
