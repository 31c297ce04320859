// A hint that memory will soon be read.
#pragma once

#include "support/simd.h"

namespace hindcast {

inline void prefetch([[maybe_unused]] const double* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#elif defined(_M_X64)
  _mm_prefetch(reinterpret_cast<const char*>(address), _MM_HINT_T0);
#endif
}

}  // namespace hindcast
