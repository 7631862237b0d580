// The standard exceptions that carry a message.
#pragma once
#include <stdio.h>
#include <strings/operators.h>

#define __DL_ERROR_WITH_MESSAGE(Name)                                       \
  class Name : public exception {                                           \
   public:                                                                  \
    explicit Name(const string& message) : message_(message) {}             \
    explicit Name(const char* message) : message_(message) {}               \
    const char* what() const noexcept override { return message_.data_; }   \
                                                                            \
   private:                                                                 \
    string message_;                                                        \
  };
#define __DL_KIND_OF_ERROR(Name, Base)                      \
  class Name : public Base {                                \
   public:                                                  \
    explicit Name(const string& message) : Base(message) {} \
    explicit Name(const char* message) : Base(message) {}   \
  };

namespace std {

__DL_ERROR_WITH_MESSAGE(logic_error)
__DL_ERROR_WITH_MESSAGE(runtime_error)
__DL_KIND_OF_ERROR(domain_error, logic_error)
__DL_KIND_OF_ERROR(invalid_argument, logic_error)
__DL_KIND_OF_ERROR(length_error, logic_error)
__DL_KIND_OF_ERROR(out_of_range, logic_error)
__DL_KIND_OF_ERROR(range_error, runtime_error)
__DL_KIND_OF_ERROR(overflow_error, runtime_error)
__DL_KIND_OF_ERROR(underflow_error, runtime_error)

inline void __dl_throw_out_of_range(const char* format, size_t first, size_t second) {
  char message[160];
  snprintf(message, sizeof(message), format, first, second);
  throw out_of_range(message);
}
[[deltalens::throws_at_limit]] inline void __dl_throw_length_error(const char* what) { throw length_error(what); }

template <class C, class Traits, class Allocator> void basic_string<C, Traits, Allocator>::refuse_null_() {
  throw logic_error("basic_string: construction from null is not valid");
}

}  // namespace std

#undef __DL_ERROR_WITH_MESSAGE
#undef __DL_KIND_OF_ERROR
