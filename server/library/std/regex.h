// The regular expressions of POSIX, over those of C++. Of two alternatives that both match, the first is taken.
#pragma once
#include <regex>
#include <stdio.h>

#define REG_EXTENDED 1
#define REG_ICASE 2
#define REG_NEWLINE 4
#define REG_NOSUB 8
#define REG_NOTBOL 1
#define REG_NOTEOL 2
enum reg_errcode_t { REG_NOERROR, REG_NOMATCH, REG_BADPAT };

typedef int regoff_t;
struct regmatch_t {
  regoff_t rm_so, rm_eo;
};
struct regex_t {
  std::regex* __compiled;
  long __flags, __size[4];
  size_t re_nsub;
  long __reserved;
};

// The basic grammar escapes just those operators that the extended one does not.
inline std::string __dl_extended_pattern(const char* basic) {
  std::string pattern;
  for (; *basic; ++basic) {
    const bool is_escaped = *basic == '\\' && basic[1];
    if (is_escaped) ++basic;
    if (is_escaped != (strchr("(){}|+?", *basic) != nullptr)) pattern += '\\';
    pattern += *basic;
  }
  return pattern;
}

inline int regcomp(regex_t* compiled, const char* pattern, int flags) {
  if (flags & REG_NEWLINE) __dl_unsupported("REG_NEWLINE");
  const unsigned options = std::regex::extended | (flags & REG_ICASE ? std::regex::icase : 0);
  try {
    compiled->__compiled = new std::regex(flags & REG_EXTENDED ? pattern : __dl_extended_pattern(pattern), options);
  } catch (const std::regex_error&) {
    return REG_BADPAT;
  }
  compiled->__flags = flags;
  compiled->re_nsub = compiled->__compiled->mark_count();
  return 0;
}

inline int regexec(const regex_t* compiled, const char* text, size_t count, regmatch_t* groups, int flags) {
  if (flags) __dl_unsupported("REG_NOTBOL and REG_NOTEOL");
  std::cmatch found;
  if (!std::regex_search(text, found, *compiled->__compiled)) return REG_NOMATCH;
  for (size_t i = 0; i < count && !(compiled->__flags & REG_NOSUB); ++i)
    groups[i] = found[i].matched ? regmatch_t{int(found[i].first - text), int(found[i].second - text)} : regmatch_t{-1, -1};
  return 0;
}

inline size_t regerror(int error, const regex_t*, char* to, size_t room) {
  return snprintf(to, room, error == REG_NOMATCH ? "No match" : error ? "Invalid regular expression" : "Success") + 1;
}
inline void regfree(regex_t* compiled) { delete compiled->__compiled; }
