// What the user's macros decide. No other header of the library depends on them.
#pragma once
#pragma deltalens live

#ifndef SC_DEFAULT_WRITER_POLICY
#ifdef SC_NO_WRITE_CHECK
#define SC_DEFAULT_WRITER_POLICY SC_UNCHECKED_WRITERS
#else
#define SC_DEFAULT_WRITER_POLICY SC_ONE_WRITER
#endif
#endif

#if defined(NDEBUG) && !defined(SC_ENABLE_ASSERTIONS)
#define sc_assert(condition) ((void)0)
#else
#define sc_assert(condition) ((condition) ? (void)0 : ::sc_core::sc_assertion_failed(#condition, __FILE__, __LINE__))
#endif

#ifdef SC_USE_STD_STRING
#include <string>
typedef std::string sc_string;
#endif

namespace sc_core {

enum sc_writer_policy { SC_ONE_WRITER = 0, SC_MANY_WRITERS = 1, SC_UNCHECKED_WRITERS = 3 };

namespace dl {
constexpr sc_writer_policy default_writer_policy = SC_DEFAULT_WRITER_POLICY;
}

}  // namespace sc_core
