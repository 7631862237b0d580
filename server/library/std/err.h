// The error messages of BSD, without the program's name.
#pragma once
#include <stdio.h>
#include <stdlib.h>

inline void vwarnx(const char* format, va_list arguments) {
  if (format) vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
}
inline void vwarn(const char* format, va_list arguments) {
  if (format) vfprintf(stderr, format, arguments), fputs(": ", stderr);
  perror(nullptr);
}
inline void warn(const char* format, ...) { vwarn(format, __dl_variadic_arguments()); }
inline void warnx(const char* format, ...) { vwarnx(format, __dl_variadic_arguments()); }
[[deltalens::ends_program]] [[noreturn]] inline void err(int status, const char* format, ...) {
  vwarn(format, __dl_variadic_arguments());
  exit(status);
}
[[deltalens::ends_program]] [[noreturn]] inline void errx(int status, const char* format, ...) {
  vwarnx(format, __dl_variadic_arguments());
  exit(status);
}
