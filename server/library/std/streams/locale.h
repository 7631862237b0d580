// `locale`: the "C" locale, with any facets that the program adds.
#pragma once
#include <string>

namespace std {

// A list that only grows at its head, and so can be shared.
struct __dl_installed_facet {
  const void* id;
  const void* facet;
  // Streams print and read by themselves, and could not obey it.
  bool changes_streams;
  const __dl_installed_facet* earlier;
};

struct __dl_stream_facet {};

class locale {
 public:
  typedef int category;
  static constexpr int none = 0, ctype = 1, numeric = 2, collate = 4, time = 8, monetary = 16, messages = 32, all = 63;

  class facet {
   public:
    explicit facet(size_t = 0) {}
    virtual ~facet() {}
  };
  class id {};

  locale() {}
  explicit locale(const __dl_installed_facet* facets) : facets_(facets) {}
  explicit locale(const string& name) {
    if (name != "" && name != "C" && name != "POSIX") __dl_unsupported("a locale other than \"C\"");
  }
  template <class Facet> locale(const locale& other, Facet* added) : facets_(other.facets_) {
    if (added) facets_ = new __dl_installed_facet{&Facet::id, (const facet*)added, __dl_is_base_of<__dl_stream_facet, Facet>, facets_};
  }

  static const locale& classic() {
    static const locale plain;
    return plain;
  }
  static locale global(const locale& chosen) {
    if (chosen.facets_) __dl_unsupported("a global locale with facets of its own");
    return locale();
  }
  string name() const { return facets_ ? "*" : "C"; }
  bool operator==(const locale& other) const { return facets_ == other.facets_; }
  bool operator!=(const locale& other) const { return facets_ != other.facets_; }
  bool operator()(const string& a, const string& b) const { return a < b; }

  const facet* find_(const id* wanted) const {
    for (auto* each = facets_; each; each = each->earlier)
      if (each->id == wanted) return (const facet*)each->facet;
    return nullptr;
  }
  bool changes_streams_() const {
    for (auto* each = facets_; each; each = each->earlier)
      if (each->changes_streams) return true;
    return false;
  }

  const __dl_installed_facet* facets_ = nullptr;
};

}  // namespace std
