// Classes of wide characters in the "C" locale.
#pragma once
#include <ctype.h>
#include <wchar.h>

inline int iswalnum(wint_t c) { return isalnum(c); }
inline int iswalpha(wint_t c) { return isalpha(c); }
inline int iswblank(wint_t c) { return isblank(c); }
inline int iswcntrl(wint_t c) { return iscntrl(c); }
inline int iswdigit(wint_t c) { return isdigit(c); }
inline int iswgraph(wint_t c) { return isgraph(c); }
inline int iswlower(wint_t c) { return islower(c); }
inline int iswprint(wint_t c) { return isprint(c); }
inline int iswpunct(wint_t c) { return ispunct(c); }
inline int iswspace(wint_t c) { return isspace(c); }
inline int iswupper(wint_t c) { return isupper(c); }
inline int iswxdigit(wint_t c) { return isxdigit(c); }
inline wint_t towlower(wint_t c) { return tolower(c); }
inline wint_t towupper(wint_t c) { return toupper(c); }

namespace std {
using ::iswalnum; using ::iswalpha; using ::iswblank; using ::iswcntrl; using ::iswdigit; using ::iswgraph;
using ::iswlower; using ::iswprint; using ::iswpunct; using ::iswspace; using ::iswupper; using ::iswxdigit;
using ::towlower; using ::towupper;
}  // namespace std
