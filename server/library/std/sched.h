// The host's scheduler. Priorities and processors are accepted and change nothing.
#pragma once
#include <time.h>

#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
#define CPU_SETSIZE 1024

struct sched_param {
  int sched_priority;
};
struct cpu_set_t {
  unsigned long __bits[CPU_SETSIZE / 64];
};
#define CPU_ZERO(set) ((void)memset(set, 0, sizeof(cpu_set_t)))
#define CPU_SET(cpu, set) ((void)((set)->__bits[(cpu) / 64] |= 1ul << (cpu) % 64))
#define CPU_CLR(cpu, set) ((void)((set)->__bits[(cpu) / 64] &= ~(1ul << (cpu) % 64)))
#define CPU_ISSET(cpu, set) (((set)->__bits[(cpu) / 64] >> (cpu) % 64 & 1) != 0)
#define CPU_AND(to, a, b) __DL_COMBINE_PROCESSORS(to, a, &, b)
#define CPU_OR(to, a, b) __DL_COMBINE_PROCESSORS(to, a, |, b)
#define CPU_XOR(to, a, b) __DL_COMBINE_PROCESSORS(to, a, ^, b)
#define __DL_COMBINE_PROCESSORS(to, a, op, b) \
  for (int __word = 0; __word < CPU_SETSIZE / 64; ++__word) (to)->__bits[__word] = (a)->__bits[__word] op (b)->__bits[__word]
#define CPU_EQUAL(a, b) (memcmp(a, b, sizeof(cpu_set_t)) == 0)
#define CPU_COUNT(set) __dl_count_processors(set)

inline int __dl_count_processors(const cpu_set_t* set) {
  int count = 0;
  for (unsigned long word : set->__bits) count += __builtin_popcountl(word);
  return count;
}

inline int sched_yield() { return __dl_yield(), 0; }
inline int sched_getcpu() { return 0; }
inline int sched_get_priority_min(int policy) { return policy == SCHED_OTHER ? 0 : 1; }
inline int sched_get_priority_max(int policy) { return policy == SCHED_OTHER ? 0 : 99; }
inline int sched_setscheduler(pid_t, int, const sched_param*) { return 0; }
inline int sched_setaffinity(pid_t, size_t, const cpu_set_t*) { return 0; }
inline int sched_getaffinity(pid_t, size_t, cpu_set_t* set) { return *set = {{(1ul << __dl_processors) - 1}}, 0; }
