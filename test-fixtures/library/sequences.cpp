// Vectors, deques, lists, arrays and the adaptors.
#include <algorithm>
#include <array>
#include <deque>
#include <forward_list>
#include <functional>
#include <iostream>
#include <list>
#include <memory>
#include <queue>
#include <stack>
#include <string>
#include <vector>
using namespace std;

template <class C> void show(const char* title, const C& all) {
  cout << title << ':';
  for (const auto& each : all) cout << ' ' << each;
  cout << '\n';
}

template <class C> void edit(const char* title) {
  C all{"b", "c"};
  all.push_back("d");
  all.insert(all.begin(), "a");
  all.insert(next(all.begin(), 2), 2, "x");
  all.erase(prev(all.end(), 2));
  all.emplace(all.end(), 3, 'z');
  show(title, all);
  C copy = all, moved = std::move(all);
  copy.resize(2);
  copy.swap(moved);
  show("swapped", moved);
  show("reversed", C(copy.rbegin(), copy.rend()));
  cout << (moved < copy) << (moved == copy) << copy.front() << copy.back() << copy.size() << '\n';
}

struct Noisy {
  int id;
  Noisy(int id) : id(id) {}
  Noisy(const Noisy& other) : id(other.id) { cout << "copy" << id << ' '; }
  ~Noisy() { cout << "drop" << id << ' '; }
};

void vectors() {
  vector<int> numbers;
  for (int i = 0; i < 9; ++i) numbers.push_back(i), cout << numbers.capacity() << ' ';
  numbers.assign(3, 7);
  show("assigned", numbers);
  vector<vector<int>> grid(2, vector<int>(3, 1));
  grid[1][2] = 5;
  show("row", grid.back());
  vector<bool> flags(3);
  flags[1] = true;
  show("flags", flags);
  auto first = flags[0];
  first = true;
  flags.back().flip();
  swap(flags.at(1), flags.front());
  show("through references", flags);
  for (auto flag : flags) flag = !flag;
  flags.insert(flags.begin() + 1, {true, false, true});
  reverse(flags.begin(), flags.end());
  rotate(flags.begin(), flags.begin() + 1, flags.end());
  show("rearranged", flags);
  sort(flags.rbegin(), flags.rend());
  flags.erase(unique(flags.begin(), flags.end()), flags.end());
  show("sorted", flags);
  cout << count(flags.begin(), flags.end(), true) << (flags[0] == flags[1]) << (flags[0] ? flags[1] : true) << '\n';
  vector<unique_ptr<int>> owners;
  for (int i = 0; i < 3; ++i) owners.push_back(make_unique<int>(i));
  owners.erase(owners.begin());
  cout << *owners[0] << '\n';
  try {
    numbers.at(3);
  } catch (const out_of_range& error) {
    cout << error.what() << '\n';
  }
  vector<Noisy> noisy;
  noisy.emplace_back(1);
  noisy.emplace_back(2);
  array<int, 3> three{3, 1, 2};
  auto [a, b, c] = three;
  cout << a + b * c << '\n';
}

void lists() {
  list<int> a{5, 3, 3, 9, 1}, b{8, 2};
  a.sort();
  b.sort();
  a.merge(b);
  a.unique();
  show("merged", a);
  b.splice(b.begin(), a, next(a.begin()), prev(a.end()));
  b.reverse();
  b.remove(3);
  a.remove_if([](int x) { return x > 5; });
  show("a", a);
  show("b", b);
  forward_list<int> forward{1, 2};
  forward.insert_after(forward.before_begin(), 0);
  forward.erase_after(forward.begin());
  show("forward", forward);
}

void adaptors() {
  queue<int> fifo;
  stack<int> lifo;
  priority_queue<int, vector<int>, greater<int>> least;
  for (int x : {4, 1, 3}) fifo.push(x), lifo.push(x), least.push(x);
  for (; !fifo.empty(); fifo.pop(), lifo.pop(), least.pop()) cout << fifo.front() << lifo.top() << least.top() << ' ';
  auto by_tens = [](int a, int b) { return a / 10 < b / 10; };
  priority_queue<int, vector<int>, decltype(by_tens)> ties(by_tens);
  for (int i = 0; i < 25; ++i) ties.push(i * 7 % 31);
  for (; !ties.empty(); ties.pop()) cout << ties.top() << ' ';
  cout << '\n';
}

int main() {
  edit<vector<string>>("vector");
  edit<deque<string>>("deque");
  edit<list<string>>("list");
  vectors();
  lists();
  adaptors();
}
