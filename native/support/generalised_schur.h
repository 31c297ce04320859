// The ordered complex generalised Schur (QZ) decomposition: Moler and Stewart (1973), with single shifts.
#pragma once

#include <complex>
#include <limits>

#include "support/block.h"

namespace hindcast {

// Reduces a real pencil (A, B) to upper triangular S = Q*AZ and T = Q*BZ. The roots of det(A − λB) are Sᵢᵢ/Tᵢᵢ.
class GeneralisedSchur {
 public:
  using Complex = std::complex<double>;

  // With `roots`, only the diagonals of S and T are valid afterwards, which takes less than half the time.
  enum class Output { factors, roots };

  GeneralisedSchur(Block a, Block b, Workspace& work, Output output = Output::factors)
      : has_factors_(output == Output::factors), n_(a.rows), window_end_(n_), s_(allocate_matrix(work)), t_(allocate_matrix(work)), z_(allocate_matrix(work)), s_tolerance_(epsilon * a.norm()), t_tolerance_(epsilon * b.norm()) {
    for (size_t i = 0; i < n_; ++i) {
      for (size_t j = 0; j < n_; ++j) s(i, j) = a(i, j), t(i, j) = b(i, j);
      z_[i * n_ + i] = 1;
    }
  }

  Complex& s(size_t i, size_t j) const { return s_[i * n_ + j]; }
  Complex& t(size_t i, size_t j) const { return t_[i * n_ + j]; }
  Complex z(size_t i, size_t j) const { return z_[j * n_ + i]; }

  // Infinite if Tᵢᵢ is negligible beside Sᵢᵢ.
  Complex root(size_t i) const { return std::abs(t(i, i)) > 1e-12 * std::abs(s(i, i)) ? s(i, i) / t(i, i) : Complex(INFINITY, 0); }

  // False if the iteration does not converge.
  bool decompose() {
    reduce_to_hessenberg();
    size_t sweeps = 0;
    for (size_t end = n_; end > 1;) {
      const size_t last = end - 1;
      size_t first = last;
      while (first > 0 && magnitude(s(first, first - 1)) > s_tolerance_) --first;
      if (first > 0) s(first, first - 1) = 0;
      if (!has_factors_) window_start_ = first, window_end_ = end;
      if (first == last) {
        --end, sweeps = 0;
      } else if (!deflate_infinite_root(first, last)) {
        if (++sweeps > 300) return false;
        sweep(first, last, shift(last, sweeps));
      }
    }
    return true;
  }

  // Moves the roots of modulus below `dividing_modulus` to the top, and counts them.
  size_t order(double dividing_modulus) {
    size_t count = 0;
    for (size_t i = 0; i < n_; ++i) {
      if (!(std::abs(s(i, i)) < dividing_modulus * std::abs(t(i, i)))) continue;
      for (size_t k = i; k > count; --k) swap_with_next(k - 1);
      ++count;
    }
    return count;
  }

 private:
  static constexpr double epsilon = std::numeric_limits<double>::epsilon();
  static double magnitude(Complex x) { return std::abs(x.real()) + std::abs(x.imag()); }

  // The plane rotation that takes (keep, remove) to (r, 0).
  struct Rotation {
    double cosine = 1;
    Complex sine = 0;

    Rotation(Complex keep, Complex remove) {
      if (remove == 0.0) return;
      const double size = std::abs(keep), length = std::hypot(size, std::abs(remove));
      cosine = size / length;
      sine = (size == 0 ? 1 : keep / size) * (std::conj(remove) / length);
    }

    // In real arithmetic, since std::complex checks every product for infinities.
    void apply(size_t count, Complex* x, Complex* y, size_t step) const {
      const double c = cosine, p = sine.real(), q = sine.imag();
      for (size_t i = 0; i < count * step; i += step) {
        const double xr = x[i].real(), xi = x[i].imag(), yr = y[i].real(), yi = y[i].imag();
        x[i] = {c * xr + p * yr - q * yi, c * xi + p * yi + q * yr};
        y[i] = {c * yr - p * xr - q * xi, c * yi - p * xi + q * xr};
      }
    }
  };

  Complex* allocate_matrix(Workspace& work) const { return reinterpret_cast<Complex*>(work.zeros(n_, 2 * n_).data); }

