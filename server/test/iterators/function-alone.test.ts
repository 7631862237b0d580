// The iterator rules on functions that nothing runs.
import { describe, test } from "vitest";
import { expectMarked } from "./expectations";

describe("vector", () => {
  test("promises no capacity but what was reserved", () =>
    expectMarked(`
      int unreserved() {
        vector<int> v;
        v.push_back(10);
        vector<int>::const_iterator first = v.begin();
        v.push_back(6);
        return *first; // !invalid
      }
      int reserved() {
        vector<int> v;
        v.reserve(5);
        v.push_back(10);
        vector<int>::const_iterator first = v.begin();
        v.push_back(6);
        return *first;
      }
      int grown_where_libstdcxx_has_room() {
        vector<int> v;
        for (int i = 0; i < 3; ++i) v.push_back(i);
        int& first = v[0];
        v.push_back(3);
        return first; // !invalid
      }
      int cleared_and_refilled() {
        vector<int> v(4);
        v.clear();
        v.push_back(1);
        int* first = v.data();
        v.push_back(2);
        return *first;
      }`));

  test("follows the reserved amount along each path", () =>
    expectMarked(`
      #define APPEND(n) vector<int> v; v.reserve(n); v.push_back(1); auto it = v.begin(); v.push_back(2);
      int guarded(size_t n) { APPEND(n) return n > 1 ? *it : 0; }
      int off_by_one(size_t n) { APPEND(n) return n > 0 ? *it : 0; } // !invalid
      int by_a_bit(unsigned n) { APPEND(n) if (n & 4) return *it; return 0; }
      int by_a_product(unsigned char n) { APPEND(n) if (n * n > 1) return *it; return 0; }
      int filled(const vector<int>& source) {
        vector<int> v;
        v.reserve(source.size() + 1);
        v.push_back(0);
        int& total = v.front();
        for (int x : source) v.push_back(x), total += x;
        return total;
      }
      int asks_first(vector<int>& v) {
        auto it = v.begin();
        if (v.size() < v.capacity()) v.push_back(1);
        return *it;
      }`));

  test("insert and erase spare the positions before them", () =>
    expectMarked(`
      int before() { vector<int> v{1, 2, 3}; auto it = v.begin(); v.erase(it + 1); return *it; }
      int after() { vector<int> v{1, 2, 3}; auto it = v.begin() + 2; v.erase(it - 1); return *it; } // !invalid
      int shifted(vector<int>& v) { int& last = v.back(); v.erase(v.begin()); return last; } // !invalid
      int popped(vector<int>& v) { int& last = v.back(); v.pop_back(); return last; } // !invalid
      int other_popped(vector<int>& v) { int& first = v.front(); if (v.size() > 1) v.pop_back(); return first; }
      int inserted() { vector<int> v{1, 2}; v.reserve(9); auto it = v.begin(); v.insert(it + 1, 0); return *it; }
      bool old_end() { vector<int> v; v.reserve(9); auto end = v.end(); v.push_back(0); return v.begin() == end; } // !invalid
      void own_element(vector<int>& v) { v.push_back(v[0]); v.push_back(v.back()); }
      void compacted(vector<int>& v) { v.erase(remove(v.begin(), v.end(), 0), v.end()); }
      int shrunk(vector<int>& v) { auto it = v.begin(); v.shrink_to_fit(); return *it; } // !invalid
      int assigned(vector<int>& v, const vector<int>& w) { auto it = v.begin(); v = w; return *it; } // !invalid`));

  test("trusts room that other code may have reserved", () =>
    expectMarked(`
      struct Pool {
        vector<int> slots;
        Pool() { slots.reserve(64); }
        int add() { int& first = slots.front(); slots.push_back(1); return first; }
      };
      static long append(vector<long>& v) { auto it = v.begin(); v.push_back(1); return *it; }
      long roomy() { vector<long> v{1}; v.reserve(2); return append(v); }`));
});

