// Joining and comparing strings.
#pragma once
#include <strings/basic-string.h>

namespace std {

template <class C> basic_string<C> operator+(basic_string<C> a, const basic_string<C>& b) { return std::move(a += b); }
template <class C> basic_string<C> operator+(basic_string<C> a, const C* b) { return std::move(a += b); }
template <class C> basic_string<C> operator+(basic_string<C> a, C b) { return std::move(a += b); }
template <class C> basic_string<C> operator+(const C* a, const basic_string<C>& b) { return std::move(basic_string<C>(a) += b); }
template <class C> basic_string<C> operator+(C a, const basic_string<C>& b) { return std::move(basic_string<C>(&a, 1) += b); }

#define __DL_COMPARE(op)                                                                                              \
  template <class C> bool operator op(const basic_string<C>& a, const basic_string<C>& b) { return a.compare(b) op 0; } \
  template <class C> bool operator op(const basic_string<C>& a, const C* b) { return a.compare(b) op 0; }              \
  template <class C> bool operator op(const C* a, const basic_string<C>& b) { return 0 op b.compare(a); }
__DL_COMPARE(==)
__DL_COMPARE(!=)
__DL_COMPARE(<)
__DL_COMPARE(>)
__DL_COMPARE(<=)
__DL_COMPARE(>=)
#undef __DL_COMPARE

template <class C> struct hash<basic_string<C>> {
  size_t operator()(const basic_string<C>& text) const { return __dl_hash_bytes(text.data_, text.size_ * sizeof(C)); }
};

inline namespace literals {
inline namespace string_literals {
inline string operator""s(const char* text, size_t count) { return string(text, count); }
}  // namespace string_literals
inline namespace string_view_literals {
constexpr string_view operator""sv(const char* text, size_t count) { return string_view(text, count); }
}  // namespace string_view_literals
}  // namespace literals

}  // namespace std
