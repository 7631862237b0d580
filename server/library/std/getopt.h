// Command-line options. Parsing stops at the first argument that is none, as POSIX has it.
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

inline int __dl_long_option(int count, char* const* arguments, const option* options, int* index) {
  char* name = arguments[optind++] + 2;
  size_t length = strcspn(name, "=");
  for (const option* each = options; each->name; ++each) {
    if (strlen(each->name) != length || strncmp(each->name, name, length) != 0) continue;
    if (name[length]) optarg = name + length + 1;
    else if (each->has_arg == required_argument && optind == count) return '?';
    else if (each->has_arg == required_argument) optarg = arguments[optind++];
    if (index) *index = (int)(each - options);
    if (!each->flag) return each->val;
    *each->flag = each->val;
    return 0;
  }
  if (opterr) fprintf(stderr, "%s: unrecognized option '--%s'\n", arguments[0], name);
  return '?';
}

inline int getopt_long(int count, char* const* arguments, const char* letters, const option* options, int* index) {
  optarg = nullptr;
  if (optind >= count || arguments[optind][0] != '-' || !arguments[optind][1]) return -1;
  char* argument = arguments[optind];
  if (argument[1] == '-' && !argument[2]) return ++optind, -1;
  if (argument[1] == '-' && options) return __dl_long_option(count, arguments, options, index);

  optopt = argument[++__dl_option_letter];
  char* rest = argument + __dl_option_letter + 1;
  const char* known = optopt == ':' ? nullptr : strchr(letters, optopt);
  bool takes_value = known && known[1] == ':';
  if (takes_value || !*rest) ++optind, __dl_option_letter = 0;
  if (!known) {
    if (opterr && *letters != ':') fprintf(stderr, "%s: invalid option -- '%c'\n", arguments[0], optopt);
    return '?';
  }
  if (takes_value && *rest) {
    optarg = rest;
  } else if (takes_value && known[2] != ':') {
    if (optind == count) return *letters == ':' ? ':' : '?';
    optarg = arguments[optind++];
  }
  return optopt;
}

inline int getopt(int count, char* const* arguments, const char* letters) {
  return getopt_long(count, arguments, letters, nullptr, nullptr);
}
