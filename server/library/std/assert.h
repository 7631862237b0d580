// `assert`, whose failure is a finding.
#pragma once

[[noreturn]] void __dl_assert_fail(const char* condition, const char* file, int line);

// This header is read once for all programs, so NDEBUG is looked at where `assert` is used: it expands to itself
// unless it is defined.
#define __DL_ASSERT_NDEBUG(text, ...) ((__VA_ARGS__) ? (void)0 : __dl_assert_fail(text, __FILE__, __LINE__))
#define __DL_ASSERT_1(text, ...) ((void)0)
#define __DL_ASSERT_(text, ...) ((void)0)
#define __DL_ASSERT_PASTE(setting, text, ...) __DL_ASSERT_##setting(text, __VA_ARGS__)
#define __DL_ASSERT(setting, text, ...) __DL_ASSERT_PASTE(setting, text, __VA_ARGS__)
#define assert(...) __DL_ASSERT(NDEBUG, #__VA_ARGS__, __VA_ARGS__)
