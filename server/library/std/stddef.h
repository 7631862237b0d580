// The basic types of C, and the way for library code to say that it cannot go on.
#pragma once

#define NULL 0L
#define offsetof(type, member) ((unsigned long)&(((type*)0)->member))

typedef unsigned long size_t;
typedef long ptrdiff_t;
typedef long double max_align_t;
typedef decltype(nullptr) nullptr_t;

// Stops the run, naming what cannot be modelled.
[[noreturn]] void __dl_unsupported(const char* what);

namespace std {
typedef unsigned long size_t;
typedef long ptrdiff_t;
typedef long double max_align_t;
typedef decltype(nullptr) nullptr_t;

enum class byte : unsigned char {};
template <class Integer> constexpr Integer to_integer(byte value) { return (Integer)value; }
constexpr byte operator|(byte a, byte b) { return (byte)((unsigned)a | (unsigned)b); }
constexpr byte operator&(byte a, byte b) { return (byte)((unsigned)a & (unsigned)b); }
constexpr byte operator^(byte a, byte b) { return (byte)((unsigned)a ^ (unsigned)b); }
constexpr byte operator~(byte a) { return (byte)(255u - (unsigned)a); }
constexpr byte operator<<(byte a, int count) { return (byte)((unsigned)a << count); }
constexpr byte operator>>(byte a, int count) { return (byte)((unsigned)a >> count); }
constexpr byte& operator|=(byte& a, byte b) { return a = a | b; }
constexpr byte& operator&=(byte& a, byte b) { return a = a & b; }
constexpr byte& operator^=(byte& a, byte b) { return a = a ^ b; }
constexpr byte& operator<<=(byte& a, int count) { return a = a << count; }
constexpr byte& operator>>=(byte& a, int count) { return a = a >> count; }
}  // namespace std
