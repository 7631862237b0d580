// The algorithms and views of C++20's ranges.
#include <algorithm>
#include <map>
#include <ranges>
#include <vector>
#include "expect.h"

struct Request { int address; bool write; };

std::string listed(std::ranges::range auto&& all) {
  std::string text;
  for (int each : all) text += std::to_string(each);
  return text;
}

int main() {
  namespace ranges = std::ranges;
  namespace views = std::views;
  std::vector<Request> queue{{3, true}, {1, false}, {2, true}};
  ranges::sort(queue, {}, &Request::address);
  EXPECT(listed(queue | views::transform(&Request::address)) == "123");
  EXPECT(ranges::count_if(queue, &Request::write) == 2 && ranges::find(queue, 2, &Request::address) == queue.begin() + 1);
  EXPECT(ranges::max(queue, {}, &Request::address).address == 3 && ranges::lower_bound(queue, 2, {}, &Request::address)->write);

  auto odd = [](int value) { return value % 2 == 1; };
  EXPECT(listed(views::iota(0, 6) | views::filter(odd) | views::reverse) == "531");
  EXPECT(listed(views::iota(1) | views::drop(2) | views::take(3)) == "345" && !ranges::all_of(views::iota(1, 3), odd));
  std::map<int, int> banks{{1, 7}, {2, 8}};
  for (int& row : banks | views::values) ++row;
  EXPECT(listed(views::keys(banks)) == "12" && listed(views::values(banks)) == "89");
  return finish();
}
