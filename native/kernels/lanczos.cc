// The inner loops of Lanczos's iteration. A complex vector is a row of its real parts and then its imaginary parts.
#include "support/block_arguments.h"
#include "support/tridiagonal.h"

namespace hindcast {
namespace {

// w −= Σ (v*w) v over `Count` orthonormal complex vectors v of `size` elements, which share each load of w.
template <size_t Count>
void subtract_projections(size_t size, const double* vectors, double* w) {
  const size_t whole = size - size % Pack::width;
  Pack sums_re[Count], sums_im[Count];
  HINDCAST_EACH(k, Count) sums_re[k] = sums_im[k] = Pack::all(0);
  for (size_t i = 0; i < whole; i += Pack::width) {
    const Pack w_re = Pack::load(w + i), w_im = Pack::load(w + size + i);
    Pack minus_w_re = Pack::all(0);
    minus_w_re.add_product(Pack::all(-1), w_re);
    HINDCAST_EACH(k, Count) {
      const Pack v_re = Pack::load(vectors + 2 * k * size + i), v_im = Pack::load(vectors + (2 * k + 1) * size + i);
      sums_re[k].add_product(v_re, w_re), sums_im[k].add_product(v_re, w_im);
      sums_re[k].add_product(v_im, w_im), sums_im[k].add_product(v_im, minus_w_re);
    }
  }
  double re[Count], im[Count];
  HINDCAST_EACH(k, Count) {
    const double *v_re = vectors + 2 * k * size, *v_im = v_re + size;
    re[k] = sums_re[k].sum(), im[k] = sums_im[k].sum();
    for (size_t i = whole; i < size; ++i) {
      re[k] += v_re[i] * w[i] + v_im[i] * w[size + i];
      im[k] += v_re[i] * w[size + i] - v_im[i] * w[i];
    }
  }
  for (size_t i = 0; i < whole; i += Pack::width) {
    // The parts of the sum are Σ re·v_re − Σ im·v_im and Σ re·v_im + Σ im·v_re.
    Pack w_re = Pack::load(w + i), w_im = Pack::load(w + size + i), cross_re = Pack::all(0), cross_im = Pack::all(0);
    HINDCAST_EACH(k, Count) {
      const Pack v_re = Pack::load(vectors + 2 * k * size + i), v_im = Pack::load(vectors + (2 * k + 1) * size + i);
      w_re.add_product(Pack::all(-re[k]), v_re), w_im.add_product(Pack::all(-re[k]), v_im);
      cross_re.add_product(Pack::all(im[k]), v_im), cross_im.add_product(Pack::all(im[k]), v_re);
    }
    w_re.add_product(Pack::all(1), cross_re), w_im.add_product(Pack::all(-1), cross_im);
    w_re.store(w + i), w_im.store(w + size + i);
  }
  for (size_t i = whole; i < size; ++i) {
    HINDCAST_EACH(k, Count) {
      const double v_re = vectors[2 * k * size + i], v_im = vectors[(2 * k + 1) * size + i];
      w[i] -= re[k] * v_re - im[k] * v_im;
      w[size + i] -= re[k] * v_im + im[k] * v_re;
    }
  }
}

// Makes row `index` of the basis orthonormal to the earlier rows, and returns the norm that it was divided by.
// Unless `isFull`, only the last two rows are projected out. overlap[0] gets the real part of its product with row `index` − 1.
const Kernel orthonormalise("orthonormaliseLanczosVector", [](Call& call) {
  const size_t size = call.size("size"), index = call.size("index");
  const bool is_full = call.size("isFull") != 0;
  const Block basis = read_block(call, "basis", index + 1, 2 * size), vector = basis.rows_from(index, 1);
  double* overlap = call.doubles("overlap", 1).data();
  // The three-term recurrence removes all but rounding errors, so one pass of Gram–Schmidt usually suffices.
  for (size_t j = index - std::min<size_t>(index, 2); j < index; ++j) {
    *overlap = vector.dot(basis.rows_from(j, 1));
    vector.add(basis.rows_from(j, 1), -*overlap);
  }
  double norm = vector.norm();
  for (int pass = 0; is_full && pass < 3; ++pass) {
    const double previous_norm = norm;
    size_t j = 0;
    for (; j + 4 <= index; j += 4) subtract_projections<4>(size, basis.row(j), vector.data);
    for (; j < index; ++j) subtract_projections<1>(size, basis.row(j), vector.data);
    norm = vector.norm();
    if (norm > previous_norm / 2) break;
  }
  const double scale = norm > 0 ? 1 / norm : 0;
  for (size_t i = 0; i < vector.columns; ++i) vector.data[i] *= scale;
  return norm;
});

// All eigenvalues and the first `count` eigenvectors of a tridiagonal matrix. `elements` holds the diagonal and then
// the off-diagonal, n elements each, and is overwritten.
const Kernel tridiagonal_eigen("tridiagonalEigen", [](Call& call) {
  const size_t n = call.size("n"), count = call.size("count");
  if (n == 0 || count > n) Call::throw_invalid_argument("n", "must be positive and at least count");
  double *elements = call.doubles("elements", 2 * n).data(), *values = call.doubles("values", n).data();
  double* vectors = call.doubles("vectors", n * count).data();
  elements[2 * n - 1] = 0;
  const double largest = max_abs(2 * n, elements), scale = largest > 0 ? largest : 1;
  for (size_t i = 0; i < 2 * n; ++i) {
    if (!std::isfinite(elements[i] /= scale)) Call::throw_invalid_argument("elements", "has one that is not finite");
  }
  solve_tridiagonal_eigen(n, count, elements, elements + n, values, vectors);
  for (size_t i = 0; i < n; ++i) values[i] *= scale;
  return 0.0;
});

}  // namespace
}  // namespace hindcast
