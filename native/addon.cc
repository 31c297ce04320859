// Exports every Kernel to JavaScript, and tells whether this processor can run the AVX2 build.
#include <algorithm>

#include "support/call.h"

#if defined(_MSC_VER) && defined(_M_X64)
#include <intrin.h>
#endif

#if defined(_MSC_VER) && !_HAS_EXCEPTIONS
#error "Kernel error messages require _HAS_EXCEPTIONS=1, which binding.gyp sets."
#endif

namespace hindcast {
namespace {

const Kernel supports_avx2("supportsAvx2", [](Call&) -> double {
#if defined(_MSC_VER) && defined(_M_X64)
  int features[4], extended[4];
  __cpuid(features, 1);
  __cpuidex(extended, 7, 0);
  const bool fma = features[2] & (1 << 12), saves_state = features[2] & (1 << 27), avx2 = extended[1] & (1 << 5);
  return fma && avx2 && saves_state && (_xgetbv(0) & 6) == 6;
#elif defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return 0;
#endif
});

napi_value invoke(napi_env env, napi_callback_info info) {
  constexpr size_t max_arguments = 32;
  napi_value values[max_arguments], result = nullptr;
  size_t count = max_arguments;
  void* data = nullptr;
  napi_get_cb_info(env, info, &count, values, nullptr, &data);
  const Kernel* kernel = static_cast<const Kernel*>(data);
  try {
    Call call(env, values, std::min(count, max_arguments));
    napi_create_double(env, kernel->function(call), &result);
  } catch (const std::exception& error) {
    napi_throw_range_error(env, nullptr, (std::string(kernel->name) + ": " + error.what()).c_str());
  }
  return result;
}

}  // namespace
}  // namespace hindcast

NAPI_MODULE_INIT() {
  for (const hindcast::Kernel* kernel : hindcast::Kernel::all()) {
    napi_value function;
    napi_create_function(env, kernel->name, NAPI_AUTO_LENGTH, hindcast::invoke, const_cast<hindcast::Kernel*>(kernel),
                         &function);
    napi_set_named_property(env, exports, kernel->name, function);
  }
  return exports;
}
