#include <typeinfo>
#include "expect.h"

struct Root {
  int root = 1;
  Root() { journal += name(); }
  explicit Root(int root) : root(root) {}
  virtual ~Root() { journal += "~" + name(); }
  virtual std::string name() const { return "root"; }
  virtual Root* self() { return this; }
  virtual int scaled(int by = 2) { return root * by; }
};
struct Left : virtual Root {
  int left = 2;
  Left() { journal += name(); }
  std::string name() const override { return "left"; }
};
struct Right : virtual Root {
  int right = 3;
  Right() { journal += name(); }
  Right* self() override { return this; }
  int scaled(int by = 3) override { return right * by; }
  int plain(int add) { return right + add; }
};
struct Both final : Left, Right {
  Both() : Root(7) {}
  ~Both() override { journal += "~both"; }
};

struct Base {
  int value;
  Base(int value, int extra = 0) : value(value + extra) {}
  int pick(int) { return 1; }
  static int count;
  struct Nested;
  friend bool operator==(const Base& a, const Base& b) { return a.value == b.value; }

 protected:
  int hidden() const { return value; }
};
int Base::count = 4;
struct Base::Nested { int twice() { return 2 * count; } };
struct Derived : Base {
  using Base::Base;
  using Base::hidden;
  using Base::pick;
  int pick(const char*) { return 2; }
};

template <class Self> struct Counted { int twice() { return 2 * static_cast<Self*>(this)->size; } };
struct Sized : Base, Counted<Sized> { int size = 21; Sized() : Base(0) {} };

struct Pooled {
  static void* operator new(std::size_t size) { journal += "new"; return ::operator new(size); }
  static void operator delete(void* block) { journal += "delete"; ::operator delete(block); }
  virtual ~Pooled() = default;
};

void diamond() {
  Root* root = new Both;
  EXPECT(noted() == "leftroot" && root->root == 7 && root->name() == "left" && root->scaled() == 6);
  Right* right = dynamic_cast<Right*>(root);
  EXPECT(right->right == 3 && dynamic_cast<Left*>(right)->left == 2 && root->self() == root && right->self() == right);
  EXPECT(typeid(*root) == typeid(Both) && typeid(root) != typeid(Both*));
  EXPECT(dynamic_cast<void*>(right) == static_cast<Both*>(right) && !dynamic_cast<Pooled*>(root));
  int (Both::*method)(int) = &Right::plain;
  int Both::*field = &Right::right;
  int (Root::*dispatched)(int) = &Root::scaled;
  Both& both = dynamic_cast<Both&>(*root);
  EXPECT((both.*method)(1) == 4 && both.*field == 3 && (root->*dispatched)(5) == 15 && both.Root::scaled() == 14);
  EXPECT((std::forward<Both&>(both).*method)(2) == 5);
  delete root;
  EXPECT(noted() == "~both~root");
  try { Root alone(1); (void)dynamic_cast<Left&>(alone); } catch (const std::bad_cast&) { journal += '!'; }
  EXPECT(noted() == "~root!");
}

void members() {
  Derived derived(5, 1);
  EXPECT(derived.hidden() == 6 && derived.pick(0) == 1 && derived.pick("") == 2 && derived == 6);
  EXPECT(Base::Nested().twice() == 8 && Sized().twice() == 42);
  delete new Pooled;
  EXPECT(noted() == "newdelete");
}

int main() {
  diamond();
  members();
  return finish();
}
