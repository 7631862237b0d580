// Command-line options. As with glibc, the other arguments are moved behind them.
#pragma once
#include <stdio.h>

#define no_argument 0
#define required_argument 1
#define optional_argument 2

struct option {
  const char* name;
  int has_arg;
  int* flag;
  int val;
};

inline char* optarg;
inline int optind = 1;
inline int opterr = 1;
inline int optopt;
// How far into a run of letters such as `-abc` parsing is.
inline int __dl_option_letter;
// How many arguments that are no options have been passed, and the index past the last of them.
inline int __dl_operands, __dl_operands_end;

template <class... Parts> int __dl_refuse_option(const char* letters, int result, const char* format, Parts... parts) {
  const bool is_silent = letters[*letters == '+' || *letters == '-'] == ':';
  if (opterr && !is_silent) fprintf(stderr, format, parts...);
  return is_silent ? result : '?';
}

// The one of that name, or else the only one that begins so.
inline const option* __dl_find_option(const option* options, const char* name, size_t length) {
  const option* found = nullptr;
  int count = 0;
  for (const option* each = options; each->name; ++each) {
    if (strncmp(each->name, name, length) != 0) continue;
    if (!each->name[length]) return each;
    found = each, ++count;
  }
  return count == 1 ? found : nullptr;
}

inline int __dl_long_option(int count, char** arguments, const char* letters, const option* options, int* index) {
  char* argument = arguments[optind++];
  char* name = argument + (argument[1] == '-' ? 2 : 1);
  const size_t length = strcspn(name, "=");
  const option* found = __dl_find_option(options, name, length);
  optopt = found ? found->val : 0;
  if (!found) return __dl_refuse_option(letters, '?', "%s: unrecognized option '%s'\n", arguments[0], argument);
  if (name[length] && found->has_arg == no_argument)
    return __dl_refuse_option(letters, '?', "%s: option '--%s' doesn't allow an argument\n", arguments[0], found->name);
  if (name[length]) optarg = name + length + 1;
  else if (found->has_arg == required_argument && optind == count)
    return __dl_refuse_option(letters, ':', "%s: option '--%s' requires an argument\n", arguments[0], found->name);
  else if (found->has_arg == required_argument) optarg = arguments[optind++];
  if (index) *index = (int)(found - options);
  if (!found->flag) return found->val;
  *found->flag = found->val;
  return 0;
}

inline int __dl_short_option(int count, char** arguments, const char* letters) {
  char* argument = arguments[optind];
  optopt = argument[++__dl_option_letter];
  char* rest = argument + __dl_option_letter + 1;
  const char* known = optopt == ':' ? nullptr : strchr(letters, optopt);
  const bool takes_value = known && known[1] == ':';
  if (takes_value || !*rest) ++optind, __dl_option_letter = 0;
  if (!known) return __dl_refuse_option(letters, '?', "%s: invalid option -- '%c'\n", arguments[0], optopt);
  if (takes_value && *rest) {
    optarg = rest;
  } else if (takes_value && known[2] != ':') {
    if (optind == count) return __dl_refuse_option(letters, ':', "%s: option requires an argument -- '%c'\n", arguments[0], optopt);
    optarg = arguments[optind++];
  }
  return optopt;
}

// Moves what has been read since the operands in front of them.
inline void __dl_gather_operands(char** arguments) {
  for (; __dl_operands > 0 && __dl_operands_end < optind; ++__dl_operands_end) {
    char** first = arguments + __dl_operands_end - __dl_operands;
    char* read = arguments[__dl_operands_end];
    memmove(first + 1, first, __dl_operands * sizeof *first);
    *first = read;
  }
}

inline int __dl_next_option(int count, char** arguments, const char* letters, const option* options, int* index, bool one_dash) {
  optarg = nullptr;
  if (optind == 0 || optind < __dl_operands_end) __dl_operands = __dl_operands_end = __dl_option_letter = 0;
  if (optind == 0) optind = 1;
  if (__dl_option_letter > 0) return __dl_short_option(count, arguments, letters);
  __dl_gather_operands(arguments);
  for (; optind < count && (arguments[optind][0] != '-' || !arguments[optind][1]); ++__dl_operands) {
    if (*letters == '+') return -1;
    if (*letters == '-') return optarg = arguments[optind++], 1;
    __dl_operands_end = ++optind;
  }
  if (optind >= count || strcmp(arguments[optind], "--") == 0) {
    if (optind < count) ++optind;
    __dl_gather_operands(arguments);
    optind -= __dl_operands;
    __dl_operands = __dl_operands_end = 0;
    return -1;
  }
  const char* name = arguments[optind] + 1;
  const bool is_letter = strchr(letters, *name) && (!name[1] || !options || !__dl_find_option(options, name, strcspn(name, "=")));
  if (options && (*name == '-' || (one_dash && !is_letter))) return __dl_long_option(count, arguments, letters, options, index);
  return __dl_short_option(count, arguments, letters);
}

inline int getopt_long(int count, char* const* arguments, const char* letters, const option* options, int* index) {
  return __dl_next_option(count, (char**)arguments, letters, options, index, false);
}
inline int getopt_long_only(int count, char* const* arguments, const char* letters, const option* options, int* index) {
  return __dl_next_option(count, (char**)arguments, letters, options, index, true);
}
inline int getopt(int count, char* const* arguments, const char* letters) {
  return getopt_long(count, arguments, letters, nullptr, nullptr);
}
