// Repeated products with a tall matrix. Short rows fill few packs, so a small, narrow matrix is also stored by columns.
#pragma once

#include <vector>

#include "support/gram.h"

namespace hindcast {

class ColumnCachedDesign {
 public:
  explicit ColumnCachedDesign(Block x) : x(x) {
    if (x.columns > max_columns || x.rows * x.columns > max_elements) return;
    const size_t step = round_up_to_tile(x.rows);
    storage.resize(x.columns * step + 3);
    columns = Workspace(storage).align().allocate(x.columns, step).columns_from(0, x.rows);
    columns.assign_transposed(x);
  }
  ColumnCachedDesign(const ColumnCachedDesign&) = delete;  // `columns` points into `storage`.

  // result = y − X b
  void subtract_fitted(const double* y, const double* b, double* result) const {
    if (storage.empty()) {
      for (size_t i = 0; i < x.rows; ++i) result[i] = y[i] - dot(x.columns, x.row(i), b);
    } else {
      std::copy_n(y, x.rows, result);
      Block{result, 1, x.rows, x.rows}.add_product(Strided{b, x.columns, 1}, columns, -1);
    }
  }

  // sum += X′ weights
  void add_row_combination(const double* weights, double* sum) const {
    if (storage.empty()) {
      for (size_t i = 0; i < x.rows; ++i) add_scaled(x.columns, weights[i], x.row(i), sum);
    } else {
      for (size_t j = 0; j < x.columns; ++j) sum[j] += dot(x.rows, columns.row(j), weights);
    }
  }

  // Writes at least the lower triangle of X′ diag(weights) X. `scratch` has an element for each row.
  void compute_lower_gram(const double* weights, Block gram, double* scratch, Workspace work) const {
    if (storage.empty()) return compute_weighted_gram(x, weights, gram, work);
    for (size_t j = 0; j < x.columns; ++j) {
      const double* column = columns.row(j);
      for (size_t i = 0; i < x.rows; ++i) scratch[i] = weights[i] * column[i];
      for (size_t k = 0; k <= j; ++k) gram(j, k) = dot(x.rows, scratch, columns.row(k));
    }
  }

 private:
  static constexpr size_t max_columns = 15, max_elements = 100'000;  // The copy stays in the L2 cache.
  const Block x;
  std::vector<double> storage;
  Block columns{};
};

}  // namespace hindcast
