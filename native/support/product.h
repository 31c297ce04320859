// Matrix products. Matrices are stored by rows.
#pragma once

#include <algorithm>

#include "support/simd.h"

namespace hindcast {

// The left factor of a product, with a step for each index, so that a transpose costs nothing.
struct Strided {
  const double* data;
  size_t row_step, column_step;
  double operator()(size_t i, size_t j) const { return data[i * row_step + j * column_step]; }
  Strided from(size_t i, size_t j) const { return {data + i * row_step + j * column_step, row_step, column_step}; }
};

namespace detail {

// A strip of C, `Packs` wide, gains scale · A B or, if `Overwrite`, becomes A B. It goes by tiles of four rows, each of
// which stays in registers while the inner index runs.
template <bool Overwrite, size_t Packs>
inline void multiply_strip(size_t rows, size_t inner, double scale, const Strided& left, const double* b, size_t ldb, double* c,
                          size_t ldc) {
  Strided a = left;
  for (size_t i = 0; i < rows; i += 4, a = a.from(4, 0), c += 4 * ldc) {
    Pack sums[4 * Packs];
    HINDCAST_EACH(s, 4 * Packs) sums[s] = Pack::all(0);
    for (size_t k = 0; k < inner; ++k) {
      Pack right[Packs];
      HINDCAST_EACH(p, Packs) right[p] = Pack::load(b + k * ldb + p * Pack::width);
      HINDCAST_EACH(s, 4 * Packs) sums[s].add_product(Pack::all(a(s / Packs, k)), right[s % Packs]);
    }
    HINDCAST_EACH(s, 4 * Packs) {
      double* const to = c + s / Packs * ldc + s % Packs * Pack::width;
      Pack out = Overwrite ? sums[s] : Pack::load(to);
      if (!Overwrite) out.add_product(Pack::all(scale), sums[s]);
      out.store(to);
    }
  }
}

// The whole packs of a multiple of four rows. A tile one pack wide is latency-bound, so four packs are split as 2 + 2.
template <bool Overwrite>
inline void multiply_tiles(size_t rows, size_t columns, size_t inner, double scale, const Strided& a, const double* b, size_t ldb,
                          double* c, size_t ldc) {
  constexpr size_t w = Pack::width;
  size_t packs = columns / w;
  for (; packs >= 3 && packs != 4; packs -= 3, b += 3 * w, c += 3 * w) multiply_strip<Overwrite, 3>(rows, inner, scale, a, b, ldb, c, ldc);
  for (; packs >= 2; packs -= 2, b += 2 * w, c += 2 * w) multiply_strip<Overwrite, 2>(rows, inner, scale, a, b, ldb, c, ldc);
  if (packs == 1) multiply_strip<Overwrite, 1>(rows, inner, scale, a, b, ldb, c, ldc);
}

// One row of C, `Packs` wide.
template <size_t Packs>
inline void add_to_row(size_t inner, double scale, const Strided& a, const double* b, size_t ldb, double* c) {
  Pack sums[Packs];
  HINDCAST_EACH(p, Packs) sums[p] = Pack::all(0);
  for (size_t k = 0; k < inner; ++k) {
    HINDCAST_EACH(p, Packs) sums[p].add_product(Pack::all(a(0, k)), Pack::load(b + k * ldb + p * Pack::width));
  }
  HINDCAST_EACH(p, Packs) {
    Pack out = Pack::load(c + p * Pack::width);
    out.add_product(Pack::all(scale), sums[p]);
    out.store(c + p * Pack::width);
  }
}

// The whole packs of one row, in chunks wide enough to hide the latency of the accumulations.
inline void multiply_row(size_t columns, size_t inner, double scale, const Strided& a, const double* b, size_t ldb, double* c) {
  constexpr size_t w = Pack::width;
  size_t packs = columns / w;
  for (; packs >= 7; packs -= 7, b += 7 * w, c += 7 * w) add_to_row<7>(inner, scale, a, b, ldb, c);
  if (packs == 6) add_to_row<6>(inner, scale, a, b, ldb, c);
  if (packs == 5) add_to_row<5>(inner, scale, a, b, ldb, c);
  if (packs == 4) add_to_row<4>(inner, scale, a, b, ldb, c);
  if (packs == 3) add_to_row<3>(inner, scale, a, b, ldb, c);
  if (packs == 2) add_to_row<2>(inner, scale, a, b, ldb, c);
  if (packs == 1) add_to_row<1>(inner, scale, a, b, ldb, c);
}

// The columns of `Rows` rows that fill no pack.
template <size_t Rows>
inline void add_to_margin(size_t columns, size_t inner, double scale, const Strided& a, const double* b, size_t ldb, double* c,
                          size_t ldc) {
  for (size_t j = columns - columns % Pack::width; j < columns; ++j) {
    double sums[Rows] = {};
    for (size_t k = 0; k < inner; ++k) {
      for (size_t r = 0; r < Rows; ++r) sums[r] += a(r, k) * b[k * ldb + j];
    }
    for (size_t r = 0; r < Rows; ++r) c[r * ldc + j] += scale * sums[r];
  }
}

// The number of rows of A that stay in the cache during a loop over the strips of B.
constexpr size_t band = 24;

}  // namespace detail

// Sizes are rounded up to this, so that products run on whole tiles.
inline size_t round_up_to_tile(size_t n) { return (n + 3) / 4 * 4; }

// C = A B, where `rows` is a multiple of four and `columns` of the width of a pack. For small matrices, clearing C and
// reading it back would take a good part of the time.
inline void write_product(size_t rows, size_t columns, size_t inner, const Strided& a, const double* b, size_t ldb, double* c,
                          size_t ldc) {
  for (size_t i = 0; i < rows; i += detail::band) {
    detail::multiply_tiles<true>(std::min(detail::band, rows - i), columns, inner, 1, a.from(i, 0), b, ldb, c + i * ldc, ldc);
  }
}

// C += scale · A B, where C is rows × columns, and ldb and ldc are the distances between rows of B and of C.
inline void add_product(size_t rows, size_t columns, size_t inner, double scale, const Strided& a, const double* b, size_t ldb,
                        double* c, size_t ldc) {
  constexpr size_t block = 128;  // of the inner index, so that B's rows stay in cache
  for (size_t k = 0; k < inner; k += block) {
    const size_t depth = std::min(block, inner - k);
    const double* panel = b + k * ldb;
    const size_t whole = rows / 4 * 4;
    for (size_t i = 0; i < whole; i += detail::band) {
      const size_t end = std::min(i + detail::band, whole);
      detail::multiply_tiles<false>(end - i, columns, depth, scale, a.from(i, k), panel, ldb, c + i * ldc, ldc);
      for (size_t r = i; columns % Pack::width != 0 && r < end; r += 4) {
        detail::add_to_margin<4>(columns, depth, scale, a.from(r, k), panel, ldb, c + r * ldc, ldc);
      }
    }
    for (size_t i = whole; i < rows; ++i) {
      detail::multiply_row(columns, depth, scale, a.from(i, k), panel, ldb, c + i * ldc);
      detail::add_to_margin<1>(columns, depth, scale, a.from(i, k), panel, ldb, c + i * ldc, ldc);
    }
  }
}

}  // namespace hindcast