test("a deque's references outlast its iterators", () =>
  expectMarked(`
    int reference(deque<int>& d) { int& r = d.front(); d.push_back(1); d.push_front(2); return r; }
    int iterator_(deque<int>& d) { auto it = d.begin(); d.push_front(2); return *it; } // !invalid
    int middle() { deque<int> d{1, 2, 3}; int& r = d.front(); d.erase(d.begin() + 1); return r; } // !invalid
    int ends() { deque<int> d{1, 2, 3}; auto it = d.begin() + 1; d.pop_front(); d.pop_back(); return *it; }
    int served(deque<string>& d) { string& head = d.front(); d.pop_front(); return head.size(); } // !invalid`));

test("nodes stay until they are erased", () =>
  expectMarked(`
    int kept(list<int>& l) { auto it = l.begin(); l.push_front(1); l.push_back(2); l.pop_front(); l.sort(); return *it; }
    int gone(list<int>& l) { auto it = l.begin(); l.push_back(2); l.pop_front(); return *it; } // !invalid
    int same_key(map<int, int>& m, int k) { auto it = m.find(k); if (it == m.end()) return 0; m.erase(k); return it->second; } // !invalid
    int other_key(map<int, int>& m, int k, int j) { auto it = m.find(k); m.erase(j); m[j + 1] = 0; return it->second; }
    int by_name(map<string, int>& m, const string& k) { int& r = m[k]; m.erase(k); return r; } // !invalid
    int passed(list<int>& l, list<int>::iterator it) { l.erase(it); return *it; } // !invalid
    int spliced(list<int>& a, list<int>& b) { auto it = a.begin(); b.splice(b.end(), a, it); a.clear(); b.erase(it); return 0; }
    bool end_stays(list<int>& l) { auto end = l.end(); l.clear(); l.push_back(1); return l.begin() == end; }
    int swapped(list<int>& a) { list<int> b{1}; auto it = b.begin(); a.swap(b); b.clear(); a.erase(it); return 0; }`));

test("a rehash invalidates iterators, and no references", () =>
  expectMarked(`
    int iterator_(unordered_map<int, int>& m) { auto it = m.begin(); m.emplace(1, 2); return it->second; } // !invalid
    int reference(unordered_map<int, int>& m) { int& r = m[0]; m.emplace(1, 2); m.rehash(99); return r; }
    int reserved() { unordered_set<int> s; s.reserve(4); auto it = s.insert(1).first; s.insert(2); return *it; }
    void updated(unordered_map<int, int>& m) { for (auto& entry : m) m[entry.first] = 0; }`));

test("any change to a string may move its text", () =>
  expectMarked(`
    char appended(string& s) { const char* text = s.c_str(); s += "x"; return *text; } // !invalid
    char read(string& s) { const char* text = s.c_str(); s[0] = s.back(); s.find('x'); return *text; }
    void temporary(const string& s) {
      const char* text = (s + ".log").c_str();
      puts(text); // !invalid
    }
    void in_one_statement(const string& s) { puts((s + ".log").c_str()); }
    void stripped(string& s) { for (auto it = s.begin(); it != s.end();) it = *it == ' ' ? s.erase(it) : it + 1; }`));

test("loops that change what they walk", () =>
  expectMarked(`
    function<bool(int)> expired;
    void stepped(list<int>& l) { for (auto it = l.begin(); it != l.end(); ++it) if (expired(*it)) l.erase(it); } // !invalid
    void left(vector<int>& v) { for (auto it = v.begin(); it != v.end(); ++it) if (expired(*it)) { v.erase(it); break; } }
    void flagged(vector<int>& v) { bool done = false; for (auto it = v.begin(); !done && it != v.end();) if (*it) v.erase(it), done = true; else ++it; }
    void returned(deque<int>& d) { for (auto it = d.begin(); it != d.end();) if (expired(*it)) it = d.erase(it); else ++it; }
    void post(set<int>& s) { for (auto it = s.begin(); it != s.end();) if (expired(*it)) s.erase(it++); else ++it; }
    void post_in_vector(vector<int>& v) { for (auto it = v.begin(); it != v.end();) v.erase(it++); } // !invalid
    void saved(list<int>& l) { for (auto it = l.begin(); it != l.end();) { auto next = std::next(it); l.erase(it); it = next; } }
    void by_key(map<int, int>& m) { for (auto& [key, value] : m) if (expired(value)) m.erase(key); } // !invalid
    void by_value(set<int>& s) { for (int x : s) if (expired(x)) s.erase(x); } // !invalid
    void grown(vector<int>& v, bool* log) { for (int x : v) { if (x > 9) v.push_back(x / 2); if (*log) puts(""); } } // !invalid
    void nested(vector<vector<int>>& rows) { for (auto& row : rows) row.push_back(0); }
    void backwards(list<int>& l) { for (auto it = l.rbegin(); it != l.rend();) it = expired(*it) ? decltype(it)(l.erase(next(it).base())) : next(it); }
    int long_loop() { vector<int> v; for (int i = 0; i < 1000; ++i) v.push_back(i); auto it = v.begin(); v.clear(); return *it; } // !invalid`));

