// Formatted output.
#pragma once
#include <streams/buffer.h>

// These pad to `width` as `flags` say, and return false where the file takes no output. An integer comes sign-extended,
// with its size in bytes, negated where it is signed.
bool __dl_print_text(FILE* file, const char* text, int count, int flags, int width, char fill);
bool __dl_print_integer(FILE* file, unsigned long value, int size, int flags, int width, char fill);
bool __dl_print_float(FILE* file, double value, int precision, int flags, int width, char fill);

namespace std {

template <> class basic_ostream<char, char_traits<char>> : virtual public ios {
 public:
  basic_ostream() {}
  explicit basic_ostream(streambuf* buffer) { init(buffer); }

  class sentry {
   public:
    explicit sentry(basic_ostream& stream) : ready_(stream.good()) {}
    explicit operator bool() const { return ready_; }

   private:
    bool ready_;
  };

  ostream& operator<<(int value) { return integer_((long)value, -4); }
  ostream& operator<<(unsigned value) { return integer_(value, 4); }
  ostream& operator<<(long value) { return integer_(value, -8); }
  ostream& operator<<(unsigned long value) { return integer_(value, 8); }
  ostream& operator<<(long long value) { return integer_(value, -8); }
  ostream& operator<<(unsigned long long value) { return integer_(value, 8); }
  ostream& operator<<(short value) { return integer_((long)value, -2); }
  ostream& operator<<(unsigned short value) { return integer_(value, 2); }
  ostream& operator<<(float value) { return float_(value); }
  ostream& operator<<(double value) { return float_(value); }
  ostream& operator<<(long double value) { return float_((double)value); }
  ostream& operator<<(bool value) {
    if (flags_ & boolalpha) return text_(value ? "true" : "false", value ? 4 : 5);
    return integer_(value, -8);
  }
  ostream& operator<<(const void* pointer) {
    int before = flags_;
    flags_ = (before & ~(basefield | uppercase)) | hex | showbase;
    integer_((unsigned long)pointer, 8);
    flags_ = before;
    return *this;
  }
  ostream& operator<<(nullptr_t) { return text_("nullptr", 7); }
  ostream& operator<<(streambuf* source) {
    if (source->sgetc() == EOF) setstate(failbit);
    for (int c; (c = source->sbumpc()) != EOF;) put((char)c);
    return *this;
  }
  ostream& operator<<(ostream& (*manipulator)(ostream&)) { return manipulator(*this); }
  ostream& operator<<(ios& (*manipulator)(ios&)) { return manipulator(*this), *this; }
  ostream& operator<<(ios_base& (*manipulator)(ios_base&)) { return manipulator(*this), *this; }

  ostream& put(char c) { return write(&c, 1); }
  ostream& write(const char* text, streamsize count) {
    ios& state = *this;
    if (state.state_) return *this;
    FILE* file = state.buffer_->file_;
    if (file ? !__dl_print_text(file, text, (int)count, 0, 0, 0) : state.buffer_->xsputn(text, count) != count) setstate(badbit);
    return *this;
  }
  ostream& flush() {
    streambuf* buffer = buffer_;
    if (buffer && !buffer->file_ && buffer->sync() == -1) setstate(badbit);
    return *this;
  }
  streampos tellp() { return fail() ? -1 : buffer_->seekoff(0, cur, out); }
  ostream& seekp(streamoff offset, int origin = beg) {
    if (!fail() && buffer_->seekoff(offset, origin, out) == -1) setstate(failbit);
    return *this;
  }

  // Each of these three prints a field, and uses up the width.
  ostream& text_(const char* text, int count) {
    ios& state = *this;
    FILE* file = state.state_ ? nullptr : state.buffer_->file_;
    if (!file) return pad_(text, count);
    if (!__dl_print_text(file, text, count, state.flags_, state.width_, state.fill_)) state.state_ = badbit;
    if (state.width_) state.width_ = 0;
    return *this;
  }
  ostream& integer_(unsigned long value, int size) {
    ios& state = *this;
    FILE* file = state.state_ ? nullptr : state.buffer_->file_;
    if (!file) return buffer_number_(value, size, 0);
    if (!__dl_print_integer(file, value, size, state.flags_, state.width_, state.fill_)) state.state_ = badbit;
    if (state.width_) state.width_ = 0;
    return *this;
  }
  ostream& float_(double value) {
    ios& state = *this;
    FILE* file = state.state_ ? nullptr : state.buffer_->file_;
    if (!file) return buffer_number_(0, 0, value);
    if (!__dl_print_float(file, value, state.precision_, state.flags_, state.width_, state.fill_)) state.state_ = badbit;
    if (state.width_) state.width_ = 0;
    return *this;
  }

 private:
  ostream& pad_(const char* text, int count) {
    ios& state = *this;
    if (state.state_) return *this;
    bool text_first = (state.flags_ & adjustfield) == left;
    if (text_first) write(text, count);
    for (int padding = state.width_ - count; padding > 0; --padding) put(state.fill_);
    if (!text_first) write(text, count);
    if (state.width_) state.width_ = 0;
    return *this;
  }

  // Prints `real` where `size` is 0.
  ostream& buffer_number_(unsigned long integer, int size, double real) {
    ios& state = *this;
    if (state.state_) return *this;
    char nearby[48];
    char* text = nearby;
    int length = sizeof(nearby);
    for (int room = 0; length > room;) {
      if (room) text = (char*)__dl_allocate(length, nullptr, length);
      room = length;
      length = size ? __dl_format_integer(text, room, integer, size, state.flags_, state.width_, state.fill_)
                    : __dl_format_float(text, room, real, state.precision_, state.flags_, state.width_, state.fill_);
    }
    write(text, length);
    if (text != nearby) __dl_free(text);
    if (state.width_) state.width_ = 0;
    return *this;
  }
};

inline ostream& operator<<(ostream& stream, const char* text) {
  if (text) return stream.text_(text, (int)strlen(text));
  stream.state_ |= ios_base::badbit;
  return stream;
}
inline ostream& operator<<(ostream& stream, char c) { return stream.text_(&c, 1); }
inline ostream& operator<<(ostream& stream, signed char c) { return stream << (char)c; }
inline ostream& operator<<(ostream& stream, unsigned char c) { return stream << (char)c; }
inline ostream& operator<<(ostream& stream, const signed char* text) { return stream << (const char*)text; }
inline ostream& operator<<(ostream& stream, const unsigned char* text) { return stream << (const char*)text; }
template <class Traits, class Allocator> ostream& operator<<(ostream& stream, const basic_string<char, Traits, Allocator>& text) {
  return stream.text_(text.data_, (int)text.size_);
}
template <class Traits> ostream& operator<<(ostream& stream, basic_string_view<char, Traits> text) {
  return stream.text_(text.text_, (int)text.length_);
}

template <class Stream, class T, class = enable_if_t<__dl_is_base_of<ios_base, Stream>>,
          class = decltype(std::declval<Stream&>() << std::declval<const T&>())>
Stream&& operator<<(Stream&& stream, const T& value) {
  stream << value;
  return static_cast<Stream&&>(stream);
}

// Templates, as in the standard: `os << endl` needs a target type, and libraries name `endl<char, Traits>`.
template <class C, class Traits> basic_ostream<C, Traits>& flush(basic_ostream<C, Traits>& stream) { return stream.flush(); }
template <class C, class Traits> basic_ostream<C, Traits>& endl(basic_ostream<C, Traits>& stream) {
  return stream.write("\n", 1).flush();
}
template <class C, class Traits> basic_ostream<C, Traits>& ends(basic_ostream<C, Traits>& stream) { return stream.put('\0'); }

}  // namespace std
