// Regular expressions of ECMAScript's grammar: compiled to steps, which a backtracking matcher follows.
#pragma once
#include <ctype.h>
#include <string>
#include <vector>

namespace std {

namespace regex_constants {
typedef unsigned syntax_option_type, match_flag_type;
inline constexpr unsigned icase = 1, nosubs = 2, optimize = 4, ECMAScript = 16, basic = 32, extended = 64;
inline constexpr unsigned match_default = 0, match_continuous = 64, format_default = 0, format_no_copy = 512, format_first_only = 1024;
}  // namespace regex_constants

class regex_error : public runtime_error {
 public:
  explicit regex_error(const char* what) : runtime_error(what) {}
};

struct __dl_regex_step {
  enum Kind { letter, take, fork, jump, save, progress, start, end, boundary, look, again, accept } kind;
  // For `fork` the two ways on, the preferred first, and for `jump` and `look` the one: all relative to this step.
  // For `letter` the character, for `take` a set of characters, for `save` and `progress` a slot, for `again` a group. `other` else negates.
  int first = 0, other = 0;
};

inline bool __dl_is_word(int c) { return isalnum(c) || c == '_'; }

struct __dl_regex_program {
  typedef __dl_regex_step Step;
  vector<Step> steps;
  // 256 flags for each set.
  vector<char> sets;
  int groups = 1, loops = 0;

  // `slots` has two for each group, then one for each loop. With `whole` the match must reach `last`.
  bool follow(int pc, const char* at, const char* first, const char* last, bool whole, const char** slots) const {
    for (;; ++pc) {
      const Step& step = steps[pc];
      switch (step.kind) {
        case Step::letter:
          if (at == last || *at++ != (char)step.first) return false;
          break;
        case Step::take:
          if (at == last || !sets[step.first * 256 + (unsigned char)*at++]) return false;
          break;
        case Step::fork:
          if (follow(pc + step.first, at, first, last, whole, slots)) return true;
          pc += step.other - 1;
          break;
        case Step::jump: pc += step.first - 1; break;
        case Step::save: {
          const char*& slot = slots[step.first < 0 ? 2 * groups + ~step.first : step.first];
          const char* before = std::exchange(slot, at);
          return follow(pc + 1, at, first, last, whole, slots) || (slot = before, false);
        }
        case Step::progress:
          if (slots[2 * groups + ~step.first] == at) return false;
          break;
        case Step::start:
        case Step::end:
          if (at != (step.kind == Step::start ? first : last)) return false;
          break;
        case Step::boundary:
          if (((at != first && __dl_is_word(at[-1])) != (at != last && __dl_is_word(*at))) == step.other) return false;
          break;
        case Step::look:
          if (follow(pc + 1, at, first, last, false, slots) == step.other) return false;
          pc += step.first - 1;
          break;
        case Step::again:
          for (const char* each = slots[2 * step.first]; each < slots[2 * step.first + 1]; ++each)
            if (at == last || *at++ != *each) return false;
          break;
        case Step::accept: return !whole || at == last;
      }
    }
  }
};

class __dl_regex_compiler {
  typedef __dl_regex_step Step;
  typedef vector<Step> Steps;

 public:
  __dl_regex_compiler(const string& pattern, unsigned flags, __dl_regex_program& program)
      : at_(pattern.c_str()), ignores_case_(flags & regex_constants::icase), program_(program) {
    if (flags & regex_constants::basic) __dl_unsupported("a regular expression of POSIX's basic grammar");
    Steps body = alternatives_();
    if (*at_) throw regex_error("Mismatched '(' and ')' in regular expression");
    program.steps = joined_({{{Step::save, 0}}, body, {{Step::save, 1}, {Step::accept}}});
  }

 private:
  static Steps joined_(initializer_list<Steps> parts) {
    Steps all;
    for (const Steps& part : parts) append_(all, part);
    return all;
  }
  static void append_(Steps& all, const Steps& part) {
    for (const Step *step = part.data(), *end = step + part.size(); step != end; ++step) all.push_back(*step);
  }
  bool skips_(char c) { return *at_ == c && ++at_; }
  int number_() { return (int)strtol(at_, const_cast<char**>(&at_), 10); }

  Steps alternatives_() {
    Steps left;
    while (*at_ && *at_ != '|' && *at_ != ')') {
      // Most of a pattern is plain text, and some programs compile one for every match.
      const char* letter = at_ + (*at_ == '\\' && ispunct(at_[1]));
      bool is_plain = !ignores_case_ && (letter != at_ || !strchr("\\^$.[(*+?{", *at_)) && !(letter[1] && strchr("*+?{", letter[1]));
      if (is_plain) left.push_back({Step::letter, *letter}), at_ = letter + 1;
      else append_(left, repeated_(atom_()));
    }
    if (!skips_('|')) return left;
    Steps right = alternatives_();
    return joined_({{{Step::fork, 1, (int)left.size() + 2}}, left, {{Step::jump, (int)right.size() + 1}}, right});
  }

