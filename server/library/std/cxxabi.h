// The one function of GCC's ABI that programs call.
#pragma once
#include <string>

// Reads the names that our `type_info::name` gives, which abbreviate nothing but `std`.
struct __dl_demangler {
  const char* at;
  bool failed = false;

  bool accept(char c) { return *at == c && ++at; }

  std::string type() {
    static const char letters[] = "vbcahwstijlmxyfde";
    static const char* const names[] = {
        "void", "bool", "char", "signed char", "unsigned char", "wchar_t", "short", "unsigned short", "int",
        "unsigned int", "long", "unsigned long", "long long", "unsigned long long", "float", "double", "long double"};
    if (const char* letter = *at ? strchr(letters, *at) : nullptr) return ++at, names[letter - letters];
    if (accept('P')) return type() + "*";
    if (accept('K')) return type() + " const";
    if (accept('L')) return literal();
    if (!accept('N')) return component();
    std::string path = component();
    while (!failed && !accept('E')) path += "::" + component();
    return path;
  }

  std::string literal() {
    bool is_bool = type() == "bool";
    std::string value = accept('n') ? "-" : "";
    while (isdigit(*at)) value += *at++;
    failed |= !accept('E');
    return !is_bool ? value : value == "0" ? "false" : "true";
  }

  std::string component() {
    std::string name = accept('S') && accept('t') ? "std::" : "";
    char* end;
    size_t length = strtoul(at, &end, 10);
    if (failed |= length == 0 || length > strlen(end)) return name;
    name.append(end, length);
    at = end + length;
    if (!accept('I')) return name;
    for (const char* separator = "<"; !failed && !accept('E'); separator = ", ") name += separator + type();
    return name + (name.back() == '>' ? " >" : ">");
  }
};

namespace __cxxabiv1 {

inline char* __cxa_demangle(const char* mangled, char* block, size_t* size, int* status) {
  __dl_demangler reader{mangled};
  std::string name = reader.type();
  bool understood = !reader.failed && !*reader.at;
  if (status) *status = understood ? 0 : -2;
  if (!understood) return nullptr;
  if (size) *size = name.size() + 1;
  return strcpy((char*)realloc(block, name.size() + 1), name.c_str());
}

}  // namespace __cxxabiv1

namespace abi = __cxxabiv1;