  // Rows i and i + 1, from column `from` on.
  void rotate_rows(Rotation rotation, size_t i, size_t from) {
    for (Complex* m : {s_, t_}) rotation.apply(window_end_ - from, m + i * n_ + from, m + (i + 1) * n_ + from, 1);
  }

  // Columns j + 1 and j, in the first `height` rows.
  void rotate_columns(Rotation rotation, size_t j, size_t height) {
    for (Complex* m : {s_, t_}) rotation.apply(height - window_start_, m + window_start_ * n_ + j + 1, m + window_start_ * n_ + j, n_);
    if (has_factors_) rotation.apply(n_, z_ + (j + 1) * n_, z_ + j * n_, 1);
  }

  // Removes element (i, j) of S or T by mixing row i with the one above.
  void remove_by_rows(Complex* m, size_t i, size_t j, size_t from) {
    if (m[i * n_ + j] == 0.0) return;
    rotate_rows({m[(i - 1) * n_ + j], m[i * n_ + j]}, i - 1, from);
    m[i * n_ + j] = 0;
  }

  // Removes element (i, j) of S or T by mixing column j with the next.
  void remove_by_columns(Complex* m, size_t i, size_t j, size_t height) {
    if (m[i * n_ + j] == 0.0) return;
    rotate_columns({m[i * n_ + j + 1], m[i * n_ + j]}, j, height);
    m[i * n_ + j] = 0;
  }

  void reduce_to_hessenberg() {
    for (size_t j = 0; j < n_; ++j) {
      for (size_t i = n_ - 1; i > j; --i) remove_by_rows(t_, i, j, 0);
    }
    for (size_t j = 0; j + 2 < n_; ++j) {
      for (size_t i = n_ - 1; i > j + 1; --i) {
        remove_by_rows(s_, i, j, j);
        remove_by_columns(t_, i, i - 1, n_);
      }
    }
  }

  // Chases a zero on T's diagonal, if there is one, to the bottom of the active block, where it deflates.
  bool deflate_infinite_root(size_t first, size_t last) {
    size_t k = last;
    while (magnitude(t(k, k)) > t_tolerance_) {
      if (k-- == first) return false;
    }
    t(k, k) = 0;
    for (; k < last; ++k) {
      remove_by_rows(t_, k + 1, k + 1, k > first ? k - 1 : k);
      if (k > first) remove_by_columns(s_, k + 1, k - 1, k + 2);
    }
    remove_by_columns(s_, last, last - 1, last + 1);
    return true;
  }

  // Wilkinson's shift: the root of the trailing 2 × 2 pencil nearer its last diagonal element. Every tenth sweep uses an
  // exceptional shift, to break cycles.
  Complex shift(size_t last, size_t sweeps) const {
    const size_t k = last - 1;
    const Complex ratio = t(k, last) / t(last, last), a = s(k, k) / t(k, k), c = s(last, k) / t(k, k);
    const Complex b = s(k, last) / t(last, last) - a * ratio, d = s(last, last) / t(last, last) - c * ratio;
    if (sweeps % 10 == 0) return d + std::polar(std::abs(c), static_cast<double>(sweeps));
    const Complex half = (a - d) / 2.0, root = std::sqrt(half * half + b * c);
    const Complex larger = std::abs(half + root) > std::abs(half - root) ? half + root : half - root;
    return larger == 0.0 ? d : d - b * c / larger;
  }

  void sweep(size_t first, size_t last, Complex shift) {
    rotate_rows({s(first, first) - shift * t(first, first), s(first + 1, first)}, first, first);
    for (size_t k = first; k < last; ++k) {
      remove_by_columns(t_, k + 1, k, std::min(k + 2, last) + 1);
      if (k + 2 <= last) remove_by_rows(s_, k + 2, k, k);
    }
  }

  void swap_with_next(size_t k) {
    const Complex alpha = s(k + 1, k + 1), beta = t(k + 1, k + 1);
    rotate_columns({alpha * t(k, k + 1) - beta * s(k, k + 1), alpha * t(k, k) - beta * s(k, k)}, k, k + 2);
    remove_by_rows(std::abs(alpha) >= std::abs(beta) ? s_ : t_, k + 1, k, k);
    s(k + 1, k) = t(k + 1, k) = 0;
  }

  bool has_factors_;
  size_t n_;
  size_t window_start_ = 0, window_end_;  // The rows and columns that rotations update
  Complex *s_, *t_, *z_;  // Z is stored by columns.
  double s_tolerance_, t_tolerance_;
};

}  // namespace hindcast
