// Passes over the rows of a tall matrix. Four rows go together, so that they share each load of a vector.
#pragma once

#include <array>

#include "support/block.h"
#include "support/prefetch.h"

namespace hindcast {

constexpr size_t group_size = 4;
using GroupValues = std::array<double, group_size>;

// Up to four rows. The first is repeated if there are fewer.
struct RowGroup {
  size_t count = 0;
  std::array<size_t, group_size> indices{};
  std::array<const double*, group_size> rows{};

  // The product of each row and b. Meanwhile the rows of `next` are read into the cache.
  GroupValues multiply(size_t columns, const double* b, const RowGroup& next) const {
    Pack sums[group_size];
    HINDCAST_EACH(k, group_size) sums[k] = Pack::all(0);
    size_t j = 0;
    for (; j + Pack::width <= columns; j += Pack::width) {
      if (j % 8 == 0) HINDCAST_EACH(k, group_size) prefetch(next.rows[k] + j);
      HINDCAST_EACH(k, group_size) sums[k].add_product(Pack::load(rows[k] + j), Pack::load(b + j));
    }
    GroupValues products;
    HINDCAST_EACH(k, group_size) products[k] = sums[k].sum();
    for (; j < columns; ++j) HINDCAST_EACH(k, group_size) products[k] += rows[k][j] * b[j];
    return products;
  }

  // sum += Σₖ weights[k] · (row k)
  void add_combination(size_t columns, const GroupValues& weights, double* sum) const {
    size_t j = 0;
    for (; j + Pack::width <= columns; j += Pack::width) {
      Pack total = Pack::load(sum + j);
      HINDCAST_EACH(k, group_size) total.add_product(Pack::all(weights[k]), Pack::load(rows[k] + j));
      total.store(sum + j);
    }
    for (; j < columns; ++j) HINDCAST_EACH(k, group_size) sum[j] += weights[k] * rows[k][j];
  }
};

// Calls visit(group, products) for the rows of X and their products with b. Rows whose weight is zero are skipped,
// unless `weights` is null.
template <typename Visit>
void visit_row_products(Block x, const double* weights, const double* b, Visit visit) {
  size_t index = 0;
  const auto read_group = [&] {
    RowGroup group;
    for (; index < x.rows && group.count < group_size; ++index) {
      group.indices[group.count] = index;
      group.count += !weights || weights[index] != 0;
    }
    for (size_t k = 0; k < group_size; ++k) group.rows[k] = x.row(group.indices[k < group.count ? k : 0]);
    return group;
  };
  for (RowGroup group = read_group(), next = read_group(); group.count > 0;) {
    const RowGroup after_next = read_group();
    visit(group, group.multiply(x.columns, b, after_next));
    group = next;
    next = after_next;
  }
}

}  // namespace hindcast
