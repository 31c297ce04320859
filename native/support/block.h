// Views of matrices stored by rows, scratch memory for them, and Gaussian elimination.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "support/product.h"

namespace hindcast {

// A non-owning view of a submatrix.
struct Block {
  double* data;
  size_t rows, columns, step;

  double& operator()(size_t i, size_t j) const { return data[i * step + j]; }
  double* row(size_t i) const { return data + i * step; }
  Block part(size_t i, size_t j, size_t height, size_t width) const { return {row(i) + j, height, width, step}; }
  Block rows_from(size_t i, size_t height) const { return part(i, 0, height, columns); }
  Block columns_from(size_t j, size_t width) const { return part(0, j, rows, width); }
  operator Strided() const { return {data, step, 1}; }
  Strided transposed() const { return {data, 1, step}; }

  void clear() const {
    if (step == columns) return void(std::fill_n(data, rows * columns, 0.0));
    for (size_t i = 0; i < rows; ++i) std::fill_n(row(i), columns, 0.0);
  }
  void assign(Block from) const {
    if (step == columns && from.step == columns) return void(std::copy_n(from.data, rows * columns, data));
    for (size_t i = 0; i < rows; ++i) copy(columns, from.row(i), row(i));
  }
  void assign_transposed(Block from) const {
    constexpr size_t w = Pack::width;
    const size_t height = rows - rows % w, width = columns - columns % w;
    for (size_t i = 0; i < height; i += w) {
      for (size_t j = 0; j < width; j += w) Pack::transpose(from.row(j) + i, from.step, row(i) + j, step);
    }
    for (size_t i = width < columns ? 0 : height; i < rows; ++i) {
      for (size_t j = i < height ? width : 0; j < columns; ++j) (*this)(i, j) = from(j, i);
    }
  }
  // Copies the lower half over the upper.
  void mirror() const {
    constexpr size_t w = Pack::width;
    const size_t whole = rows - rows % w;
    for (size_t i = 0; i < whole; i += w) {
      for (size_t j = 0; j < i; j += w) Pack::transpose(row(i) + j, step, row(j) + i, step);
      for (size_t k = 1; k < w; ++k) {
        for (size_t j = 0; j < k; ++j) (*this)(i + j, i + k) = (*this)(i + k, i + j);
      }
    }
    for (size_t i = whole; i < rows; ++i) {
      for (size_t j = 0; j < i; ++j) (*this)(j, i) = (*this)(i, j);
    }
  }
  void assign_rows(Block from, std::span<const int32_t> chosen) const {
    for (size_t i = 0; i < chosen.size(); ++i) std::copy_n(from.row(chosen[i]), columns, row(i));
  }
  void add(Block other, double scale = 1) const {
    if (step == columns && other.step == columns) return add_scaled(rows * columns, scale, other.data, data);
    for (size_t i = 0; i < rows; ++i) add_scaled(columns, scale, other.row(i), row(i));
  }
  // this += scale · A B
  void add_product(const Strided& a, const Block& b, double scale = 1) const {
    hindcast::add_product(rows, columns, b.rows, scale, a, b.data, b.step, data, step);
  }
  // this = scale · A B
  void assign_product(const Strided& a, const Block& b, double scale = 1) const {
    if (scale == 1 && rows % 4 == 0 && columns % Pack::width == 0) {
      return write_product(rows, columns, b.rows, a, b.data, b.step, data, step);
    }
    clear();
    add_product(a, b, scale);
  }
  void symmetrise() const {
    for (size_t i = 0; i < rows; ++i) {
      for (size_t j = 0; j < i; ++j) (*this)(i, j) = (*this)(j, i) = ((*this)(i, j) + (*this)(j, i)) / 2;
    }
  }
  // The sum of the elements' products.
  double dot(const Block& other) const {
    if (step == columns && other.step == columns) return hindcast::dot(rows * columns, data, other.data);
    Pack sums = Pack::all(0);
    double rest = 0;
    for (size_t i = 0; i < rows; ++i) {
      Pack of_row = Pack::all(0);
      size_t j = 0;
      for (; j + Pack::width <= columns; j += Pack::width) of_row.add_product(Pack::load(row(i) + j), Pack::load(other.row(i) + j));
      for (; j < columns; ++j) rest += (*this)(i, j) * other(i, j);
      sums.add_product(of_row, Pack::all(1));
    }
    return sums.sum() + rest;
  }
  // The Frobenius norm, which is NaN if any element is.
  double norm() const { return std::sqrt(dot(*this)); }
};

// A bump allocator over an array that JavaScript allocated. Pass it by value, so that a callee's allocations are released on
// return.
class Workspace {
 public:
  explicit Workspace(std::span<double> memory) : free_(memory) {}

