// Values that the exported C++ may take as constants and choices that it may make without a branch, beside some that
// only look like them.
#include <systemc.h>

int calls = 0;
int counted() { return ++calls; }

const short TABLE[2][3] = {{-1, 2, -3}, {4, -5, 6}};
const unsigned long long WIDE = 0xFEDCBA9876543210;
const int COMPUTED = 10 * counted();
const double HALVES[] = {0.5, 1.5};
const struct Cache {
  mutable int hits;
} CACHE = {1};
int changing[2] = {1, 2};

int firstSeen(int value) {
  static const int first = value;
  static const int both[2] = {value, counted()};
  return first + both[0] + both[1];
}

struct Node {
  int value;
  Node* next;
};

int valueOr(const Node* node, int otherwise) { return node ? node->value : otherwise; }
int quotient(int a, int b) { return b != 0 ? a / b : -1; }
int entry(long index) { return index < 2 ? changing[index] : 0; }

void clear(Node* node) {
  if (node) node->value = 0;
}

void capitalise(char* text) {
  if (*text == 'q') *text = 'Q';
}

template <class T> T clamped(T value, T low, T high) {
  if (value < low) value = low;
  else if (value > high) value = high;
  return value;
}

int afterThrow(int value) {
  int stage = 1;
  try {
    stage = 2;
    if (value % 2) throw value;
    stage = counted();
  } catch (int) {
    return -stage;
  }
  return stage;
}

SC_MODULE(Top) {
  sc_vector<sc_signal<int>> one{"one", 1}, many{"many", 9}, none{"none"};
  bool flag = false;
  signed char small = 0;

  SC_CTOR(Top) { SC_THREAD(run); }

  void constants(int round) {
    cout << TABLE[0][2] << ' ' << TABLE[1][round % 3] << ' ' << WIDE << ' ' << COMPUTED << ' ' << HALVES[1] << ' ';
    cout << int(reinterpret_cast<const unsigned char*>(&WIDE)[7]) << ' ' << CACHE.hits++ << ' ' << changing[1]++ << ' ';
    cout << firstSeen(round + 7) << '\n';
  }

  void vectors(int round) {
    for (unsigned i = 1; i < many.size(); ++i) many[i].write(many[i - 1].read() + one[0].read());
    one.at(0).write(round);
    for (const auto& signal : many) cout << signal.read() << ' ';
    cout << many[round].read() << ' ' << none.size() << ' ';
    try {
      cout << many.at(9).read() << '\n';
    } catch (const sc_report&) {
      cout << "out of range\n";
    }
  }

  void choices(int round) {
    Node node = {round, nullptr};
    Node* maybe = round % 2 ? &node : nullptr;
    cout << valueOr(maybe, -7) << ' ' << quotient(12, round - 2) << ' ' << entry(round % 2 ? 1 : 1L << 40) << ' ';
    clear(maybe);
    char word[] = "quiet";
    capitalise(round % 2 ? word : const_cast<char*>(name()));
    if (round & 2) flag = !flag;
    small = flag ? small - 100 : small + 3;
    cout << node.value << ' ' << word << ' ' << flag << ' ' << int(small) << ' ' << clamped(round - 3, -1, 1) << ' ';
    cout << clamped(-(1LL << 8 * round), -70000LL, -2LL) << ' ' << clamped(0.4 * round, 0.5, 1.5) << ' ';
    cout << afterThrow(round) << '\n';
  }

  void run() {
    for (int round = 0; round < 6; ++round) {
      constants(round);
      vectors(round);
      choices(round);
      wait(1, SC_NS);
    }
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  cout << top.many.size() << ' ' << top.many[8].read() << '\n';
  return 0;
}
