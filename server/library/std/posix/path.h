// `filesystem::path`: a text, and the grammar by which POSIX reads it.
#pragma once
#include <iomanip>
#include <string>
#include <vector>

namespace std {
namespace filesystem {

class path {
  typedef std::string Text;

 public:
  typedef char value_type;
  typedef Text string_type;
  static constexpr char preferred_separator = '/';
  enum format { native_format, generic_format, auto_format };
  class iterator;
  typedef iterator const_iterator;

  path() noexcept {}
  path(const Text& text, format = auto_format) : text_(text) {}
  path(const char* text, format = auto_format) : text_(text) {}
  path(string_view text, format = auto_format) : text_(text) {}
  template <class Iterator> path(Iterator first, Iterator last) : text_(first, last) {}

  path& assign(const path& other) { return *this = other; }
  path& operator/=(const path& other) {
    if (other.is_absolute()) return *this = other;
    text_ += has_filename() ? "/" + other.text_ : other.text_;
    return *this;
  }
  path& append(const path& other) { return *this /= other; }
  path& operator+=(const path& other) { return text_ += other.text_, *this; }
  path& operator+=(char character) { return text_ += character, *this; }
  path& concat(const path& other) { return *this += other; }
  void clear() noexcept { text_.clear(); }
  void swap(path& other) noexcept { text_.swap(other.text_); }
  path& make_preferred() { return *this; }
  path& remove_filename() { return text_.erase(name_start()), *this; }
  path& replace_filename(const path& name) { return remove_filename() /= name; }
  path& replace_extension(const path& replacement = path()) {
    text_.erase(extension_start());
    if (!replacement.empty() && replacement.text_[0] != '.') text_ += '.';
    return *this += replacement;
  }

  const Text& native() const noexcept { return text_; }
  const char* c_str() const noexcept { return text_.c_str(); }
  operator Text() const { return text_; }
  Text string() const { return text_; }
  Text u8string() const { return text_; }
  Text generic_string() const {
    Text text;
    for (const char character : text_)
      if (character != '/' || text.empty() || text.back() != '/') text += character;
    return text;
  }
  Text generic_u8string() const { return generic_string(); }

  path root_name() const { return path(); }
  path root_directory() const { return is_absolute() ? "/" : ""; }
  path root_path() const { return root_directory(); }
  path relative_path() const { return text_.substr(past_slashes(0)); }
  path parent_path() const {
    if (!has_relative_path()) return *this;
    size_t end = name_start();
    while (end > 1 && text_[end - 1] == '/') --end;
    return text_.substr(0, end);
  }
  path filename() const { return text_.substr(name_start()); }
  path stem() const { return text_.substr(name_start(), extension_start() - name_start()); }
  path extension() const { return text_.substr(extension_start()); }

  bool empty() const noexcept { return text_.empty(); }
  bool is_absolute() const { return !empty() && text_[0] == '/'; }
  bool is_relative() const { return !is_absolute(); }
  bool has_root_name() const { return false; }
  bool has_root_directory() const { return is_absolute(); }
  bool has_root_path() const { return is_absolute(); }
  bool has_relative_path() const { return past_slashes(0) < text_.size(); }
  bool has_parent_path() const { return !parent_path().empty(); }
  bool has_filename() const { return name_start() < text_.size(); }
  bool has_stem() const { return has_filename(); }
  bool has_extension() const { return extension_start() < text_.size(); }

  int compare(const path& other) const {
    if (is_absolute() != other.is_absolute()) return is_absolute() ? 1 : -1;
    const vector<Text> own = dl_parts(), others = other.dl_parts();
    return own < others ? -1 : own != others;
  }

