// Symmetric eigenproblems: Householder reflections down to a tridiagonal matrix, then QL.
#include "support/call.h"
#include "support/product.h"
#include "support/tridiagonal.h"

namespace hindcast {
namespace {

// Fills the upper triangle from the lower and divides by the largest element, which it returns.
double mirror_and_scale(size_t n, double* a) {
  double largest = 0;
  for (size_t i = 0; i < n; ++i) {
    for (size_t at = i * n; at <= i * n + i; ++at) {
      if (!std::isfinite(a[at])) Call::throw_invalid_argument("matrix", "has an element that is not finite");
      largest = std::max(largest, std::abs(a[at]));
    }
  }
  if (largest == 0) largest = 1;
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j <= i; ++j) a[j * n + i] = (a[i * n + j] /= largest);
  }
  return largest;
}

// Turns the row x into u, with u u′ = 2 (or u = 0), such that x (I − u′u) is zero but for its last element, which it
// returns.
double make_reflector(size_t n, double* x) {
  const double length = std::sqrt(dot(n, x, x)), last = x[n - 1], shift = last < 0 ? -length : length;
  const bool is_negligible = length < 1e-140;
  const double scale = is_negligible ? 0 : 1 / std::sqrt(length * (length + std::abs(last)));
  x[n - 1] += shift;
  for (size_t i = 0; i < n; ++i) x[i] *= scale;
  return is_negligible ? 0 : -shift;
}

// A ← H A H on the leading block of that size, for H = I − u′u: A −= u′w + w′u, where w = u A − (u A u′ / 2) u.
void reflect_block(size_t size, size_t stride, double* a, const double* u, double* w) {
  std::fill_n(w, size, 0.0);
  add_product(1, size, size, 1, Strided{u, size, 1}, a, stride, w, size);
  add_scaled(size, -dot(size, u, w) / 2, u, w);
  for (size_t i = 0; i < size; ++i) {
    const double u_i = u[i], w_i = w[i];
    double* row = a + i * stride;
    for (size_t j = 0; j < size; ++j) row[j] = row[j] - u_i * w[j] - w_i * u[j];
  }
}

// V ← (I − u′u) V on the first `size` rows of V, which has `count` columns.
void reflect_vectors(size_t size, size_t count, const double* u, double* v, double* w) {
  std::fill_n(w, count, 0.0);
  for (size_t i = 0; i < size; ++i) add_scaled(count, u[i], v + i * count, w);
  for (size_t i = 0; i < size; ++i) add_scaled(count, -u[i], w, v + i * count);
}

// Arguments: n, count, the matrix (overwritten; only its lower triangle is read), values, vectors (n × count).
const Kernel symmetric_eigen("symmetricEigen", [](Call& call) {
  const size_t n = call.size("n"), count = call.size("count");
  if (count > n) Call::throw_invalid_argument("count", "exceeds the order of the matrix");
  double* a = call.doubles("matrix", n * n).data();
  double* values = call.doubles("values", n).data();
  double* vectors = call.doubles("vectors", n * count).data();
  if (n == 0) return 0.0;

  const double scale = mirror_and_scale(n, a);
  std::vector<double> diagonal(n), off_diagonal(n), work(n);
  // The tridiagonal matrix is P S P, where S has no negative element off the diagonal and P is diagonal with these signs.
  std::vector<double> signs(n, 1);
  for (size_t k = n - 1; k > 0; --k) {
    const double element = make_reflector(k, a + k * n);
    off_diagonal[k - 1] = std::abs(element);
    if (element != 0) signs[k - 1] = element < 0 ? -signs[k] : signs[k];
    reflect_block(k, n, a, a + k * n, work.data());
  }
  for (size_t i = 0; i < n; ++i) diagonal[i] = a[i * n + i];

  solve_tridiagonal_eigen(n, count, diagonal.data(), off_diagonal.data(), values, vectors);
  for (size_t i = 0; i < n; ++i) {
    values[i] *= scale;
    for (size_t j = 0; j < count; ++j) vectors[i * count + j] *= signs[i];
  }
  for (size_t k = 1; count > 0 && k < n; ++k) reflect_vectors(k, count, a + k * n, vectors, work.data());
  return 0.0;
});

}  // namespace
}  // namespace hindcast
