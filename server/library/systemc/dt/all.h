// SystemC's data types, in namespace sc_dt. The core's reports and process handles must be declared already.
#pragma once

#include "bit/bit.h"
#include "bit/vector_operators.h"
#include "fixed/ieee.h"
#include "fixed/operators.h"
#include "integer/concatenation.h"
#include "integer/sc_int.h"
#include "integer/wide_operators.h"

namespace sc_dt {

// The bits of any data type as the characters 0, 1, Z and X, most significant first.
template <class T> inline std::string dl_bit_string(const T& x) {
  sc_lv_base bits(x.length());
  if constexpr (dl_is<T, __DL_FIXED>) bits = x.range();
  else bits = x;
  return bits.to_string();
}

}  // namespace sc_dt
