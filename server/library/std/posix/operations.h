// The operations of <filesystem> on one file or folder. Each stores its error in an `error_code`, or throws it.
#pragma once
#include <chrono>
#include <posix/path.h>
#include <stdlib.h>
#include <system_error>

namespace std {
namespace filesystem {

enum class file_type : signed char { none, not_found = -1, regular = 1, directory, symlink, block, character, fifo, socket, unknown };
enum class perms : unsigned {
  none = 0,
  owner_read = 0400, owner_write = 0200, owner_exec = 0100, owner_all = 0700,
  group_read = 040, group_write = 020, group_exec = 010, group_all = 070,
  others_read = 04, others_write = 02, others_exec = 01, others_all = 07,
  all = 0777, set_uid = 04000, set_gid = 02000, sticky_bit = 01000, mask = 07777, unknown = 0xffff
};
enum class copy_options : unsigned {
  none = 0, skip_existing = 1, overwrite_existing = 2, update_existing = 4, recursive = 8,
  copy_symlinks = 16, skip_symlinks = 32, directories_only = 64, create_symlinks = 128, create_hard_links = 256
};
enum class perm_options : unsigned { replace = 1, add = 2, remove = 4, nofollow = 8 };
enum class directory_options : unsigned { none = 0, follow_directory_symlink = 1, skip_permission_denied = 2 };

#define __DL_OPERATOR(Mask, op, assignment)                                                   \
  constexpr Mask operator op(Mask a, Mask b) { return Mask(unsigned(a) op unsigned(b)); }    \
  inline Mask& operator assignment(Mask& a, Mask b) { return a = a op b; }
#define __DL_BITMASK(Mask)                                       \
  __DL_OPERATOR(Mask, |, |=) __DL_OPERATOR(Mask, &, &=) __DL_OPERATOR(Mask, ^, ^=) \
  constexpr Mask operator~(Mask a) { return Mask(~unsigned(a)); }
__DL_BITMASK(perms)
__DL_BITMASK(perm_options)
__DL_BITMASK(copy_options)
__DL_BITMASK(directory_options)
#undef __DL_BITMASK
#undef __DL_OPERATOR

typedef chrono::system_clock::time_point file_time_type;

class file_status {
 public:
  explicit file_status(file_type type = file_type::none, perms permissions = perms::unknown) : type_(type), permissions_(permissions) {}
  file_type type() const noexcept { return type_; }
  perms permissions() const noexcept { return permissions_; }

 private:
  file_type type_;
  perms permissions_;
};

class filesystem_error : public system_error {
 public:
  filesystem_error(const std::string& what, error_code code) : system_error(code, what), what_("filesystem error: " + what + ": " + code.message()) {}
  filesystem_error(const std::string& what, const path& first, error_code code) : filesystem_error(what, code) {
    first_ = first;
    what_ += " [" + first.native() + "]";
  }
  filesystem_error(const std::string& what, const path& first, const path& second, error_code code) : filesystem_error(what, first, code) {
    second_ = second;
    what_ += " [" + second.native() + "]";
  }
  const path& path1() const noexcept { return first_; }
  const path& path2() const noexcept { return second_; }
  const char* what() const noexcept override { return what_.c_str(); }

 private:
  std::string what_;
  path first_, second_;
};

// The optional last parameter of an operation, which stands for its two overloads.
class __dl_errors {
 public:
  __dl_errors() : code_(nullptr) {}
  __dl_errors(error_code& code) : code_(&code) { code.clear(); }

  // Takes an error number or 0, and says whether all is well.
  template <class... Paths> bool pass(int number, const char* what, const Paths&... paths) const {
    if (number && !code_) throw filesystem_error(what, paths..., error_code(number, generic_category()));
    if (number) code_->assign(number, generic_category());
    return !number;
  }
  // For what is an error only to one who asks.
  void mention(int number) const {
    if (code_) pass(number, "");
  }
  bool has_failed() const { return code_ && *code_; }

