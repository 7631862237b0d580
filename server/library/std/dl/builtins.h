// What the front end itself provides or calls. Every translation unit starts with this header.
//
// A library function that is declared and never defined is an intrinsic, and has an entry in model/intrinsics.ts.
#pragma once

#define __DELTALENS__ 1

#include "gnu.h"

// Type traits that C++ cannot express. The front end knows their values, as it does those of GCC's own.
template <class T, class U> extern const bool __dl_is_same;
template <class Base, class Derived> extern const bool __dl_is_base_of;
template <class From, class To> extern const bool __dl_is_convertible;
template <class T, class... Args> extern const bool __dl_is_constructible;
template <class From, class To> extern const bool __dl_is_nothrow_convertible;
template <class T> extern const bool __dl_is_destructible;
template <class T> extern const bool __dl_is_class;
template <class T> extern const bool __dl_is_union;
template <class T> extern const bool __dl_is_enum;
template <class T> extern const bool __dl_is_function;
template <class T> extern const bool __dl_is_integral;
template <class T> extern const bool __dl_is_floating_point;
template <class T> extern const bool __dl_is_signed;  // for an enumeration, of its underlying type
template <class T> extern const bool __dl_is_polymorphic;
template <class T> extern const bool __dl_is_aggregate;
template <class T> extern const bool __dl_has_virtual_destructor;
template <class T> extern const bool __dl_is_abstract;
template <class T> extern const bool __dl_is_empty;
template <class T> extern const bool __dl_is_trivially_copyable;
template <class T> extern const bool __dl_is_trivially_destructible;

// Stands for a type at run time: the id of its description.
template <class T> [[deltalens::gives_type]] const void* __dl_type_of();

// What `dynamic_cast<void*>` casts to.
struct __dl_whole_object {};

// `new` and `delete`. The memory is zeroed; `count` objects of `type` (null for raw bytes) will live in it.
void* __dl_allocate(unsigned long bytes, const void* type, unsigned long count);
void __dl_free(void* block);  // takes null, and any address within the block
unsigned long __dl_allocated_count(const void* block);

// Exceptions. `destroy` may be null.
void __dl_throw(void* object, const void* type, void (*destroy)(void*));
void __dl_rethrow();
// The exception being handled, if any, and its type. It is never destroyed, and can be thrown again.
void* __dl_keep_exception(const void** type);
void __dl_throw_kept(void* object, const void* type);
// Where the exception in flight is a `type` (any, for null), catches it and returns that subobject; else null.
void* __dl_catch(const void* type);
// Leaves the innermost handler. Where that ends the exception's life, destroys and frees it.
void __dl_end_catch();
// Goes on unwinding in the caller.
void __dl_resume();

// Runs `destroy(object)` when the program exits, last registered first.
void __dl_at_exit(void (*destroy)(void*), void* object);
[[noreturn]] void abort();
inline void (*__dl_terminate_handler)();
// `std::terminate`, which also ends a program when an exception leaves a function that promised to throw none.
[[deltalens::terminates]] [[noreturn]] inline void __dl_terminate() {
  if (__dl_terminate_handler) __dl_terminate_handler();
  abort();
}
inline void __dl_each_at_exit(void (*destroy)(void*), void* array, unsigned long bytes, unsigned long stride) {
  for (unsigned long at = 0; at != bytes; at += stride) __dl_at_exit(destroy, (char*)array + at);
}

typedef __int128 __int128_t;
typedef unsigned __int128 __uint128_t;

// A `va_list` points at the next variadic argument; each takes 8 bytes.
typedef char* __builtin_va_list;
[[deltalens::gives_variadic_arguments]] char* __dl_variadic_arguments();  // those of the calling function; the front end fills it in

namespace std {

// The front end fills in both fields.
template <class T> class [[deltalens::initializer_list, deltalens::wrapper]] initializer_list {
  const T* first_;
  unsigned long size_;

 public:
  typedef T value_type;
  typedef const T* iterator;
  typedef const T* const_iterator;
  constexpr initializer_list() : first_(nullptr), size_(0) {}
  constexpr unsigned long size() const { return size_; }
  constexpr const T* begin() const { return first_; }
  constexpr const T* end() const { return first_ + size_; }
};

}  // namespace std

// `typeid(x)` is `std::__dl_type_info(type)`, and a failed `dynamic_cast` to a reference calls
// `std::__dl_throw_bad_cast()`; <typeinfo> defines both. Placement `new (pointer) T` needs no declaration.
