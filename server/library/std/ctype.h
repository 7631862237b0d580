// Character classes in the "C" locale. A true result is the bit that glibc returns.
#pragma once

inline int isupper(int c) { return c >= 'A' && c <= 'Z' ? 256 : 0; }
inline int islower(int c) { return c >= 'a' && c <= 'z' ? 512 : 0; }
inline int isalpha(int c) { return (c | 32) >= 'a' && (c | 32) <= 'z' ? 1024 : 0; }
inline int isdigit(int c) { return c >= '0' && c <= '9'; }
inline int isxdigit(int c) { return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'f') ? 4096 : 0; }
inline int isspace(int c) { return c == ' ' || (c >= 9 && c <= 13) ? 8192 : 0; }
inline int isprint(int c) { return c >= 32 && c <= 126 ? 16384 : 0; }
inline int isgraph(int c) { return c >= 33 && c <= 126 ? 32768 : 0; }
inline int isblank(int c) { return c == ' ' || c == '\t'; }
inline int iscntrl(int c) { return (c >= 0 && c <= 31) || c == 127 ? 2 : 0; }
inline int isalnum(int c) { return isalpha(c) || isdigit(c) ? 8 : 0; }
inline int ispunct(int c) { return isgraph(c) && !isalnum(c) ? 4 : 0; }
inline int isascii(int c) { return (c & ~127) == 0; }
inline int tolower(int c) { return c >= 'A' && c <= 'Z' ? c + 32 : c; }
inline int toupper(int c) { return c >= 'a' && c <= 'z' ? c - 32 : c; }

namespace std {
using ::isupper; using ::islower; using ::isalpha; using ::isdigit; using ::isxdigit; using ::isspace; using ::isprint;
using ::isgraph; using ::isblank; using ::iscntrl; using ::isalnum; using ::ispunct; using ::tolower; using ::toupper;
}  // namespace std
