// The containers and text views that come with SystemC, which older and newer models use as their own.
#pragma once

#include <list>
#include <new>
#include <string>
#include <string_view>
#include <vector>

namespace sc_core {

template <class T> class sc_pvector : public std::vector<T> {
 public:
  sc_pvector(int = 0) {}

  // It grows to hold any index.
  T& operator[](unsigned index) {
    if (index >= this->size()) this->resize(index + 1);
    return this->at(index);
  }
  T& fetch(int index) { return this->at(index); }
  void put(T item, int index) { this->at(index) = item; }
  void erase_all() { this->clear(); }
};

template <class T> class sc_plist_iter;

template <class T> class sc_plist {
 public:
  typedef sc_plist_iter<T> iterator;

  bool empty() const { return dl_items.empty(); }
  int size() const { return int(dl_items.size()); }
  [[deltalens::needs_element]] T front() const { return dl_items.front(); }
  [[deltalens::needs_element]] T back() const { return dl_items.back(); }
  void push_front(T item) { dl_items.push_front(item); }
  void push_back(T item) { dl_items.push_back(item); }
  [[deltalens::needs_element]] T pop_front() {
    T item = front();
    dl_items.pop_front();
    return item;
  }
  [[deltalens::needs_element]] T pop_back() {
    T item = back();
    dl_items.pop_back();
    return item;
  }
  void erase_all() { dl_items.clear(); }

  std::list<T> dl_items;
};

template <class T> class sc_plist_iter {
 public:
  sc_plist_iter(sc_plist<T>* list) : items_(&list->dl_items), place_(items_->begin()) {}
  sc_plist_iter(sc_plist<T>& list) : sc_plist_iter(&list) {}

  bool empty() const { return place_ == items_->end(); }
  T get() const { return *place_; }
  T operator*() const { return *place_; }
  void set(T item) { *place_ = item; }
  void operator++(int) { ++place_; }
  void remove() { place_ = items_->erase(place_); }

 private:
  std::list<T>* items_;
  typename std::list<T>::iterator place_;
};

// Accellera's allocator for small objects, which here is the ordinary one.
class sc_mempool {
 public:
  static void* allocate(std::size_t bytes) { return ::operator new(bytes); }
  static void release(void* block, std::size_t) { ::operator delete(block); }
};

class sc_string_view : public std::string_view {
 public:
  sc_string_view() {}
  sc_string_view(const char* text) : std::string_view(text) {}
  sc_string_view(const char* text, std::size_t length) : std::string_view(text, length) {}
  sc_string_view(const std::string& text) : std::string_view(text.data(), text.size()) {}
  sc_string_view(std::string_view view) : std::string_view(view) {}

  bool starts_with(sc_string_view start) const { return substr(0, start.size()) == start; }
  bool ends_with(sc_string_view end) const { return size() >= end.size() && substr(size() - end.size()) == end; }
  operator std::string() const { return str(); }
  std::string str() const { return std::string(data(), size()); }
};

// A view that a zero is known to follow.
class sc_zstring_view : public sc_string_view {
 public:
  sc_zstring_view(const char* text = nullptr) : sc_string_view(text ? text : "") {}
  sc_zstring_view(const std::string& text) : sc_string_view(text.c_str()) {}

  const char* c_str() const { return data(); }
};

}  // namespace sc_core