test("across calls, and into lambdas and templates", () =>
  expectMarked(`
    class Buffer {
      vector<int> pending;
      void flush_if_full() { if (pending.size() >= 3) pending.clear(); }
      int& oldest() { return pending.front(); }
      void note(int& element) { pending.push_back(0); element = 1; } // !invalid
    public:
      int stale() { int& r = oldest(); flush_if_full(); return r; } // !invalid
      int small() { if (pending.size() > 2) return 0; int& r = oldest(); flush_if_full(); return r; }
      void aliased() { note(pending[0]); }
    };
    vector<int>::iterator first_of_copy(vector<int> v) { return v.begin(); }
    int from_copy(vector<int>& v) { auto it = first_of_copy(v); return *it; } // !invalid
    int scoped() { set<int>::iterator it; { set<int> s{1}; it = s.begin(); } return *it; } // !invalid
    int owned() { auto v = make_unique<vector<int>>(3); auto it = v->begin(); v.reset(); return *it; } // !invalid
    int moved() { vector<int> a{1}; auto it = a.begin(); vector<int> b = std::move(a); return *it; }
    int captured(vector<int>& v) { auto reset = [&] { v.clear(); }; auto it = v.begin(); reset(); return *it; } // !invalid
    template <class C> void drain(C& c) { for (auto it = c.begin(); it != c.end(); ++it) c.erase(it); } // !invalid
    void drained(map<int, int>& m) { drain(m); }
    int unset() { list<int>::iterator it; return *it; } // !invalid`));

test("conditions that may exclude each other raise no alarm", () =>
  expectMarked(`
    function<bool()> is_full, has_room;
    void fatal() { exit(1); }
    int opposite(vector<int>& v, int n) { auto it = v.begin(); if (n > 3) v.clear(); return n < 2 ? *it : 0; }
    int overlapping(vector<int>& v, int n) { auto it = v.begin(); if (n > 3) v.clear(); return n < 5 ? *it : 0; } // !invalid
    int unknown(vector<int>& v) { auto it = v.begin(); if (is_full()) v.clear(); return has_room() ? *it : 0; }
    int ends(vector<int>& v, int n) {
      auto it = v.begin();
      if (n == 1) v.clear(), fatal();
      if (n == 2) { v.clear(); SC_REPORT_FATAL("id", "text"); }
      if (n == 3) { v.clear(); throw 1; }
      if (n == 4) v.clear(), it = v.insert(v.end(), 0);
      return *it;
    }`));

