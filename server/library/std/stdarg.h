// Variadic arguments, each of which takes 8 bytes.
#pragma once

typedef __builtin_va_list va_list;
namespace std {
using ::va_list;
}

#define va_start(list, last) ((void)((list) = __dl_variadic_arguments()))
#define va_arg(list, type) (*(type*)(((list) += 8) - 8))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)
