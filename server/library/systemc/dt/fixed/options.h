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

// A specialisation, so that it counts whichever of a program's files defines the macro.
template <class T, bool = true> struct dl_fxval_conversion { static constexpr bool implicit = false; };
#ifdef SC_FXVAL_IMPLICIT_CONV
template <class T> struct dl_fxval_conversion<T, true> { static constexpr bool implicit = true; };
#endif

#ifdef SC_ENABLE_OBSERVERS
constexpr bool __DL_OBSERVERS_ENABLED = true;
#else
constexpr bool __DL_OBSERVERS_ENABLED = false;
#endif

}  // namespace sc_dt