  Steps repeated_(const Steps& once) {
    int least = *at_ == '+', most = *at_ == '?' ? 1 : -1;
    if (skips_('{')) {
      most = least = number_();
      if (skips_(',')) most = *at_ == '}' ? -1 : number_();
      if (!skips_('}')) throw regex_error("Mismatched '{' and '}' in regular expression");
    } else if (!skips_('*') && !skips_('+') && !skips_('?')) {
      return once;
    }
    bool lazy = skips_('?');
    auto optional = [&](const Steps& body) {
      int past = (int)body.size() + 1;
      return joined_({{{Step::fork, lazy ? past : 1, lazy ? 1 : past}}, body});
    };
    Steps all;
    if (most < 0) {
      int slot = ~program_.loops++;
      all = optional(joined_({{{Step::save, slot}}, once, {{Step::progress, slot}, {Step::jump, -(int)once.size() - 3}}}));
    }
    for (int i = least; i < most; ++i) all = optional(joined_({once, all}));
    for (int i = 0; i != least; ++i) all = joined_({once, all});
    return all;
  }

  Steps atom_() {
    if (skips_('(')) return group_();
    if (skips_('^')) return {{Step::start}};
    if (skips_('$')) return {{Step::end}};
    if (*at_ == '*' || *at_ == '+' || *at_ == '?') throw regex_error("Nothing to repeat in regular expression");
    if (*at_ == '\\' && (at_[1] | 32) == 'b') return at_ += 2, Steps{{Step::boundary, 0, at_[-1] == 'B'}};
    if (*at_ == '\\' && at_[1] >= '1' && at_[1] <= '9') return ++at_, Steps{{Step::again, number_()}};
    int index = (int)program_.sets.size() / 256;
    program_.sets.resize(program_.sets.size() + 256);
    char* set = &program_.sets[index * 256];
    if (skips_('[')) bracket_(set);
    else if (skips_('.')) memset(set, true, 256), set['\n'] = set['\r'] = false;
    else add_one_(set);
    return {{Step::take, index}};
  }

  Steps group_() {
    char kind = skips_('?') && *at_ ? *at_++ : 0;
    int group = kind ? 0 : program_.groups++;
    Steps body = alternatives_();
    if (!skips_(')')) throw regex_error("Mismatched '(' and ')' in regular expression");
    if (kind == ':') return body;
    if (kind) return joined_({{{Step::look, (int)body.size() + 2, kind == '!'}}, body, {{Step::accept}}});
    return joined_({{{Step::save, 2 * group}}, body, {{Step::save, 2 * group + 1}}});
  }

  void bracket_(char* set) {
    bool negated = skips_('^');
    while (!skips_(']')) {
      if (!*at_) throw regex_error("Unexpected character within '[...]' in regular expression");
      int low = at_[0] == '[' && at_[1] == ':' ? add_named_(set) : add_one_(set);
      if (low < 0 || *at_ != '-' || !at_[1] || at_[1] == ']') continue;
      ++at_;
      for (int high = add_one_(set); low < high; ++low) add_(set, low);
    }
    for (int c = 0; negated && c != 256; ++c) set[c] = !set[c];
  }

  // These return the character, or -1 for a class of them.
  int add_(char* set, int c) {
    set[c] = true;
    if (ignores_case_) set[tolower(c)] = set[toupper(c)] = true;
    return c;
  }
  int add_where_(char* set, int (*test)(int), bool negated = false) {
    for (int c = 0; c != 256; ++c)
      if (!test(c) == negated) add_(set, c);
    return -1;
  }
  int add_one_(char* set) {
    if (!skips_('\\')) return add_(set, (unsigned char)*at_++);
    if (!*at_) throw regex_error("Invalid escape at end of regular expression");
    char c = *at_++;
    if (c == 'd' || c == 'D') return add_where_(set, isdigit, c == 'D');
    if (c == 's' || c == 'S') return add_where_(set, isspace, c == 'S');
    if (c == 'w' || c == 'W') return add_where_(set, [](int c) -> int { return __dl_is_word(c); }, c == 'W');
    if (c == 'x' && at_[0] && at_[1]) return at_ += 2, add_(set, stoi(string(at_ - 2, 2), nullptr, 16));
    const char* escape = strchr("b\bt\tn\nv\vf\fr\r", c);
    return add_(set, escape && isalpha(c) ? escape[1] : (unsigned char)c);
  }
  int add_named_(char* set) {
    const pair<const char*, int (*)(int)> classes[] = {{"[:alnum:]", isalnum}, {"[:alpha:]", isalpha}, {"[:blank:]", isblank},
        {"[:digit:]", isdigit}, {"[:lower:]", islower}, {"[:print:]", isprint}, {"[:punct:]", ispunct},
        {"[:space:]", isspace}, {"[:upper:]", isupper}, {"[:xdigit:]", isxdigit}};
    for (auto [name, test] : classes)
      if (strncmp(at_, name, strlen(name)) == 0) return at_ += strlen(name), add_where_(set, test);
    throw regex_error("Invalid character class.");
  }

  const char* at_;
  bool ignores_case_;
  __dl_regex_program& program_;
};

}  // namespace std
