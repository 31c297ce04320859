// Small dense square matrices: symmetric products, inverses and roots.
#pragma once

#include "support/block.h"

namespace hindcast {

// C = A B for any number of rows. `assign_product` is fastest on whole tiles, so those go first.
inline void assign_tall_product(Block c, Strided a, Block b) {
  const size_t whole = c.rows / 4 * 4;
  c.rows_from(0, whole).assign_product(a, b);
  c.rows_from(whole, c.rows - whole).assign_product(a.from(whole, 0), b);
}

// C = A B, where the product is known to be symmetric. Computes the lower half and mirrors it.
inline void assign_symmetric_product(Block c, Strided a, Block b) {
  for (size_t i = 0; i < c.rows; i += 4) {
    const size_t end = std::min(i + 4, c.rows);
    c.part(i, 0, end - i, end).assign_product(a.from(i, 0), b);
  }
  c.mirror();
}

namespace detail {

// A −= x y′ in `Packs` packs of columns from `column`, with that part of y held in registers.
template <size_t Packs>
inline void subtract_outer(Block a, size_t column, const double* x, const double* y) {
  Pack right[Packs];
  HINDCAST_EACH(p, Packs) right[p] = Pack::load(y + column + p * Pack::width);
  for (size_t i = 0; i < a.rows; ++i) {
    const Pack weight = Pack::all(-x[i]);
    double* row = a.row(i) + column;
    HINDCAST_EACH(p, Packs) {
      Pack sum = Pack::load(row + p * Pack::width);
      sum.add_product(weight, right[p]);
      sum.store(row + p * Pack::width);
    }
  }
}

// A −= x y′, for rows of whole packs.
inline void subtract_outer(Block a, const double* x, const double* y) {
  size_t j = 0;
  for (; j + 5 * Pack::width < a.columns; j += 4 * Pack::width) subtract_outer<4>(a, j, x, y);
  const size_t packs = (a.columns - j) / Pack::width;
  if (packs == 5) subtract_outer<5>(a, j, x, y);
  if (packs == 4) subtract_outer<4>(a, j, x, y);
  if (packs == 3) subtract_outer<3>(a, j, x, y);
  if (packs == 2) subtract_outer<2>(a, j, x, y);
  if (packs == 1) subtract_outer<1>(a, j, x, y);
}

}  // namespace detail

// Turns [A B], with A square and rows of whole tiles, into (I + A)⁻¹ [I −B] by Gauss–Jordan steps. Returns
// log |det(I + A)|, or NaN if that is singular.
inline double invert_one_plus(Block a, Workspace work) {
  const size_t n = a.rows, width = a.columns;
  double *pivot_row = work.allocate(1, width).data, *column = work.allocate(1, width).data, *swaps = work.allocate(1, n).data;
  double log_determinant = 0, determinant = 1;
  for (size_t k = 0; k < n; ++k) {
    a(k, k) += 1;
    for (size_t j = n; j < width; ++j) a(k, j) = -a(k, j);
  }
  for (size_t k = 0; k < n; ++k) {
    double largest = 0;
    for (size_t i = 0; i < k; ++i) column[i] = a(i, k);
    for (size_t i = k; i < n; ++i) largest = std::max(largest, std::abs(column[i] = a(i, k)));
    if (!(largest > 0)) return NAN;
    // Threshold pivoting: accept any pivot of at least half the largest. The diagonal usually qualifies, which keeps the
    // search off the critical path.
    size_t best = k;
    while (!(2 * std::abs(column[best]) >= largest)) ++best;
    swaps[k] = static_cast<double>(best);
    determinant *= std::abs(column[best]);
    if (determinant < 1e-100 || determinant > 1e100) log_determinant += std::log(determinant), determinant = 1;
    const double reciprocal = 1 / column[best];
    for (size_t j = 0; j < width; ++j) pivot_row[j] = a(best, j) * reciprocal;
    if (best != k) copy(width, a.row(k), a.row(best)), column[best] = column[k];
    detail::subtract_outer(a, column, pivot_row);
    for (size_t i = 0; i < n; ++i) a(i, k) = -column[i] * reciprocal;
    copy(width, pivot_row, a.row(k));
    a(k, k) = reciprocal;
  }
  for (size_t k = n; k-- > 0;) {
    const size_t other = static_cast<size_t>(swaps[k]);
    for (size_t i = 0; other != k && i < n; ++i) std::swap(a(i, k), a(i, other));
  }
  return log_determinant + std::log(determinant);
}

// Turns [S X], with S = U′U square, into [U U′⁻¹X], and returns log det S. NaN if a variance given those before it is
// not above `min_variance_share` of its own.
inline double factor_rows(Block a, double min_variance_share) {
  double log_determinant = 0;
  for (size_t k = 0; k < a.rows; ++k) {
    const Block row = a.rows_from(k, 1);
    const double own_variance = a(k, k);
    row.add_product(a.columns_from(k, 1).transposed(), a.rows_from(0, k), -1);
    if (!(a(k, k) > min_variance_share * own_variance)) return NAN;
    log_determinant += std::log(a(k, k));
    const double scale = 1 / std::sqrt(a(k, k));
    for (size_t j = 0; j < a.columns; ++j) a(k, j) = j < k ? 0 : a(k, j) * scale;
  }
  return log_determinant;
}

// Fills `root` so that root′ root is `covariance`, which may be singular: Cholesky's method, largest variance first.
inline void compute_semidefinite_root(Block covariance, Block root, Workspace work) {
  const size_t n = covariance.rows;
  const Block rest = work.copy(covariance);
  root.clear();
  for (size_t k = 0; k < n; ++k) {
    size_t best = n;
    for (size_t i = 0; i < n; ++i) {
      if (rest(i, i) > 1e-13 * covariance(i, i) && (best == n || rest(i, i) > rest(best, best))) best = i;
    }
    if (best == n || !(rest(best, best) > 0)) return;
    const Block row = root.rows_from(k, 1);
    row.add(rest.rows_from(best, 1), 1 / std::sqrt(rest(best, best)));
    rest.add_product(row.transposed(), row, -1);
  }
}

}  // namespace hindcast
