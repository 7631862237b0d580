// The facets of the "C" locale.
#pragma once
#include <ctype.h>
#include <locale.h>
#include <streams/ios.h>
#include <time.h>
#include <wctype.h>

// Makes a facet one that every locale has.
#define __DL_STANDARD_FACET(Self) \
  typedef Self __dl_standard;     \
  typedef C char_type;            \
  static inline locale::id id;

namespace std {

template <class Facet, class = void> inline constexpr bool __dl_is_standard_facet = false;
template <class Facet>
inline constexpr bool __dl_is_standard_facet<Facet, void_t<typename Facet::__dl_standard>> = __dl_is_same<typename Facet::__dl_standard, Facet>;
template <class Facet> inline const Facet __dl_classic_facet;

template <class Facet> bool has_facet(const locale& where) {
  return __dl_is_standard_facet<remove_cv_t<Facet>> || dynamic_cast<const Facet*>(where.find_(&Facet::id));
}
template <class Facet> const Facet& use_facet(const locale& where) {
  if (auto* own = dynamic_cast<const Facet*>(where.find_(&Facet::id))) return *own;
  if constexpr (__dl_is_standard_facet<remove_cv_t<Facet>>) return __dl_classic_facet<remove_cv_t<Facet>>;
  else throw bad_cast();
}

struct ctype_base {
  typedef unsigned short mask;
  static constexpr mask blank = 1, cntrl = 2, punct = 4, upper = 256, lower = 512, alpha = 1024, digit = 2048;
  static constexpr mask xdigit = 4096, space = 8192, print = 16384, alnum = alpha | digit, graph = alnum | punct;
};

template <class C> class ctype : public locale::facet, public ctype_base, public __dl_stream_facet {
 public:
  __DL_STANDARD_FACET(ctype)
  bool is(mask wanted, C c) const {
    if (c < 0 || c > 127) return false;
    return (wanted & space && ::isspace(c)) || (wanted & digit && ::isdigit(c)) || (wanted & alpha && ::isalpha(c)) ||
           (wanted & upper && ::isupper(c)) || (wanted & lower && ::islower(c)) || (wanted & xdigit && ::isxdigit(c)) ||
           (wanted & punct && ::ispunct(c)) || (wanted & print && ::isprint(c)) || (wanted & cntrl && ::iscntrl(c)) ||
           (wanted & blank && ::isblank(c));
  }
  const C* is(const C* first, const C* last, mask* masks) const {
    for (; first != last; ++first, ++masks) {
      *masks = 0;
      for (mask bit = 1; bit; bit <<= 1) *masks |= is(bit, *first) ? bit : 0;
    }
    return last;
  }
  const C* scan_is(mask wanted, const C* first, const C* last) const {
    return std::find_if(first, last, [&](C c) { return is(wanted, c); });
  }
  const C* scan_not(mask wanted, const C* first, const C* last) const {
    return std::find_if(first, last, [&](C c) { return !is(wanted, c); });
  }
  C toupper(C c) const { return is(lower, c) ? C(c - 32) : c; }
  C tolower(C c) const { return is(upper, c) ? C(c + 32) : c; }
  const C* toupper(C* first, const C* last) const {
    for (; first != last; ++first) *first = toupper(*first);
    return last;
  }
  const C* tolower(C* first, const C* last) const {
    for (; first != last; ++first) *first = tolower(*first);
    return last;
  }
  C widen(char c) const { return c; }
  const char* widen(const char* first, const char* last, C* to) const { return std::copy(first, last, to), last; }
  char narrow(C c, char otherwise) const { return sizeof(C) == 1 || c < 128 ? (char)c : otherwise; }
  const C* narrow(const C* first, const C* last, char otherwise, char* to) const {
    for (; first != last; ++first) *to++ = narrow(*first, otherwise);
    return last;
  }
};

template <class C> class numpunct : public locale::facet, public __dl_stream_facet {
 public:
  __DL_STANDARD_FACET(numpunct)
  typedef basic_string<C> string_type;
  explicit numpunct(size_t = 0) {}
  C decimal_point() const { return do_decimal_point(); }
  C thousands_sep() const { return do_thousands_sep(); }
  string grouping() const { return do_grouping(); }
  string_type truename() const { return do_truename(); }
  string_type falsename() const { return do_falsename(); }

 protected:
  virtual C do_decimal_point() const { return '.'; }
  virtual C do_thousands_sep() const { return ','; }
  virtual string do_grouping() const { return string(); }
  virtual string_type do_truename() const { return {'t', 'r', 'u', 'e'}; }
  virtual string_type do_falsename() const { return {'f', 'a', 'l', 's', 'e'}; }
};

template <class C, class Out = ostreambuf_iterator<C>> class time_put : public locale::facet {
 public:
  __DL_STANDARD_FACET(time_put)
  typedef Out iter_type;
  Out put(Out out, ios_base&, C, const tm* calendar, const C* first, const C* last) const {
    char text[256];
    return std::copy(text, text + strftime(text, sizeof(text), string(first, last).c_str(), calendar), out);
  }
  Out put(Out out, ios_base& stream, C fill, const tm* calendar, char conversion, char = 0) const {
    const C pattern[] = {'%', conversion};
    return put(out, stream, fill, calendar, pattern, pattern + 2);
  }
};

struct codecvt_base {
  enum result { ok, partial, error, noconv };
};
// These can be named, and not used.
template <class Internal, class External, class State> class codecvt;
template <class C, class Out = ostreambuf_iterator<C>> class num_put;
template <class C, class In = istreambuf_iterator<C>> class num_get;
template <class C> class collate;

}  // namespace std

#undef __DL_STANDARD_FACET
