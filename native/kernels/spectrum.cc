// Products with a panel's spectral density. A complex vector is a row of its real parts and then its imaginary parts.
#include "support/block_arguments.h"

namespace hindcast {
namespace {

// Adds A v to `products` for each of `count` complex vectors v, where A is a leading block of a Hermitian matrix, of the
// order that `sizes` gives for v. v must be zero past that order, and its product is unspecified there.
// Needs 2 × count × dimension of workspace.
const Kernel hermitian_products("addHermitianProducts", [](Call& call) {
  const size_t dimension = call.size("dimension"), count = call.size("count");
  const auto sizes = call.indices("sizes", count, dimension + 1);
  const Block real = read_block(call, "real", dimension, dimension), imaginary = read_block(call, "imaginary", dimension, dimension);
  const bool is_real = call.size("isReal") != 0;
  const Block vectors = read_block(call, "vectors", 2 * count, dimension), products = read_block(call, "products", 2 * count, dimension);
  // The vectors are rows, and (A v)′ = v′ Re A + (−i v)′ Im A.
  const Block rotated = read_block(call, "workspace", 2 * count, dimension);
  for (size_t i = 0; i < 2 * count; i += 2) {
    copy(dimension, vectors.row(i + 1), rotated.row(i));
    for (size_t j = 0; j < dimension; ++j) rotated(i + 1, j) = -vectors(i, j);
  }
  // A strip of the matrix stays in the L1 cache while it multiplies every pair of vectors.
  const auto add_products = [&](Block left, Block matrix) {
    constexpr size_t strip_width = 12;
    for (size_t j = 0; j < dimension; j += strip_width) {
      for (size_t i = 0; i < count; i += 2) {
        const size_t last = std::min(i + 1, count - 1), size = static_cast<size_t>(std::max(sizes[i], sizes[last]));
        if (j >= size) continue;
        const size_t height = 2 * (last + 1 - i), width = std::min({strip_width, round_up_to_tile(size) - j, dimension - j});
        products.part(2 * i, j, height, width).add_product(left.rows_from(2 * i, height), matrix.part(0, j, size, width));
      }
    }
  };
  add_products(vectors, real);
  if (!is_real) add_products(rotated, imaginary);
  return 0.0;
});

// y(t) = Σₖ e^(ikθ) s(t − k), for k from −leadCount to lagCount, by a running sum. s is zero outside its range.
const Kernel frequency_filter("applyFrequencyFilter", [](Call& call) {
  const double frequency = call.number("frequency");
  const size_t lead_count = call.size("leadCount"), width = lead_count + call.size("lagCount") + 1;
  const size_t index = call.size("vectorIndex"), input_length = call.size("inputLength"), output_length = call.size("outputLength");
  const double* input = read_block(call, "input", index + 1, 2 * input_length).row(index);
  double* output = read_block(call, "output", index + 1, 2 * output_length).row(index);
  const double width_angle = static_cast<double>(width) * frequency, shift_angle = -static_cast<double>(lead_count) * frequency;
  const double step_cos = std::cos(frequency), step_sin = std::sin(frequency);
  const double width_cos = std::cos(width_angle), width_sin = std::sin(width_angle);
  const double shift_cos = std::cos(shift_angle), shift_sin = std::sin(shift_angle);
  // re + i·im is the sum over the lags 0 to `width` − 1 at the period u.
  double re = 0, im = 0;
  for (size_t u = 0; u < output_length + lead_count; ++u) {
    double change_re = 0, change_im = 0;
    if (u < input_length) change_re = input[u], change_im = input[input_length + u];
    if (u >= width && u - width < input_length) {
      const double expired_re = input[u - width], expired_im = input[input_length + u - width];
      change_re -= width_cos * expired_re - width_sin * expired_im;
      change_im -= width_sin * expired_re + width_cos * expired_im;
    }
    const double next_re = change_re + step_cos * re - step_sin * im;
    im = change_im + step_sin * re + step_cos * im;
    re = next_re;
    if (u < lead_count) continue;
    output[u - lead_count] = shift_cos * re - shift_sin * im;
    output[output_length + u - lead_count] = shift_sin * re + shift_cos * im;
  }
  return 0.0;
});

}  // namespace
}  // namespace hindcast
