// Callables, tuples and smart pointers.
#include <functional>
#include <iostream>
#include <memory>
#include <string>
#include <tuple>
#include <vector>
using namespace std;
using namespace std::placeholders;

int subtract(int a, int b) { return a - b; }
void bump(int& counter, int by) { counter += by; }

struct Base {
  virtual ~Base() { cout << "~Base "; }
};
struct Device : Base, enable_shared_from_this<Device> {
  int level = 1;
  int scaled(int by) const { return level * by; }
  void set(int to) { level = to; }
};

void callables() {
  Device device;
  int counter = 0;
  function<int(int, int)> f = subtract, empty;
  cout << f(5, 3) << bind(f, _2, _1)(5, 3) << bind(subtract, bind(subtract, _1, 1), 2)(9) << !empty << (f != nullptr);
  cout << bind<long>(subtract, _1, 1)(8) << function(subtract)(4, 1);
  function<void()> later = bind(bump, ref(counter), 2);
  later(), later();
  function<void(int)> setter = bind(&Device::set, &device, _1);
  setter(counter);
  function<int(const Device&, int)> method = &Device::scaled;
  cout << method(device, 2) << mem_fn(&Device::level)(device) << invoke(&Device::scaled, &device, 3);
  vector<function<string(string)>> stages{[](string s) { return s + "!"; }, [n = 0](string s) mutable { return s + to_string(++n); }};
  for (int round = 0; round < 2; ++round)
    for (auto& stage : stages) cout << stage("x");
  f = nullptr;
  try {
    f(1, 2);
  } catch (const bad_function_call& error) {
    cout << error.what() << '\n';
  }
}

tuple<int, string, double> three() { return {1, "two", 3.5}; }

void tuples() {
  auto [a, b, c] = three();
  cout << a << b << c << get<string>(three()) << tuple_size<tuple<int, int>>::value;
  tie(a, ignore, c) = make_tuple(7, "x", 0.5);
  tie(a, b) = make_pair(a + 1, "y");
  cout << a << b << c << apply(subtract, make_tuple(9, 4)) << (make_tuple(1, 2) < make_tuple(1, 3));
  auto joined = tuple_cat(make_tuple(1), three());
  get<0>(joined) = 4;
  cout << get<0>(joined) << get<2>(joined) << '\n';
}

void pointers() {
  unique_ptr<Base> sole = make_unique<Device>();
  unique_ptr<Base> other = std::move(sole);
  cout << !sole << (other != nullptr);
  other = make_unique<Device>();
  other.reset();
  auto numbers = make_unique<int[]>(3);
  numbers[1] = 4;
  cout << numbers[0] << numbers[1];
  {
    unique_ptr<int, void (*)(int*)> custom(new int(5), [](int* p) { cout << "free" << *p, delete p; });
  }
  weak_ptr<Device> watcher;
  {
    shared_ptr<Base> base = make_shared<Device>();
    shared_ptr<Device> device = dynamic_pointer_cast<Device>(base);
    watcher = device;
    cout << base.use_count() << (device->shared_from_this() == device) << watcher.lock()->level;
    base = nullptr;
    cout << watcher.use_count();
    device.reset(new Device);
  }
  cout << watcher.expired() << '\n';
}

int main() {
  callables();
  tuples();
  pointers();
}
