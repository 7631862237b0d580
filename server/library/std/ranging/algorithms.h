// The common algorithms of `std::ranges`, on whole ranges. Each passes its projection on within the predicate.
#pragma once
#include <algorithms/changing.h>
#include <algorithms/searching.h>
#include <algorithms/sorted.h>
#include <algorithms/sorting.h>
#include <ranging/access.h>

#define __DL_ALL std::begin(all), std::end(all)
#define __DL_SEEN(element) std::invoke(project, element)
#define __DL_BY_TEST(name)                                                                              \
  template <range R, class Test, class Project = identity> auto name(R&& all, Test test, Project project = {}) { \
    return std::name(__DL_ALL, [&](auto&& each) -> bool { return std::invoke(test, __DL_SEEN(each)); }); \
  }
#define __DL_BY_VALUE(name)                                                                             \
  template <range R, class T, class Project = identity> auto name(R&& all, const T& value, Project project = {}) { \
    return std::name##_if(__DL_ALL, [&](auto&& each) -> bool { return __DL_SEEN(each) == value; });     \
  }
#define __DL_BY_ORDER(name)                                                                             \
  template <range R, class Less = less, class Project = identity> auto name(R&& all, Less before = {}, Project project = {}) { \
    return std::name(__DL_ALL, [&](auto&& a, auto&& b) -> bool { return std::invoke(before, __DL_SEEN(a), __DL_SEEN(b)); }); \
  }

namespace std::ranges {

__DL_BY_TEST(all_of)
__DL_BY_TEST(any_of)
__DL_BY_TEST(none_of)
__DL_BY_TEST(count_if)
__DL_BY_TEST(find_if)
__DL_BY_TEST(find_if_not)
__DL_BY_TEST(partition_point)
__DL_BY_VALUE(count)
__DL_BY_VALUE(find)
__DL_BY_ORDER(sort)
__DL_BY_ORDER(stable_sort)
__DL_BY_ORDER(is_sorted)
__DL_BY_ORDER(min_element)
__DL_BY_ORDER(max_element)
__DL_BY_ORDER(make_heap)
__DL_BY_ORDER(push_heap)
__DL_BY_ORDER(pop_heap)

template <range R, class Less = less, class Project = identity> range_value_t<R> min(R&& all, Less before = {}, Project project = {}) {
  return *ranges::min_element(all, before, project);
}
template <range R, class Less = less, class Project = identity> range_value_t<R> max(R&& all, Less before = {}, Project project = {}) {
  return *ranges::max_element(all, before, project);
}

template <range R, class T, class Less = less, class Project = identity>
auto lower_bound(R&& all, const T& value, Less before = {}, Project project = {}) {
  return ranges::partition_point(all, [&](auto&& each) { return std::invoke(before, each, value); }, project);
}
template <range R, class T, class Less = less, class Project = identity>
auto upper_bound(R&& all, const T& value, Less before = {}, Project project = {}) {
  return ranges::partition_point(all, [&](auto&& each) { return !std::invoke(before, value, each); }, project);
}

template <range A, range B> bool equal(A&& all, B&& other) { return std::equal(__DL_ALL, std::begin(other), std::end(other)); }

// The standard's give results, which these lack: code that uses one is refused.
template <range R, class F, class Project = identity> void for_each(R&& all, F action, Project project = {}) {
  for (auto&& each : all) std::invoke(action, __DL_SEEN(each));
}
template <range R, class Out> void copy(R&& all, Out out) { std::copy(__DL_ALL, out); }
template <range R, class Out, class Test> void copy_if(R&& all, Out out, Test test) { std::copy_if(__DL_ALL, out, test); }
template <range R, class Out, class F> void transform(R&& all, Out out, F map) {
  std::transform(__DL_ALL, out, [&](auto&& each) -> decltype(auto) { return std::invoke(map, each); });
}
template <range R, class T> void fill(R&& all, const T& value) { std::fill(__DL_ALL, value); }
template <range R, class F> void generate(R&& all, F make) { std::generate(__DL_ALL, make); }
template <range R> void reverse(R&& all) { std::reverse(__DL_ALL); }

}  // namespace std::ranges

#undef __DL_ALL
#undef __DL_SEEN
#undef __DL_BY_TEST
#undef __DL_BY_VALUE
#undef __DL_BY_ORDER
