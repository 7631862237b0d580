// Two instances of one processor, each in a loop that ends, pass words through a mailbox.
#include <systemc.h>
#include <queue>

struct Mailbox {
  std::queue<int> words;
  int take() {
    if (words.empty()) return -1;
    const int word = words.front();
    words.pop();
    return word;
  }
};

SC_MODULE(Cpu) {
  Mailbox* mailbox = nullptr;
  bool sends = false;
  void run() {
    for (int i = 0; i < 8; i++) {
      wait(10, SC_NS);
      if (sends) mailbox->words.push(i);
      else cout << mailbox->take() << endl;
    }
  }
  SC_CTOR(Cpu) { SC_THREAD(run); }
};

int sc_main(int, char*[]) {
  Mailbox mailbox;
  Cpu a("a"), b("b");
  a.mailbox = b.mailbox = &mailbox;
  a.sends = true;
  sc_start();
  return 0;
}
