// Numbers to strings and back.
#pragma once
#include <strings/errors.h>

// As `__dl_print_integer` and `__dl_print_float`, but these write as much as `room` takes, and return the whole length.
int __dl_format_integer(char* to, int room, unsigned long value, int size, int flags, int width, char fill);
int __dl_format_float(char* to, int room, double value, int precision, int flags, int width, char fill);

namespace std {

inline string __dl_printed(const char* format, ...) {
  char text[320];  // the largest double has 309 digits
  return string(text, vsnprintf(text, sizeof(text), format, __dl_variadic_arguments()));
}
inline string __dl_decimal(unsigned long value, bool is_signed) {
  char text[20];
  return string(text, __dl_format_integer(text, sizeof(text), value, is_signed ? -8 : 8, 0, 0, ' '));
}
inline string to_string(int value) { return __dl_decimal(value, true); }
inline string to_string(unsigned value) { return __dl_decimal(value, false); }
inline string to_string(long value) { return __dl_decimal(value, true); }
inline string to_string(unsigned long value) { return __dl_decimal(value, false); }
inline string to_string(long long value) { return __dl_decimal(value, true); }
inline string to_string(unsigned long long value) { return __dl_decimal(value, false); }
inline string to_string(double value) { return __dl_printed("%f", value); }
inline string to_string(long double value) { return __dl_printed("%f", (double)value); }

template <class T> wstring to_wstring(T value) {
  string text = std::to_string(value);
  return wstring(text.begin(), text.end());
}

template <class T> T __dl_string_to(const char* name, const string& text, size_t* used, int base) {
  char* end;
  int error = 0;
  T value;
  if constexpr (__dl_is_floating_point<T>) {
    double wide = __dl_parse_float(text.data_, &end, &error);
    value = (T)wide;
    if (wide - wide == 0 && value - value != 0) error = ERANGE;
  } else {
    unsigned long wide = __dl_parse_integer(text.data_, &end, base, __dl_is_signed<T>, &error);
    value = (T)wide;
    if ((unsigned long)value != wide) error = ERANGE;
  }
  if (end == text.data_) throw invalid_argument(name);
  if (error) throw out_of_range(name);
  if (used) *used = end - text.data_;
  return value;
}

#define __DL_TO_INTEGER(name, T) \
  inline T name(const string& text, size_t* used = nullptr, int base = 10) { return __dl_string_to<T>(#name, text, used, base); }
__DL_TO_INTEGER(stoi, int)
__DL_TO_INTEGER(stol, long)
__DL_TO_INTEGER(stoul, unsigned long)
__DL_TO_INTEGER(stoll, long long)
__DL_TO_INTEGER(stoull, unsigned long long)
#undef __DL_TO_INTEGER
inline float stof(const string& text, size_t* used = nullptr) { return __dl_string_to<float>("stof", text, used, 0); }
inline double stod(const string& text, size_t* used = nullptr) { return __dl_string_to<double>("stod", text, used, 0); }
inline long double stold(const string& text, size_t* used = nullptr) { return __dl_string_to<double>("stold", text, used, 0); }

}  // namespace std