  path lexically_normal() const {
    vector<Text> kept;
    bool ends_in_folder = false;
    for (const Text& part : relative_path().dl_parts()) {
      ends_in_folder = part.empty() || part == "." || part == "..";
      if (!ends_in_folder) kept.push_back(part);
      else if (part != "..") continue;
      else if (!kept.empty() && kept.back() != "..") kept.pop_back();
      else if (is_relative()) kept.push_back(part);
    }
    path normal = root_path();
    for (const Text& part : kept) normal /= part;
    if (ends_in_folder && !kept.empty() && kept.back() != "..") normal /= "";
    return normal.empty() && !empty() ? path(".") : normal;
  }
  path lexically_relative(const path& base) const {
    if (is_absolute() != base.is_absolute()) return path();
    const vector<Text> own = dl_parts(), others = base.dl_parts();
    size_t shared = 0;
    while (shared < own.size() && shared < others.size() && own[shared] == others[shared]) ++shared;
    int ascents = 0;
    for (size_t i = shared; i < others.size(); ++i) ascents += others[i] == ".." ? -1 : !others[i].empty() && others[i] != ".";
    if (ascents < 0) return path();
    if (ascents == 0 && (shared == own.size() || own[shared].empty())) return ".";
    path relative;
    while (ascents-- > 0) relative /= "..";
    for (size_t i = shared; i < own.size(); ++i) relative /= own[i];
    return relative;
  }
  path lexically_proximate(const path& base) const {
    const path relative = lexically_relative(base);
    return relative.empty() ? *this : relative;
  }

  iterator begin() const;
  iterator end() const;

  // The root, the names, and an empty one after a last slash.
  vector<Text> dl_parts() const {
    vector<Text> parts;
    if (is_absolute()) parts.push_back("/");
    for (size_t start = past_slashes(0), end; start < text_.size(); start = past_slashes(end)) {
      end = std::min(text_.find('/', start), text_.size());
      parts.push_back(text_.substr(start, end - start));
    }
    if (has_relative_path() && !has_filename()) parts.push_back("");
    return parts;
  }

  friend path operator/(const path& a, const path& b) { return path(a) /= b; }
  friend bool operator==(const path& a, const path& b) { return a.compare(b) == 0; }
  friend bool operator!=(const path& a, const path& b) { return a.compare(b) != 0; }
  friend bool operator<(const path& a, const path& b) { return a.compare(b) < 0; }
  friend bool operator>(const path& a, const path& b) { return a.compare(b) > 0; }
  friend bool operator<=(const path& a, const path& b) { return a.compare(b) <= 0; }
  friend bool operator>=(const path& a, const path& b) { return a.compare(b) >= 0; }
  friend ostream& operator<<(ostream& out, const path& shown) { return out << std::quoted(shown.text_); }
  friend istream& operator>>(istream& in, path& read) { return in >> std::quoted(read.text_); }

 private:
  size_t past_slashes(size_t from) const { return std::min(text_.find_first_not_of('/', from), text_.size()); }
  size_t name_start() const { return text_.rfind('/') + 1; }
  size_t extension_start() const {
    const size_t dot = text_.rfind('.');
    return dot == Text::npos || dot <= name_start() || text_.substr(name_start()) == ".." ? text_.size() : dot;
  }

  Text text_;
};

class path::iterator {
 public:
  typedef bidirectional_iterator_tag iterator_category;
  typedef path value_type;
  typedef ptrdiff_t difference_type;
  typedef const path* pointer;
  typedef path reference;

  iterator() {}
  iterator(const path* whole, size_t index) : whole_(whole), index_(index) {}
  path operator*() const { return whole_->dl_parts()[index_]; }
  const path* operator->() const { return &(part_ = **this); }
  iterator& operator++() { return ++index_, *this; }
  iterator& operator--() { return --index_, *this; }
  iterator operator++(int) { return iterator(whole_, index_++); }
  iterator operator--(int) { return iterator(whole_, index_--); }
  bool operator==(const iterator& other) const { return index_ == other.index_; }
  bool operator!=(const iterator& other) const { return index_ != other.index_; }

 private:
  const path* whole_ = nullptr;
  size_t index_ = 0;
  mutable path part_;
};

inline path::iterator path::begin() const { return iterator(this, 0); }
inline path::iterator path::end() const { return iterator(this, dl_parts().size()); }

inline void swap(path& a, path& b) noexcept { a.swap(b); }
inline path u8path(const path& text) { return text; }
inline size_t hash_value(const path& hashed) { return hash<std::string>()(hashed.generic_string()); }

}  // namespace filesystem

template <> struct hash<filesystem::path> {
  size_t operator()(const filesystem::path& hashed) const { return filesystem::hash_value(hashed); }
};

}  // namespace std
