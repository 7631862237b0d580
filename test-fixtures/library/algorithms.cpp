// The algorithms, with the order in which they leave equal elements.
#include <algorithm>
#include <iostream>
#include <iterator>
#include <numeric>
#include <set>
#include <string>
#include <vector>
using namespace std;
typedef vector<int> Numbers;

void show(const Numbers& all) {
  copy(all.begin(), all.end(), ostream_iterator<int>(cout, " "));
  cout << '\n';
}
Numbers scrambled(int count) {
  Numbers all(count);
  int next = 0;
  generate(all.begin(), all.end(), [&] { return next = (next * 37 + 11) % 101; });
  return all;
}
bool by_tens(int a, int b) { return a / 10 < b / 10; }
bool odd(int x) { return x % 2; }

void sorting() {
  Numbers v = scrambled(60);
  sort(v.begin(), v.end(), by_tens), show(v);
  v = scrambled(60), stable_sort(v.begin(), v.end(), by_tens), show(v);
  v = scrambled(20), partial_sort(v.begin(), v.begin() + 5, v.end()), show(v);
  v = scrambled(20), nth_element(v.begin(), v.begin() + 9, v.end()), show(v);
  v = scrambled(12), make_heap(v.begin(), v.end(), by_tens), show(v);
  v = scrambled(12), partition(v.begin(), v.end(), odd), show(v);
  v = scrambled(12), stable_partition(v.begin(), v.end(), odd), show(v);
  sort(v.rbegin(), v.rend(), greater<>()), show(v);
  cout << is_sorted(v.begin(), v.end()) << binary_search(v.begin(), v.end(), 11) << *lower_bound(v.begin(), v.end(), 50) << '\n';
  string letters = "abb";
  do cout << letters << ' ';
  while (next_permutation(letters.begin(), letters.end()));
}

void searching() {
  Numbers v{3, 1, 4, 1, 5, 9, 2, 6, 6}, part{1, 5};
  auto at = [&](Numbers::iterator it) { cout << it - v.begin() << ' '; };
  at(find(v.begin(), v.end(), 4)), at(find_if_not(v.begin(), v.end(), odd)), at(adjacent_find(v.begin(), v.end()));
  at(search(v.begin(), v.end(), part.begin(), part.end())), at(search_n(v.begin(), v.end(), 2, 6));
  at(min_element(v.begin(), v.end())), at(minmax_element(v.begin(), v.end()).second);
  cout << count(v.begin(), v.end(), 1) << count_if(v.begin(), v.end(), odd) << all_of(v.begin(), v.end(), odd)
       << any_of(v.begin(), v.end(), odd) << max({1, 7, 2}) << min(3, 2) << clamp(12, 0, 9) << minmax(2, 1).first << '\n';
}

void changing() {
  Numbers v{3, 1, 1, 4, 1, 5}, out;
  v.erase(unique(v.begin(), v.end()), v.end()), show(v);
  v.erase(remove(v.begin(), v.end(), 1), v.end()), show(v);
  rotate(v.begin(), v.begin() + 1, v.end()), replace(v.begin(), v.end(), 5, 8), show(v);
  transform(v.begin(), v.end(), back_inserter(out), [](int x) { return x * x; }), show(out);
  set<int> a{1, 2, 3}, b{2, 3, 4}, both;
  set_intersection(a.begin(), a.end(), b.begin(), b.end(), inserter(both, both.begin()));
  set_symmetric_difference(a.begin(), a.end(), b.begin(), b.end(), back_inserter(out));
  merge(a.begin(), a.end(), both.begin(), both.end(), back_inserter(out)), show(out);
  iota(v.begin(), v.end(), 2), partial_sum(v.begin(), v.end(), v.begin()), show(v);
  cout << accumulate(v.begin(), v.end(), 0.5) << ' ' << inner_product(v.begin(), v.end(), v.begin(), 0) << ' ' << lcm(4, 6) << '\n';
  string text = "Quiet";
  transform(text.begin(), text.end(), text.begin(), ::toupper);
  reverse(text.begin(), text.end());
  cout << text << '\n';
}

int main() {
  sorting();
  searching();
  changing();
}
