#include "support/product.h"

#include "support/call.h"

namespace hindcast {
namespace {

// C += A B, or A′B if `transposed`.
const Kernel product("addProduct", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns"), inner = call.size("inner");
  const bool transposed = call.size("transposed") != 0;
  const double* a = call.doubles("a", rows * inner).data();
  const double* b = call.doubles("b", inner * columns).data();
  double* c = call.doubles("c", rows * columns).data();
  add_product(rows, columns, inner, 1, transposed ? Strided{a, 1, rows} : Strided{a, inner, 1}, b, columns, c, columns);
  return 0.0;
});

}  // namespace
}  // namespace hindcast
