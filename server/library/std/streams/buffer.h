// Where a stream's characters go to and come from.
#pragma once
#include <streams/ios.h>

namespace std {

template <> class basic_streambuf<char, char_traits<char>> {
 public:
  typedef char char_type;
  typedef int int_type;
  typedef streampos pos_type;
  typedef streamoff off_type;
  typedef char_traits<char> traits_type;

  virtual ~basic_streambuf() {}

  int sgetc() { return get_ != get_end_ ? (unsigned char)*get_ : underflow(); }
  int sbumpc() { return get_ != get_end_ ? (unsigned char)*get_++ : uflow(); }
  int snextc() { return sbumpc() == EOF ? EOF : sgetc(); }
  int sungetc() { return get_ != get_begin_ ? (unsigned char)*--get_ : pbackfail(); }
  int sputbackc(char c) { return get_ != get_begin_ && get_[-1] == c ? (unsigned char)*--get_ : pbackfail((unsigned char)c); }
  int sputc(char c) { return put_ != put_end_ ? (unsigned char)(*put_++ = c) : overflow((unsigned char)c); }
  streamsize sgetn(char* to, streamsize count) { return xsgetn(to, count); }
  streamsize sputn(const char* text, streamsize count) { return xsputn(text, count); }
  streamsize in_avail() { return get_ != get_end_ ? get_end_ - get_ : showmanyc(); }
  int pubsync() { return sync(); }
  locale getloc() const { return locale(); }
  locale pubimbue(const locale& chosen) { return imbue(chosen), locale(); }
  [[deltalens::stream_buffer]] virtual void imbue(const locale&) {}
  basic_streambuf* pubsetbuf(char* area, streamsize size) { return setbuf(area, size); }
  streampos pubseekoff(streamoff offset, int origin, int which = ios_base::in | ios_base::out) {
    return seekoff(offset, origin, which);
  }
  streampos pubseekpos(streampos position, int which = ios_base::in | ios_base::out) { return seekpos(position, which); }

  char* eback() const { return get_begin_; }
  char* gptr() const { return get_; }
  char* egptr() const { return get_end_; }
  void gbump(int count) { get_ += count; }
  void setg(char* begin, char* next, char* end) { get_begin_ = begin, get_ = next, get_end_ = end; }
  char* pbase() const { return put_begin_; }
  char* pptr() const { return put_; }
  char* epptr() const { return put_end_; }
  void pbump(int count) { put_ += count; }
  void setp(char* begin, char* end) { put_begin_ = put_ = begin, put_end_ = end; }

  [[deltalens::stream_buffer]] virtual int sync() { return 0; }
  [[deltalens::stream_buffer]] virtual basic_streambuf* setbuf(char*, streamsize) { return this; }
  [[deltalens::stream_buffer]] virtual streampos seekoff(streamoff, int, int = ios_base::in | ios_base::out) { return -1; }
  [[deltalens::stream_buffer]] virtual streampos seekpos(streampos position, int which = ios_base::in | ios_base::out) {
    return seekoff(position, ios_base::beg, which);
  }
  [[deltalens::stream_buffer]] virtual streamsize showmanyc() { return 0; }
  [[deltalens::stream_buffer]] virtual int underflow() { return EOF; }
  [[deltalens::stream_buffer]] virtual int uflow() { return underflow() == EOF ? EOF : (unsigned char)*get_++; }
  [[deltalens::stream_buffer]] virtual int pbackfail(int = EOF) { return EOF; }
  [[deltalens::stream_buffer]] virtual int overflow(int = EOF) { return EOF; }
  [[deltalens::stream_buffer]] virtual streamsize xsgetn(char* to, streamsize count) {
    int done = 0;
    for (int c; done < count && (c = sbumpc()) != EOF;) to[done++] = (char)c;
    return done;
  }
  [[deltalens::stream_buffer]] virtual streamsize xsputn(const char* text, streamsize count) {
    int done = 0;
    while (done < count && sputc(text[done]) != EOF) ++done;
    return done;
  }

  // Set where the characters go to a file unchanged, which lets a stream print there directly.
  FILE* file_ = nullptr;

 private:
  char* get_begin_ = nullptr;
  char* get_ = nullptr;
  char* get_end_ = nullptr;
  char* put_begin_ = nullptr;
  char* put_ = nullptr;
  char* put_end_ = nullptr;
};

// Passes everything on to a C file, and holds nothing back.
class __dl_file_buffer : public streambuf {
 public:
  explicit __dl_file_buffer(FILE* file) { file_ = file; }

  int underflow() override { return file_ ? ungetc(fgetc(file_), file_) : EOF; }
  int uflow() override { return file_ ? fgetc(file_) : EOF; }
  int pbackfail(int c = EOF) override {
    if (!file_) return EOF;
    return c != EOF ? ungetc(c, file_) : fseek(file_, -1, SEEK_CUR) ? EOF : underflow();
  }
  int overflow(int c = EOF) override { return !file_ ? EOF : c == EOF ? 0 : fputc(c, file_); }
  streamsize xsgetn(char* to, streamsize count) override { return file_ ? fread(to, 1, count, file_) : 0; }
  streamsize xsputn(const char* text, streamsize count) override { return file_ ? fwrite(text, 1, count, file_) : 0; }
  streampos seekoff(streamoff offset, int origin, int = 0) override {
    return file_ && fseek(file_, offset, origin) == 0 ? ftell(file_) : -1;
  }
};

}  // namespace std
