// Names, kinds, vectors, bindings and the callbacks around elaboration.
#include <systemc.h>

SC_MODULE(Leaf) {
  sc_in<int> in;
  sc_event ready{"ready"};
  SC_CTOR(Leaf) {}
  void before_end_of_elaboration() override { cout << "before " << name() << endl; }
  void end_of_elaboration() override { cout << "end " << name() << " reads " << in.read() << endl; }
  void start_of_simulation() override { cout << "start " << name() << endl; }
  void end_of_simulation() override { cout << "over " << name() << endl; }
};

SC_MODULE(Top) {
  sc_in<int> outer;
  sc_port<sc_signal_in_if<int>, 0> many;
  sc_export<sc_signal_inout_if<int>> exported{"exported"};
  sc_vector<Leaf> leaves{"leaves", 3};
  sc_vector<sc_signal<int>> wires{"wires", 2};
  sc_fifo<int> fifo;
  sc_mutex mutex;

  SC_CTOR(Top) {
    leaves[0].in(outer);
    sc_assemble_vector(leaves, &Leaf::in).bind(wires.begin(), wires.end(), leaves.begin() + 1);
    many(wires[1]);
    many(wires[0]);
    exported(wires[0]);
    SC_THREAD(run);
  }
  void run() {
    exported->write(7);
    wait(SC_ZERO_TIME);
    cout << many.size() << ' ' << many[0]->read() << ' ' << many[1]->read() << endl;
    sc_stop();
  }
};

void print(const std::vector<sc_object*>& objects) {
  for (sc_object* object : objects) {
    cout << object->name() << ' ' << object->kind() << endl;
    print(object->get_child_objects());
  }
}

int sc_main(int, char*[]) {
  sc_signal<int> source("source", 42);
  Top top("top");
  top.outer(source);
  print(sc_get_top_level_objects());
  cout << sc_find_event("top.leaves_1.ready")->basename() << ' ' << sc_find_object("top.wires_0")->kind() << endl;
  sc_start();
  return 0;
}