 private:
  error_code* code_;
};

inline file_status __dl_status(const path& file, bool follows_links, __dl_errors errors) {
  __dl_file_facts facts;
  const int error = __dl_file_status(file.c_str(), follows_links, &facts);
  errors.mention(error);
  if (error) return file_status(file_type::not_found);
  const long kind = facts.mode >> 12;
  const file_type type = kind == 8 ? file_type::regular : kind == 4 ? file_type::directory : kind == 10 ? file_type::symlink
                       : kind == 2 ? file_type::character : kind == 6 ? file_type::block : kind == 1 ? file_type::fifo : file_type::socket;
  return file_status(type, perms(facts.mode & 07777));
}
inline file_status status(const path& file, __dl_errors errors = {}) { return __dl_status(file, true, errors); }
inline file_status symlink_status(const path& file, __dl_errors errors = {}) { return __dl_status(file, false, errors); }

inline bool status_known(file_status known) noexcept { return known.type() != file_type::none; }
inline bool exists(file_status known) noexcept { return status_known(known) && known.type() != file_type::not_found; }
inline bool exists(const path& file, __dl_errors = {}) { return exists(status(file)); }
#define __DL_TYPE_TEST(name, kind, ask)                                                \
  inline bool name(file_status known) noexcept { return known.type() == file_type::kind; } \
  inline bool name(const path& file, __dl_errors errors = {}) { return name(ask(file, errors)); }
__DL_TYPE_TEST(is_regular_file, regular, status)
__DL_TYPE_TEST(is_directory, directory, status)
__DL_TYPE_TEST(is_symlink, symlink, symlink_status)
__DL_TYPE_TEST(is_block_file, block, status)
__DL_TYPE_TEST(is_character_file, character, status)
__DL_TYPE_TEST(is_fifo, fifo, status)
__DL_TYPE_TEST(is_socket, socket, status)
#undef __DL_TYPE_TEST

inline uintmax_t file_size(const path& file, __dl_errors errors = {}) {
  __dl_file_facts facts;
  const int error = __dl_file_status(file.c_str(), true, &facts);
  return errors.pass(error ? error : facts.mode >> 12 == 4 ? EISDIR : 0, "cannot get file size", file) ? facts.size : -1;
}
inline file_time_type last_write_time(const path& file, __dl_errors errors = {}) {
  __dl_file_facts facts = {};
  errors.pass(__dl_file_status(file.c_str(), true, &facts), "cannot get file time", file);
  return chrono::system_clock::from_time_t(facts.modified);
}

inline std::string __dl_text(int which, const path& file, const char* what, __dl_errors errors) {
  const long length = __dl_file_text(which, file.c_str(), nullptr, 0);
  if (!errors.pass(length < 0 ? -length : 0, what, file)) return "";
  std::string text(length, 0);
  __dl_file_text(which, file.c_str(), text.data(), length);
  return text;
}
inline path canonical(const path& file, __dl_errors errors = {}) { return __dl_text(__DL_REAL_PATH, file, "cannot make canonical path", errors); }
inline path read_symlink(const path& link, __dl_errors errors = {}) { return __dl_text(__DL_LINK_TARGET, link, "read_symlink", errors); }
inline path current_path(__dl_errors errors = {}) { return canonical(".", errors); }
inline void current_path(const path& folder, __dl_errors errors = {}) {
  errors.pass(__dl_file_change(__DL_ENTER_FOLDER, folder.c_str(), ""), "cannot set current path");
}
inline path absolute(const path& file, __dl_errors errors = {}) {
  return errors.pass(file.empty() ? EINVAL : 0, "cannot make absolute path", file) ? current_path() / file : path();
}
inline path weakly_canonical(const path& file, __dl_errors = {}) {
  path existing, rest;
  for (const path& part : file) {
    if (rest.empty() && exists(existing / part)) existing /= part;
    else rest /= part;
  }
  if (!existing.empty()) existing = canonical(existing);
  return rest.empty() ? existing : (existing / rest).lexically_normal();
}
inline path relative(const path& file, const path& base = current_path(), __dl_errors = {}) {
  return weakly_canonical(file).lexically_relative(weakly_canonical(base));
}
inline path proximate(const path& file, const path& base = current_path(), __dl_errors = {}) {
  return weakly_canonical(file).lexically_proximate(weakly_canonical(base));
}
inline bool equivalent(const path& a, const path& b, __dl_errors errors = {}) {
  if (exists(a) && exists(b)) return canonical(a) == canonical(b);
  errors.pass(exists(a) || exists(b) ? 0 : ENOENT, "cannot check file equivalence", a, b);
  return false;
}
inline path temp_directory_path(__dl_errors = {}) {
  const char* given = getenv("TMPDIR");
  return given ? given : P_tmpdir;
}

inline bool create_directory(const path& folder, __dl_errors errors = {}) {
  return !is_directory(folder) && errors.pass(__dl_file_change(__DL_MAKE_FOLDER, folder.c_str(), ""), "cannot create directory", folder);
}
inline bool create_directories(const path& folder, __dl_errors errors = {}) {
  int error = folder.empty() ? EINVAL : 0;
  bool created = false;
  path reached;
  for (const path& part : folder) {
    if (error || is_directory(reached /= part)) continue;
    error = exists(reached) ? ENOTDIR : __dl_file_change(__DL_MAKE_FOLDER, reached.c_str(), "");
    created = true;
  }
  return errors.pass(error, "cannot create directories", folder) && created;
}
inline bool remove(const path& file, __dl_errors errors = {}) {
  return exists(symlink_status(file)) && errors.pass(::remove(file.c_str()) ? errno : 0, "cannot remove", file);
}
inline void rename(const path& from, const path& to, __dl_errors errors = {}) {
  errors.pass(__dl_file_change(__DL_RENAME, from.c_str(), to.c_str()), "cannot rename", from, to);
}
inline void resize_file(const path& file, uintmax_t size, __dl_errors errors = {}) {
  FILE* stream = fopen(file.c_str(), "r+");
  const int error = !stream ? errno : __dl_truncate(stream, size) ? 0 : EINVAL;
  if (stream) fclose(stream);
  errors.pass(error, "cannot resize file", file);
}

[[deltalens::unseen]] void create_symlink(const path& target, const path& link, __dl_errors errors = {});
[[deltalens::unseen]] void create_directory_symlink(const path& target, const path& link, __dl_errors errors = {});
[[deltalens::unseen]] void create_hard_link(const path& target, const path& link, __dl_errors errors = {});
[[deltalens::unseen]] void permissions(const path& file, perms given, perm_options how = perm_options::replace, __dl_errors errors = {});

inline bool copy_file(const path& from, const path& to, copy_options options, __dl_errors errors = {}) {
  const auto has = [&](copy_options option) { return (options & option) != copy_options::none; };
  const auto pass = [&](int error) { return errors.pass(error, "cannot copy file", from, to); };
  if (!pass(!exists(from) ? ENOENT : is_regular_file(from) ? 0 : EINVAL)) return false;
  if (exists(to)) {
    if (equivalent(from, to)) return pass(EEXIST);
    if (has(copy_options::skip_existing)) return false;
    if (has(copy_options::update_existing) && last_write_time(from) <= last_write_time(to)) return false;
    if (!has(copy_options::overwrite_existing | copy_options::update_existing)) return pass(EEXIST);
  }
  FILE* source = fopen(from.c_str(), "r");
  FILE* copy = source ? fopen(to.c_str(), "w") : nullptr;
  const int error = copy ? 0 : errno;
  if (copy) {
    std::string bytes(file_size(from), 0);
    fwrite(bytes.data(), 1, fread(bytes.data(), 1, bytes.size(), source), copy);
    fclose(copy);
  }
  if (source) fclose(source);
  return pass(error);
}
inline bool copy_file(const path& from, const path& to, __dl_errors errors = {}) { return copy_file(from, to, copy_options::none, errors); }

}  // namespace filesystem
}  // namespace std
