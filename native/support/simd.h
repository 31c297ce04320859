// A pack of doubles as wide as this build's vector registers, and the loops that most kernels are made of.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#if defined(HINDCAST_AVX2) || defined(__SSE2__) || defined(_M_X64)
#include <immintrin.h>
#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
#endif

// A loop over an array of packs. Unrolled early, it leaves the array in registers. Otherwise GCC first clears it in
// memory, which can take as long as a small product.
#if defined(__GNUC__)
#define HINDCAST_EACH(index, count) _Pragma("GCC unroll 16") for (size_t index = 0; index < (count); ++index)
#else
#define HINDCAST_EACH(index, count) for (size_t index = 0; index < (count); ++index)
#endif

namespace hindcast {

struct Pack {
#if defined(HINDCAST_AVX2)
  static constexpr size_t width = 4;
  __m256d v;
  static Pack all(double x) { return {_mm256_set1_pd(x)}; }
  static Pack load(const double* p) { return {_mm256_loadu_pd(p)}; }
  void store(double* p) const { _mm256_storeu_pd(p, v); }
  void add_product(Pack a, Pack b) { v = _mm256_fmadd_pd(a.v, b.v, v); }
  void update_max_abs(Pack a) { v = _mm256_max_pd(_mm256_andnot_pd(all(-0.0).v, a.v), v); }
  // Of a square of packs, given the distances between rows.
  static void transpose(const double* from, size_t from_step, double* to, size_t to_step) {
    for (size_t j = 0; j < 4; j += 2) {
      const __m256d even = _mm256_loadu2_m128d(from + 2 * from_step + j, from + j);
      const __m256d odd = _mm256_loadu2_m128d(from + 3 * from_step + j, from + from_step + j);
      Pack{_mm256_unpacklo_pd(even, odd)}.store(to + j * to_step);
      Pack{_mm256_unpackhi_pd(even, odd)}.store(to + (j + 1) * to_step);
    }
  }
#elif defined(__SSE2__) || defined(_M_X64)
  static constexpr size_t width = 2;
  __m128d v;
  static Pack all(double x) { return {_mm_set1_pd(x)}; }
  static Pack load(const double* p) { return {_mm_loadu_pd(p)}; }
  void store(double* p) const { _mm_storeu_pd(p, v); }
  void add_product(Pack a, Pack b) { v = _mm_add_pd(v, _mm_mul_pd(a.v, b.v)); }
  void update_max_abs(Pack a) { v = _mm_max_pd(_mm_andnot_pd(all(-0.0).v, a.v), v); }
  static void transpose(const double* from, size_t from_step, double* to, size_t to_step) {
    const __m128d first = load(from).v, second = load(from + from_step).v;
    Pack{_mm_unpacklo_pd(first, second)}.store(to), Pack{_mm_unpackhi_pd(first, second)}.store(to + to_step);
  }
#elif defined(__aarch64__) || defined(_M_ARM64)
  static constexpr size_t width = 2;
  float64x2_t v;
  static Pack all(double x) { return {vdupq_n_f64(x)}; }
  static Pack load(const double* p) { return {vld1q_f64(p)}; }
  void store(double* p) const { vst1q_f64(p, v); }
  void add_product(Pack a, Pack b) { v = vfmaq_f64(v, a.v, b.v); }
  void update_max_abs(Pack a) { v = vmaxnmq_f64(v, vabsq_f64(a.v)); }
  static void transpose(const double* from, size_t from_step, double* to, size_t to_step) {
    const float64x2_t first = load(from).v, second = load(from + from_step).v;
    Pack{vzip1q_f64(first, second)}.store(to), Pack{vzip2q_f64(first, second)}.store(to + to_step);
  }
#else
#error "Hindcast runs on x64 and arm64."
#endif

  double sum() const {
    double lanes[width];
    store(lanes);
    double total = 0;
    for (const double lane : lanes) total += lane;
    return total;
  }
};

inline double dot(size_t n, const double* x, const double* y) {
  constexpr size_t w = Pack::width;
  Pack even = Pack::all(0), odd = Pack::all(0);
  size_t i = 0;
  for (; i + 2 * w <= n; i += 2 * w) {
    even.add_product(Pack::load(x + i), Pack::load(y + i));
    odd.add_product(Pack::load(x + i + w), Pack::load(y + i + w));
  }
  even.add_product(odd, Pack::all(1));
  double total = even.sum();
  for (; i < n; ++i) total += x[i] * y[i];
  return total;
}

// The largest absolute value, skipping NaN.
inline double max_abs(size_t n, const double* x) {
  Pack sizes = Pack::all(0);
  size_t i = 0;
  for (; i + Pack::width <= n; i += Pack::width) sizes.update_max_abs(Pack::load(x + i));
  double lanes[Pack::width];
  sizes.store(lanes);
  double largest = *std::max_element(lanes, lanes + Pack::width);
  for (; i < n; ++i) largest = std::max(largest, std::abs(x[i]));
  return largest;
}

// For short rows, where a call of memcpy would take longer than the copy.
inline void copy(size_t n, const double* from, double* to) {
  size_t i = 0;
  for (; i + Pack::width <= n; i += Pack::width) Pack::load(from + i).store(to + i);
  HINDCAST_EACH(rest, Pack::width - 1) {
    if (i + rest < n) to[i + rest] = from[i + rest];
  }
}

// z = y + a x, where z may be y.
inline void write_sum(size_t n, const double* y, double a, const double* x, double* z) {
  size_t i = 0;
  for (; i + Pack::width <= n; i += Pack::width) {
    Pack sum = Pack::load(y + i);
    sum.add_product(Pack::all(a), Pack::load(x + i));
    sum.store(z + i);
  }
  for (; i < n; ++i) z[i] = y[i] + a * x[i];
}

// y += a x
inline void add_scaled(size_t n, double a, const double* x, double* y) { write_sum(n, y, a, x, y); }

}  // namespace hindcast