  // Uninitialised: it must be written in full before it is read.
  Block allocate(size_t rows, size_t columns) {
    if (rows * columns > free_.size()) throw std::invalid_argument("workspace is too short for the dimensions given");
    const Block block{free_.data(), rows, columns, columns};
    free_ = free_.subspan(rows * columns);
    return block;
  }

  Block zeros(size_t rows, size_t columns) {
    const Block block = allocate(rows, columns);
    block.clear();
    return block;
  }

  Workspace split_off(size_t length) { return Workspace({allocate(1, length).data, length}); }

  // Skips up to three elements, so that no pack straddles two cache lines in rows of whole packs taken from here on.
  Workspace& align() {
    allocate(1, (0 - reinterpret_cast<uintptr_t>(free_.data())) % 32 / sizeof(double));
    return *this;
  }

  Block copy(Block from) {
    const Block block = allocate(from.rows, from.columns);
    block.assign(from);
    return block;
  }

 private:
  std::span<double> free_;
};

// Scales each row so that the largest of its first `width` elements is one.
inline void equilibrate(Block a, size_t width) {
  for (size_t i = 0; i < a.rows; ++i) {
    double* row = a.row(i);
    const double largest = max_abs(width, row);
    if (largest == 0 || largest == 1) continue;
    const double scale = 1 / largest;
    for (size_t j = 0; j < a.columns; ++j) row[j] *= scale;
  }
}

// Makes the first `count` columns upper triangular by row operations with partial pivoting, skipping zeros, of
// which a model's equations are mostly made. False if those columns are linearly dependent.
inline bool eliminate(Block a, size_t count, Workspace work) {
  double* sizes = work.zeros(1, count).data;
  for (size_t i = 0; i < a.rows; ++i) {
    for (size_t j = 0; j < count; ++j) sizes[j] = std::max(sizes[j], std::abs(a(i, j)));
  }
  for (size_t k = 0; k < count; ++k) {
    size_t best = k;
    double largest = 0;
    for (size_t i = k; i < a.rows; ++i) {
      if (std::abs(a(i, k)) > largest) largest = std::abs(a(best = i, k));
    }
    if (!(largest > 1e-13 * sizes[k])) return false;
    if (best != k) std::swap_ranges(a.row(k), a.row(k) + a.columns, a.row(best));
    const size_t start = k - k % Pack::width;  // Whole packs: the pivot row is zero to the left of k.
    const double inverse = 1 / a(k, k);
    for (size_t i = k + 1; i < a.rows; ++i) {
      if (a(i, k) == 0) continue;
      add_scaled(a.columns - start, -a(i, k) * inverse, a.row(k) + start, a.row(i) + start);
      a(i, k) = 0;
    }
  }
  return true;
}

// Turns the B of [A B], with A square, into A⁻¹B. False if A is singular.
inline bool solve_augmented(Block a, Workspace work) {
  const size_t n = a.rows, width = a.columns - n;
  if (!eliminate(a, n, work)) return false;
  for (size_t i = n; i-- > 0;) {
    double* solution = a.row(i) + n;
    for (size_t k = i + 1; k < n; ++k) {
      if (a(i, k) != 0) add_scaled(width, -a(i, k), a.row(k) + n, solution);
    }
    const double inverse = 1 / a(i, i);
    for (size_t j = 0; j < width; ++j) solution[j] *= inverse;
  }
  return true;
}

}  // namespace hindcast
