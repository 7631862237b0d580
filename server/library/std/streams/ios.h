// The state that all streams have: format flags, error bits and a buffer.
#pragma once
#include <streams/locale.h>
#include <string>
#include <system_error>
#include <typeinfo>

namespace std {



class [[deltalens::stream_state]] ios_base {
 public:
  typedef int fmtflags;
  typedef int iostate;
  typedef int openmode;
  typedef int seekdir;

  // The values are libstdc++'s, since programs print them; the engines know the format flags too.
  static constexpr int boolalpha = 1, dec = 2, fixed = 4, hex = 8, internal = 16, left = 32, oct = 64, right = 128;
  static constexpr int scientific = 256, showbase = 512, showpoint = 1024, showpos = 2048, skipws = 4096;
  static constexpr int unitbuf = 8192, uppercase = 16384;
  static constexpr int adjustfield = 176, basefield = 74, floatfield = 260;
  static constexpr int goodbit = 0, badbit = 1, eofbit = 2, failbit = 4;
  static constexpr int app = 1, ate = 2, binary = 4, in = 8, out = 16, trunc = 32;
  static constexpr int beg = 0, cur = 1, end = 2;

  class Init {};
  class failure : public runtime_error {
   public:
    explicit failure(const string& message, const error_code& = error_code()) : runtime_error(message + ": iostream error") {}
  };

  virtual ~ios_base() {}

  int flags() const { return flags_; }
  int flags(int wanted) { return setf(wanted, -1); }
  int setf(int wanted) { return setf(wanted, wanted); }
  int setf(int wanted, int mask) {
    int before = flags_;
    flags_ = (before & ~mask) | (wanted & mask);
    return before;
  }
  void unsetf(int unwanted) { flags_ &= ~unwanted; }
  streamsize width() const { return width_; }
  streamsize width(streamsize wanted) {
    int before = width_;
    width_ = (int)wanted;
    return before;
  }
  streamsize precision() const { return precision_; }
  streamsize precision(streamsize wanted) {
    int before = precision_;
    precision_ = (int)wanted;
    return before;
  }

  locale getloc() const { return locale(facets_); }
  locale imbue(const locale& chosen) {
    if (chosen.changes_streams_()) __dl_unsupported("a stream with a facet for numbers or characters of its own");
    return locale(std::exchange(facets_, chosen.facets_));
  }
  static bool sync_with_stdio(bool = true) { return true; }

  static int xalloc() {
    static int used = 0;
    if (used == 8) __dl_unsupported("more than 8 calls of ios_base::xalloc");
    return used++;
  }
  long& iword(int index) { return words_[index]; }
  void*& pword(int index) { return pointers_[index]; }

  [[deltalens::quiet]] int flags_ = skipws | dec;
  [[deltalens::quiet]] int width_ = 0;
  [[deltalens::quiet]] int precision_ = 6;
  [[deltalens::quiet]] long words_[8] = {};
  [[deltalens::quiet]] void* pointers_[8] = {};
  [[deltalens::quiet]] const __dl_installed_facet* facets_ = nullptr;
};

template <> class [[deltalens::stream_state]] basic_ios<char, char_traits<char>> : public ios_base {
 public:
  typedef char char_type;
  typedef int int_type;
  typedef streampos pos_type;
  typedef streamoff off_type;
  typedef char_traits<char> traits_type;

  basic_ios() {}
  explicit basic_ios(streambuf* buffer) { init(buffer); }
  basic_ios(const basic_ios&) = delete;
  void init(streambuf* buffer) {
    buffer_ = buffer;
    state_ = buffer ? goodbit : badbit;
  }

  explicit operator bool() const { return !(state_ & (failbit | badbit)); }
  bool operator!() const { return state_ & (failbit | badbit); }
  bool good() const { return state_ == goodbit; }
  bool eof() const { return state_ & eofbit; }
  bool fail() const { return state_ & (failbit | badbit); }
  bool bad() const { return state_ & badbit; }
  int rdstate() const { return state_; }
  void setstate(int bits) { clear(state_ | bits); }
  [[deltalens::throws_at_limit]] void clear(int state = goodbit) {
    state_ = buffer_ ? state : state | badbit;
    if (state_ & thrown_) throw failure("basic_ios::clear");
  }
  int exceptions() const { return thrown_; }
  void exceptions(int bits) {
    thrown_ = bits;
    clear(state_);
  }

  streambuf* rdbuf() const { return buffer_; }
  streambuf* rdbuf(streambuf* buffer) {
    streambuf* before = buffer_;
    init(buffer);
    return before;
  }
  ostream* tie() const { return tied_; }
  ostream* tie(ostream* stream) { return std::exchange(tied_, stream); }
  char fill() const { return fill_; }
  char fill(char wanted) {
    char before = fill_;
    fill_ = wanted;
    return before;
  }
  char widen(char c) const { return c; }
  char narrow(char c, char) const { return c; }
  basic_ios& copyfmt(const basic_ios& other) {
    flags_ = other.flags_;
    width_ = other.width_;
    precision_ = other.precision_;
    fill_ = other.fill_;
    return *this;
  }

  streambuf* buffer_ = nullptr;
  [[deltalens::quiet]] ostream* tied_ = nullptr;
  [[deltalens::quiet]] int state_ = goodbit;
  [[deltalens::quiet]] int thrown_ = goodbit;
  [[deltalens::quiet]] char fill_ = ' ';
};

#define __DL_CHOICE(name, value, mask)               \
  inline ios_base& name(ios_base& stream) {          \
    stream.flags_ = (stream.flags_ & ~(mask)) | (value); \
    return stream;                                   \
  }
#define __DL_SWITCH(name)                               \
  __DL_CHOICE(name, ios_base::name, ios_base::name)     \
  __DL_CHOICE(no##name, 0, ios_base::name)
__DL_SWITCH(boolalpha)
__DL_SWITCH(showbase)
__DL_SWITCH(showpoint)
__DL_SWITCH(showpos)
__DL_SWITCH(skipws)
__DL_SWITCH(unitbuf)
__DL_SWITCH(uppercase)
__DL_CHOICE(dec, ios_base::dec, ios_base::basefield)
__DL_CHOICE(hex, ios_base::hex, ios_base::basefield)
__DL_CHOICE(oct, ios_base::oct, ios_base::basefield)
__DL_CHOICE(left, ios_base::left, ios_base::adjustfield)
__DL_CHOICE(right, ios_base::right, ios_base::adjustfield)
__DL_CHOICE(internal, ios_base::internal, ios_base::adjustfield)
__DL_CHOICE(fixed, ios_base::fixed, ios_base::floatfield)
__DL_CHOICE(scientific, ios_base::scientific, ios_base::floatfield)
__DL_CHOICE(hexfloat, ios_base::floatfield, ios_base::floatfield)
__DL_CHOICE(defaultfloat, 0, ios_base::floatfield)
#undef __DL_SWITCH
#undef __DL_CHOICE

}  // namespace std
