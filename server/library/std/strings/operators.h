// Joining and comparing strings.
#pragma once
#include <strings/basic-string.h>

namespace std {

template <class C, class T, class A> basic_string<C, T, A> operator+(basic_string<C, T, A> a, const basic_string<C, T, A>& b) { return std::move(a += b); }
template <class C, class T, class A> basic_string<C, T, A> operator+(basic_string<C, T, A> a, const C* b) { return std::move(a += b); }
template <class C, class T, class A> basic_string<C, T, A> operator+(basic_string<C, T, A> a, C b) { return std::move(a += b); }
template <class C, class T, class A> basic_string<C, T, A> operator+(const C* a, const basic_string<C, T, A>& b) { return std::move(basic_string<C, T, A>(a) += b); }
template <class C, class T, class A> basic_string<C, T, A> operator+(C a, const basic_string<C, T, A>& b) { return std::move(basic_string<C, T, A>(&a, 1) += b); }

#define __DL_COMPARE(op)                                                                                              \
  template <class C, class T, class A> bool operator op(const basic_string<C, T, A>& a, const basic_string<C, T, A>& b) { return a.compare(b) op 0; } \
  template <class C, class T, class A> bool operator op(const basic_string<C, T, A>& a, const C* b) { return a.compare(b) op 0; }              \
  template <class C, class T, class A> bool operator op(const C* a, const basic_string<C, T, A>& b) { return 0 op b.compare(a); }
__DL_COMPARE(==)
__DL_COMPARE(!=)
__DL_COMPARE(<)
__DL_COMPARE(>)
__DL_COMPARE(<=)
__DL_COMPARE(>=)
#undef __DL_COMPARE

template <class C, class T, class A> struct hash<basic_string<C, T, A>> {
  size_t operator()(const basic_string<C, T, A>& text) const { return __dl_hash_bytes(text.data_, text.size_ * sizeof(C)); }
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
