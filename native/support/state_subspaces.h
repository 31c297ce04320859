// The redundant directions of a state vector, and its unit-root subspace.
#pragma once

#include "support/block.h"
#include "support/generalised_schur.h"

namespace hindcast {

// A basis of a matrix's rows, in reduced echelon form: each row is the sum of the basis's rows, weighted by its own
// elements at the pivots.
class RowBasis {
 public:
  // Gauss–Jordan steps with complete pivoting, until no more than rounding error is left of any row.
  RowBasis(Block a, Workspace& work)
      : rows_(work.align().zeros(a.rows, round_up_to_tile(a.columns))), pivots_(work.allocate(1, a.rows).data), columns_(a.columns) {
    const size_t width = rows_.columns;
    double* sizes = Workspace(work).allocate(1, a.rows).data;
    rows_.columns_from(0, columns_).assign(a);
    equilibrate(rows_, width);
    for (size_t i = 0; i < a.rows; ++i) sizes[i] = max_abs(width, rows_.row(i));
    for (; rank_ < a.rows; ++rank_) {
      const size_t best = std::max_element(sizes + rank_, sizes + a.rows) - sizes;
      const double size = sizes[best];
      if (!(size > 1e-13)) break;
      double* row = rows_.row(rank_);
      if (best != rank_) std::swap_ranges(row, row + width, rows_.row(best)), sizes[best] = sizes[rank_];
      const size_t j = std::find_if(row, row + width, [size](double x) { return std::abs(x) == size; }) - row;
      const double scale = 1 / row[j];
      for (size_t k = 0; k < width; ++k) row[k] *= scale;
      row[j] = 1, pivots_[rank_] = static_cast<double>(j);
      for (size_t i = 0; i < a.rows; ++i) {
        if (i == rank_ || rows_(i, j) == 0) continue;
        add_scaled(width, -rows_(i, j), row, rows_.row(i));
        if (i > rank_) sizes[i] = max_abs(width, rows_.row(i));
      }
    }
  }

  size_t rank() const { return rank_; }
  size_t pivot(size_t k) const { return static_cast<size_t>(pivots_[k]); }
  bool is_pivot(size_t j) const { return std::find(pivots_, pivots_ + rank_, static_cast<double>(j)) != pivots_ + rank_; }
  Block rows() const { return rows_.part(0, 0, rank_, columns_); }

 private:
  Block rows_;
  double* pivots_;
  size_t columns_, rank_ = 0;
};

// A = W Z, where Z holds as many of A's rows as A has rank, each in units of its largest element. Those units keep a row
// that is merely small from being taken for rounding error.
struct IndependentRows {
  RowBasis basis;       // Its pivots are the rows that Z holds.
  Block weights, rows;  // W and Z

  IndependentRows(Block a, Workspace& work)
      : basis(transpose_scaled(a, work), work), weights(work.allocate(a.rows, basis.rank())), rows(work.allocate(basis.rank(), a.columns)) {
    for (size_t k = 0; k < rows.rows; ++k) rows.rows_from(k, 1).assign(a.rows_from(basis.pivot(k), 1));
    equilibrate(rows, a.columns);
    for (size_t i = 0; i < a.rows; ++i) {
      const double unit = max_abs(a.columns, a.row(i));
      for (size_t k = 0; k < rows.rows; ++k) weights(i, k) = unit * basis.rows()(k, i);
    }
  }

 private:
  static Block transpose_scaled(Block a, Workspace& work) {
    const Block transposed_copy = work.allocate(a.columns, a.rows), scaled = Workspace(work).copy(a);
    equilibrate(scaled, a.columns);
    transposed_copy.assign_transposed(scaled);
    return transposed_copy;
  }
};

// Given [s(t); y(t)] = [S H] [s(t−1); e(t)] with m states, the same model in as few states z = M s as two steps leave.
// Only roots of zero are lost. The initial state must lie in the column space of [S H], as the stationary one does.
struct MinimalStateSpace {
  Block model, map;  // [S H] for z, and M

  MinimalStateSpace(Block full, size_t m, Workspace& work) {
    Workspace results = work.split_off(full.rows * full.columns + m * m), scratch = work;
    const size_t p = full.rows - m, shocks = full.columns - m;
    // With s = W u, a state that an identity determines, such as output from its components, is removed.
    const auto [chosen, weights, rows] = IndependentRows(full.rows_from(0, m), scratch);
    const size_t r = rows.rows;
    const Block untied = scratch.zeros(r + p, r + shocks);
    for (const auto& [to, from] : {std::pair(untied.rows_from(0, r), rows), {untied.rows_from(r, p), full.rows_from(m, p)}}) {
      to.columns_from(0, r).add_product(from, weights);
      to.columns_from(r, shocks).assign(from.columns_from(m, shocks));
    }
    // With S = S[:, J] R, only z = R u matters. Lags that act together, as in an ARMA process, then cost one state.
    const RowBasis acting(untied.columns_from(0, r), scratch);
    const size_t n = acting.rank();
    model = results.zeros(n + p, n + shocks), map = results.zeros(n, m);
    const Block kept = scratch.allocate(r + p, n + shocks);
    for (size_t i = 0; i < r + p; ++i) {
      for (size_t k = 0; k < n; ++k) kept(i, k) = untied(i, acting.pivot(k));
    }
    kept.columns_from(n, shocks).assign(untied.columns_from(r, shocks));
    model.rows_from(0, n).add_product(acting.rows(), kept.rows_from(0, r));
    model.rows_from(n, p).assign(kept.rows_from(r, p));
    for (size_t j = 0; j < r; ++j) {
      const double scale = 1 / weights(chosen.pivot(j), j);
      for (size_t k = 0; k < n; ++k) map(k, chosen.pivot(j)) = scale * acting.rows()(k, j);
    }
  }
};

// Writes the orthogonal projector on the invariant subspace of T's roots of modulus above 1 − 10⁻⁶, and counts them;
// −1 if the roots cannot be found. The pencil (I, T) has the reciprocal roots, so ordering it puts these first.
inline int project_on_unit_roots(Block transition, Block projector, Workspace work) {
  const size_t m = transition.rows;
  const Block identity = work.zeros(m, m);
  for (size_t i = 0; i < m; ++i) identity(i, i) = 1;
  GeneralisedSchur schur(identity, transition, work);
  if (!schur.decompose()) return -1;
  const size_t count = schur.order(1 / (1 - 1e-6));
  for (size_t i = 0; i < m; ++i) {
    for (size_t j = 0; j < m; ++j) {
      projector(i, j) = 0;
      for (size_t k = 0; k < count; ++k) projector(i, j) += (schur.z(i, k) * std::conj(schur.z(j, k))).real();
    }
  }
  return static_cast<int>(count);
}

}  // namespace hindcast
