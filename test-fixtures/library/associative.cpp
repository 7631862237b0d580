// Ordered and unordered maps and sets, with the order in which they are visited.
#include <iostream>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <typeindex>
#include <unordered_map>
#include <unordered_set>
using namespace std;

template <class M> void show_map(const M& all) {
  for (const auto& [key, value] : all) cout << key << '=' << value << ' ';
  cout << '\n';
}
template <class S> void show_set(const S& all) {
  for (auto it = all.begin(); it != all.end(); ++it) cout << *it << ' ';
  cout << '\n';
}

template <class M> void maps() {
  M ages{{"ann", 3}, {"bob", 4}};
  ages["cy"]++;
  cout << ages.insert({"ann", 9}).second << ages.insert(make_pair("di", 6)).second << ages.emplace("ed", 7).second;
  cout << ages.try_emplace("bob", 1).second << ages.insert_or_assign("bob", 2).second << ages.erase("cy") << ages.count("cy");
  show_map(ages);
  M copy = ages;
  cout << (copy == ages);
  copy.erase(copy.find("ann"));
  copy.swap(ages);
  cout << (copy != ages) << ages.at("di");
  show_map(ages);
  try {
    ages.at("nobody");
  } catch (const out_of_range&) {
    cout << "absent\n";
  }
}

template <class S> void churn() {
  S all;
  unsigned state = 1;
  for (int i = 0; i < 300; ++i) {
    state = state * 1103515245 + 12345;
    if (i % 3 == 2) all.erase(state >> 16 & 63);
    else all.insert(state >> 16 & 63);
  }
  show_set(all);
  for (auto it = all.begin(); it != all.end();) it = *it % 2 ? all.erase(it) : next(it);
  show_set(S(all));
}

struct Point {
  int x, y;
  bool operator<(const Point& other) const { return tie(x, y) < tie(other.x, other.y); }
};

struct Loud {
  char letter;
  ~Loud() { cout << letter; }
};

void orders() {
  multimap<int, char> hinted{{1, 'a'}, {1, 'b'}};
  hinted.insert(hinted.begin(), {1, 'c'});
  unordered_multimap<int, char> grouped;
  for (int i = 0; i != 20; ++i) grouped.emplace(i % 3, 'a' + i);
  for (auto [key, letter] : hinted) cout << letter;
  for (auto [key, letter] : grouped) cout << letter;
  map<int, Loud> owners;
  for (char letter : {'x', 'y', 'z'}) owners[letter].letter = letter;
  static Loud last[] = {{'\n'}, {'!'}};
}

int main() {
  orders();
  maps<map<string, int>>();
  maps<unordered_map<string, int>>();
  churn<set<int>>();
  churn<multiset<int>>();
  churn<set<int, greater<int>>>();
  churn<unordered_set<int>>();

  multimap<int, char> many{{2, 'a'}, {1, 'b'}, {2, 'c'}};
  many.insert(pair<int, char>(2, 'd'));
  for (auto [first, last] = many.equal_range(2); first != last; ++first) cout << first->second;
  cout << many.lower_bound(0)->second << many.rbegin()->second << (many.upper_bound(2) == many.end()) << '\n';

  map<string, int, less<>> from{{"a", 1}, {"b", 2}, {"c", 3}}, to{{"b", 9}};
  auto node = from.extract("a");
  node.key() = "z";
  cout << to.insert(std::move(node)).inserted << from.count(string_view("c"));
  auto moved = from.find("c");
  to.merge(from);
  to.erase(moved);
  show_map(from), show_map(to);

  unordered_multiset<int> bag{1, 14, 1, 27, 1};
  cout << bag.count(1) << bag.erase(1) << bag.size() << '\n';
  unordered_map<int, int> reserved;
  reserved.reserve(100);
  for (int i = 0; i < 9; ++i) reserved[i * 103] = i;
  show_map(reserved);

  map<Point, unique_ptr<int>> owners;
  owners[{2, 1}] = make_unique<int>(5);
  owners.emplace(Point{1, 9}, new int(6));
  cout << *owners.begin()->second;
  map<int, map<int, string>> nested;
  nested[1][2] = "deep";
  map<type_index, int> by_type{{typeid(int), 1}};
  cout << nested[1][2] << by_type.count(typeid(int)) << by_type.count(typeid(char)) << '\n';
}
