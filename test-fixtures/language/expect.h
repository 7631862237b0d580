// Each program in this folder prints the expectations that fail, and then how many there were in all.
#pragma once
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>

inline int expectations = 0;
inline void expect(bool holds, const char* text, int line) {
  ++expectations;
  if (!holds) std::printf("line %d: %s\n", line, text);
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)
#define SAME(...) expect(std::is_same<__VA_ARGS__>::value, #__VA_ARGS__, __LINE__)

inline std::string journal;
// What was noted since the last call.
inline std::string noted() { return std::exchange(journal, ""); }

inline int finish() { return std::printf("%d expectations\n", expectations) < 0; }