test("missing elements, unless the caller can rule them out", () =>
  expectMarked(`
    int end_(const vector<int>& v) { return *v.end(); } // !range
    int reverse_end(list<int>& l) { return *l.rend(); } // !range
    int before_begin(vector<int>& v) { return *(v.begin() - 1); } // !range
    int fresh() { queue<int> q; return q.front(); } // !range
    void once_too_often() { stack<int> s; s.push(1); s.pop(); s.pop(); } // !range
    int drained(deque<int>& d) { while (!d.empty()) d.pop_front(); return d.back(); } // !range
    int inverted(map<int, int>& m) { auto it = m.find(1); if (it == m.end()) return it->second; return 0; } // !range
    int only_warns(queue<int>& q) { if (q.empty()) cout << "empty" << endl; return q.front(); } // !range
    void erases_end(list<int>& l) { l.erase(l.end()); } // !range
    void only_reserved(int n) { vector<int> v; v.reserve(n); for (int i = 0; i < n; ++i) v[i] = i; } // !range
    int past_last(vector<int>& v) { return v[v.size()]; } // !range
    int* end_address(vector<int>& v) { return &v[v.size()]; }
    int precondition(vector<int>& v, map<int, int>& m) { v.pop_back(); return v.back() + m.find(1)->second; }
    int after_loop(vector<int>& v) { int sum = 0; for (int x : v) sum += x; return sum + v.back(); }
    int filled(int n) { vector<int> v; for (int i = 0; i < n; ++i) v.push_back(i); return v.front(); }
    int searched(list<int>& l) { auto it = l.begin(); for (; it != l.end(); ++it) if (*it) break; return *it; }
    int refilled(deque<int>& d, function<void()> refill) { if (d.empty()) refill(); return d.front(); }
    int awaited(deque<int>& d, sc_event& e) { if (d.empty()) wait(e); return d.front(); }
    int mirrored(vector<int>& v) { vector<int> w(v.rbegin(), v.rend()); return v.empty() ? 0 : w.front() + *find(v.rbegin(), v.rend(), 1); }
    int last(vector<int>& v) { return *(v.end() - 1) + *prev(v.end()) + *v.rbegin(); }
    int indexed(int i) { vector<int> two[2]; two[i].push_back(1); return two[0].front(); }
    int throws() { vector<int> v; v.at(0); return v.front(); }
    int read(istream& in) { string s; in >> s; vector<int> v; copy(s.begin(), s.end(), back_inserter(v)); return s.front() + v.front(); }`));

test("iterators of two containers", () =>
  expectMarked(`
    struct Lists {
      list<int> a, b;
      list<int> copy() const { return a; }
      const list<int>& view() const { return a; }
      void erased() { b.erase(a.begin()); } // !mismatch
      bool compared() { return find(a.begin(), a.end(), 1) != b.end(); } // !mismatch
      long range() { return count(a.begin(), b.end(), 1); } // !mismatch
      long temporaries() { return count(copy().begin(), copy().end(), 1); } // !mismatch
      long views() { return count(view().begin(), view().end(), 1); }
      void inserted() { b.insert(b.end(), a.begin(), a.end()); }
      bool equal_() { return equal(a.begin(), a.end(), b.begin()); }
      bool is_a, was_a;
      void tied() { auto it = is_a ? a.begin() : b.begin(); if (was_a) a.erase(it); else b.erase(it); }
      void chosen(bool first) { list<int>& l = first ? a : b; l.erase(l.begin()); }
    };
    void rows(map<int, vector<int>>& m, int k) { sort(m[k].begin(), m[k].end()); }
    vector<int>& all() { static vector<int> one; return one; }
    bool statics() { auto it = all().begin(); wait(); return it != all().end(); }
    void pointers(list<int>* p, list<int>* q) { p->erase(q->begin()); }`));

test("what an argument is for follows from the standard's signature", () =>
  expectMarked(`
    using It = vector<int>::iterator;
    void elements(vector<int>& a, vector<int>& b, vector<pair<It, It>>& v) { v.emplace_back(a.begin(), b.begin()); }
    void hinted(vector<int>& a, set<It>& s) { s.insert(s.end(), a.begin()); }
    void exchanged(vector<int>& a, vector<int>& b) { iter_swap(a.begin(), b.begin()); }
    void appended(string& s, const string& t) { s.append(t.begin(), t.end()); }
    void rotated(vector<int>& a, vector<int>& b) { rotate(a.begin(), a.begin(), b.end()); } // !mismatch
    void misplaced(string& s, string& t) { s.insert(t.begin(), t.begin(), t.end()); } // !mismatch
    int sized() { vector<int> v(2, 7); return *(v.begin() + 2); } // !range
    int buckets() { unordered_set<int> s(8); return *s.begin(); } // !range
    int by_value(map<int, int>& m, int k) { auto it = m.try_emplace(k, 0).first; m.erase(k); return it->second; } // !invalid`));
