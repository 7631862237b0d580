// C's atomics. Processes never interrupt each other, so `_Atomic` changes nothing.
#pragma once
#include <stddef.h>
#include <stdint.h>

typedef enum {
  memory_order_relaxed, memory_order_consume, memory_order_acquire, memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;

typedef bool atomic_bool, atomic_flag;
typedef char atomic_char;
typedef unsigned char atomic_uchar;
typedef short atomic_short;
typedef unsigned short atomic_ushort;
typedef int atomic_int;
typedef unsigned atomic_uint;
typedef long atomic_long, atomic_intptr_t;
typedef unsigned long atomic_ulong, atomic_size_t, atomic_uintptr_t;
typedef long long atomic_llong;
typedef unsigned long long atomic_ullong;

#define ATOMIC_VAR_INIT(value) (value)
#define ATOMIC_FLAG_INIT 0
#define atomic_thread_fence __atomic_thread_fence
#define atomic_signal_fence __atomic_signal_fence

#define atomic_load_explicit __atomic_load_n
#define atomic_store_explicit __atomic_store_n
#define atomic_exchange_explicit __atomic_exchange_n
#define atomic_fetch_add_explicit __atomic_fetch_add
#define atomic_fetch_sub_explicit __atomic_fetch_sub
#define atomic_fetch_and_explicit __atomic_fetch_and
#define atomic_fetch_or_explicit __atomic_fetch_or
#define atomic_fetch_xor_explicit __atomic_fetch_xor
#define atomic_flag_test_and_set_explicit __atomic_test_and_set
#define atomic_flag_clear_explicit __atomic_clear
#define atomic_compare_exchange_strong_explicit(at, expected, value, ...) __atomic_compare_exchange_n(at, expected, value, 0, 0, 0)
#define atomic_compare_exchange_weak_explicit atomic_compare_exchange_strong_explicit

#define atomic_init(at, value) __atomic_store_n(at, value, 0)
#define atomic_load(at) __atomic_load_n(at, 0)
#define atomic_store(at, value) __atomic_store_n(at, value, 0)
#define atomic_exchange(at, value) __atomic_exchange_n(at, value, 0)
#define atomic_fetch_add(at, value) __atomic_fetch_add(at, value, 0)
#define atomic_fetch_sub(at, value) __atomic_fetch_sub(at, value, 0)
#define atomic_fetch_and(at, value) __atomic_fetch_and(at, value, 0)
#define atomic_fetch_or(at, value) __atomic_fetch_or(at, value, 0)
#define atomic_fetch_xor(at, value) __atomic_fetch_xor(at, value, 0)
#define atomic_flag_test_and_set(at) __atomic_test_and_set(at, 0)
#define atomic_flag_clear(at) __atomic_clear(at, 0)
#define atomic_compare_exchange_strong(at, expected, value) __atomic_compare_exchange_n(at, expected, value, 0, 0, 0)
#define atomic_compare_exchange_weak atomic_compare_exchange_strong
