// The macros by which a program configures the fixed-point types.
#pragma once
#pragma deltalens live

namespace sc_dt {

#ifdef SC_FXDIV_WL
constexpr int SC_DEFAULT_DIV_WL_ = SC_FXDIV_WL;
#else
constexpr int SC_DEFAULT_DIV_WL_ = 64;
#endif

#ifdef SC_FXMAX_WL
constexpr int SC_DEFAULT_MAX_WL_ = SC_FXMAX_WL;
#else
constexpr int SC_DEFAULT_MAX_WL_ = 1024;
#endif

#ifdef SC_FXVAL_IMPLICIT_CONV
constexpr bool DL_FXVAL_IS_IMPLICIT = true;
#else
constexpr bool DL_FXVAL_IS_IMPLICIT = false;
#endif

#ifdef SC_ENABLE_OBSERVERS
constexpr bool DL_OBSERVERS_ENABLED = true;
#else
constexpr bool DL_OBSERVERS_ENABLED = false;
#endif

}  // namespace sc_dt
