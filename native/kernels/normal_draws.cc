// Standard normal draws in bulk.
#include "support/call.h"
#include "support/random_stream.h"

namespace hindcast {
namespace {

const Kernel normal_draws("addNormalDraws", [](Call& call) {
  RandomStream random(call.number("seed"));
  const auto values = call.doubles("values", 0);
  random.add_normals(values.size(), values.data());
  return 0.0;
});

}  // namespace
}  // namespace hindcast
