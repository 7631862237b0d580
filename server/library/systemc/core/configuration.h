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
#define DL_REQUIRE(condition, misuse) ((void)0)
#else
// An assertion of the library's, which says what the user did in place of its own condition.
#define DL_REQUIRE(condition, misuse) ((condition) ? (void)0 : ::sc_core::sc_assertion_failed(misuse, __FILE__, __LINE__))
#define sc_assert(condition) ((condition) ? (void)0 : ::sc_core::sc_assertion_failed(#condition, __FILE__, __LINE__))
#endif

// The version is that of the SystemC which the model would be built with, where one is installed.
#ifdef __DELTALENS_SYSTEMC_MAJOR__
#define SC_VERSION_MAJOR __DELTALENS_SYSTEMC_MAJOR__
#define SC_VERSION_MINOR __DELTALENS_SYSTEMC_MINOR__
#define SC_VERSION_PATCH __DELTALENS_SYSTEMC_PATCH__
#define SYSTEMC_VERSION __DELTALENS_SYSTEMC_DATE__
#else
#define SC_VERSION_MAJOR 3
#define SC_VERSION_MINOR 0
#define SC_VERSION_PATCH 1
#define SYSTEMC_VERSION 20241015
#endif

#if SC_VERSION_MAJOR >= 3
#define IEEE_1666_SYSTEMC 202301L
#else
#define IEEE_1666_SYSTEMC 201101L
#endif

#if SC_VERSION_MAJOR == 2 && SC_VERSION_MINOR == 3 && SC_VERSION_PATCH == 2
#define SYSTEMC_2_3_2
#elif SC_VERSION_MAJOR == 2 && SC_VERSION_MINOR == 3 && SC_VERSION_PATCH == 3
#define SYSTEMC_2_3_3
#elif SC_VERSION_MAJOR == 2 && SC_VERSION_MINOR == 3 && SC_VERSION_PATCH == 4
#define SYSTEMC_2_3_4
#elif SC_VERSION_MAJOR == 3 && SC_VERSION_MINOR == 0 && SC_VERSION_PATCH == 0
#define SYSTEMC_3_0_0
#elif SC_VERSION_MAJOR == 3 && SC_VERSION_MINOR == 0 && SC_VERSION_PATCH == 1
#define SYSTEMC_3_0_1
#elif SC_VERSION_MAJOR == 3 && SC_VERSION_MINOR == 0 && SC_VERSION_PATCH == 2
#define SYSTEMC_3_0_2
#endif

#define SC_STRINGIFY_HELPER_(text) SC_STRINGIFY_TOKENS_(text)
#define SC_STRINGIFY_TOKENS_(text) #text
#define SC_VERSION                                                                     \
  SC_STRINGIFY_HELPER_(SC_VERSION_MAJOR) "." SC_STRINGIFY_HELPER_(SC_VERSION_MINOR) "." \
  SC_STRINGIFY_HELPER_(SC_VERSION_PATCH) "-deltalens"

#ifdef SC_USE_STD_STRING
#include <string>
typedef std::string sc_string;
#endif

namespace sc_core {

enum sc_writer_policy { SC_ONE_WRITER = 0, SC_MANY_WRITERS = 1, SC_UNCHECKED_WRITERS = 3 };

constexpr unsigned sc_version_major = SC_VERSION_MAJOR;
constexpr unsigned sc_version_minor = SC_VERSION_MINOR;
constexpr unsigned sc_version_patch = SC_VERSION_PATCH;

namespace dl {
constexpr const char* version_text = "SystemC " SC_VERSION;
constexpr int release_date = SYSTEMC_VERSION;
constexpr sc_writer_policy default_writer_policy = SC_DEFAULT_WRITER_POLICY;
}

}  // namespace sc_core
