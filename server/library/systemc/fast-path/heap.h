// Hands small freed blocks out again without a call of the host. kernel/fast-path/loans.ts has the other side.
#pragma once

#include <stdlib.h>

#include "host.h"

namespace sc_core::dl::fast {

inline Loan& loan_for(const void* block) { return state.loans[(unsigned)(unsigned long)block / 32 & state.loan_mask]; }

namespace intrinsic {

[[deltalens::out_of_line]] inline void* allocate(unsigned long bytes, const void* type, unsigned long count) {
  if (bytes > LARGEST_LOAN) return __dl_allocate(bytes, type, count);
  Loan*& top = state.freed[state.units[(bytes + 15) / 16]];
  Loan* const loan = top;
  if (!loan) return __dl_allocate(bytes, type, count);
  top = loan->below;
  loan->is_free = false;
  loan->size = bytes;
  loan->type = (int)(long)type;
  loan->count = count;
  loan->site = state.cells.site;
  long* const block = static_cast<long*>(loan->block);
  for (long *at = block, *end = block + 2 * loan->units; at != end; at += 2) at[0] = at[1] = 0;
  return block;
}

inline void* malloc(size_t bytes) { return allocate(bytes, nullptr, bytes); }

[[deltalens::out_of_line]] inline bool free(void* block) {
  if (!block) return true;
  Loan& loan = loan_for(block);
  if (loan.block != block || loan.is_free) return __dl_free(block), true;
  loan.is_free = true;
  loan.below = state.freed[loan.units];
  state.freed[loan.units] = &loan;
  return true;
}

inline unsigned long allocated_count(const void* block) {
  const Loan& loan = loan_for(block);
  return !block || loan.block != block ? __dl_allocated_count(block) : loan.is_free ? 0 : loan.count;
}

}  // namespace intrinsic
}  // namespace sc_core::dl::fast
