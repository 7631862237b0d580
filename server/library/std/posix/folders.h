// The part of <filesystem> that walks folders. Their entries come in the order of their names.
#pragma once
#include <memory>
#include <posix/operations.h>

namespace std {
namespace filesystem {

class directory_entry {
  typedef filesystem::path Path;

 public:
  directory_entry() noexcept {}
  explicit directory_entry(const Path& file, __dl_errors = {}) : path_(file) {}
  void assign(const Path& file) { path_ = file; }
  void refresh() {}
  const Path& path() const noexcept { return path_; }
  operator const Path&() const noexcept { return path_; }

#define __DL_ASK(name) \
  auto name(__dl_errors errors = {}) const { return filesystem::name(path_, errors); }
  __DL_ASK(exists)
  __DL_ASK(status)
  __DL_ASK(symlink_status)
  __DL_ASK(is_regular_file)
  __DL_ASK(is_directory)
  __DL_ASK(is_symlink)
  __DL_ASK(file_size)
  __DL_ASK(last_write_time)
#undef __DL_ASK

  bool operator==(const directory_entry& other) const { return path_ == other.path_; }
  bool operator!=(const directory_entry& other) const { return path_ != other.path_; }
  bool operator<(const directory_entry& other) const { return path_ < other.path_; }
  friend ostream& operator<<(ostream& out, const directory_entry& entry) { return out << entry.path_; }

 private:
  Path path_;
};

template <bool Recursive> class __dl_folder_iterator {
 public:
  typedef input_iterator_tag iterator_category;
  typedef directory_entry value_type;
  typedef ptrdiff_t difference_type;
  typedef const directory_entry* pointer;
  typedef const directory_entry& reference;

  __dl_folder_iterator() noexcept {}
  explicit __dl_folder_iterator(const path& folder, __dl_errors errors = {}) : __dl_folder_iterator(folder, directory_options::none, errors) {}
  __dl_folder_iterator(const path& folder, directory_options options, __dl_errors errors = {}) : walk_(make_shared<Walk>()) {
    walk_->options = options;
    enter(folder, 0, errors);
  }

  reference operator*() const { return walk_->steps.back().entry; }
  pointer operator->() const { return &**this; }
  __dl_folder_iterator& operator++() { return increment({}); }
  __dl_folder_iterator& increment(__dl_errors errors) {
    const Step last = walk_->steps.back();
    walk_->steps.pop_back();
    const bool follows_links = (options() & directory_options::follow_directory_symlink) != directory_options::none;
    if (Recursive && std::exchange(walk_->descends, true) && last.entry.is_directory() && (follows_links || !last.entry.is_symlink()))
      enter(last.entry, last.depth + 1, errors);
    return *this;
  }
  bool operator==(const __dl_folder_iterator& other) const { return is_at_end() ? other.is_at_end() : walk_ == other.walk_; }
  bool operator!=(const __dl_folder_iterator& other) const { return !(*this == other); }
  friend __dl_folder_iterator begin(__dl_folder_iterator first) noexcept { return first; }
  friend __dl_folder_iterator end(const __dl_folder_iterator&) noexcept { return __dl_folder_iterator(); }

  directory_options options() const { return walk_->options; }
  int depth() const { return walk_->steps.back().depth; }
  bool recursion_pending() const { return walk_->descends; }
  void disable_recursion_pending() { walk_->descends = false; }
  void pop() {
    for (const int level = depth(); !is_at_end() && depth() == level;) walk_->steps.pop_back();
  }

 private:
  struct Step {
    directory_entry entry;
    int depth;
  };
  struct Walk {
    // The present one is last.
    vector<Step> steps;
    directory_options options;
    bool descends = true;
  };

  bool is_at_end() const { return !walk_ || walk_->steps.empty(); }
  void enter(const path& folder, int depth, __dl_errors errors) {
    const char* what = Recursive ? "recursive directory iterator cannot open directory" : "directory iterator cannot open directory";
    const std::string names = __dl_text(__DL_FOLDER_NAMES, folder, what, errors);
    for (size_t end = names.size(), start; end > 0; end = start) {
      start = names.rfind('\0', end - 2) + 1;
      const std::string name = names.c_str() + start;
      if (name != "." && name != "..") walk_->steps.push_back({directory_entry(folder / name), depth});
    }
  }

  shared_ptr<Walk> walk_;
};
typedef __dl_folder_iterator<false> directory_iterator;
typedef __dl_folder_iterator<true> recursive_directory_iterator;

inline bool is_empty(const path& file, __dl_errors errors = {}) {
  return is_directory(file) ? directory_iterator(file, errors) == directory_iterator() : file_size(file, errors) == 0;
}

inline uintmax_t remove_all(const path& file, __dl_errors errors = {}) {
  uintmax_t count = 0;
  if (is_directory(symlink_status(file)))
    for (const directory_entry& entry : directory_iterator(file, errors)) count += remove_all(entry.path(), errors);
  count += remove(file, errors);
  return errors.has_failed() ? -1 : count;
}

inline void copy(const path& from, const path& to, copy_options options, __dl_errors errors = {}) {
  const copy_options links = copy_options::create_symlinks | copy_options::create_hard_links;
  if ((options & links) != copy_options::none || (is_symlink(from) && (options & copy_options::copy_symlinks) != copy_options::none))
    __dl_unsupported("making a link to a file");
  if (is_symlink(from) && (options & copy_options::skip_symlinks) != copy_options::none) return;
  if (!is_directory(from)) {
    if ((options & copy_options::directories_only) == copy_options::none)
      copy_file(from, is_directory(to) ? to / from.filename() : to, options, errors);
    return;
  }
  const bool recurses = (options & copy_options::recursive) != copy_options::none;
  if (!recurses && options != copy_options::none) return;
  create_directory(to, errors);
  for (const directory_entry& entry : directory_iterator(from, errors))
    if (recurses || !entry.is_directory()) copy(entry.path(), to / entry.path().filename(), options, errors);
}
inline void copy(const path& from, const path& to, __dl_errors errors = {}) { copy(from, to, copy_options::none, errors); }

}  // namespace filesystem
}  // namespace std
