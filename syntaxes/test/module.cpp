// SYNTAX TEST "source.cpp" "SystemC inside C++"
  SC_MODULE(Boiler) {
//^^^^^^^^^ storage.type.module.systemc
//          ^^^^^^ entity.name.type.class.systemc
  sc_in<sc_uint<8>> level;
//^^^^^ support.type.systemc
//      ^^^^^^^ support.type.systemc
//                  ^^^^^ - support.type.systemc
  my_sc_signal sc_signal_count;
//^^^^^^^^^^^^^^^^^^^^^^^^^^^^ - support.type.systemc
  SC_THREAD(run);
//^^^^^^^^^ keyword.control.process.systemc
//          ^^^ entity.name.function.systemc
  SC_CTHREAD(step, clk.pos());
//^^^^^^^^^^ keyword.control.process.systemc
  sensitive << clk.pos();
//^^^^^^^^^ keyword.control.sensitivity.systemc
  bool sensitive = true;
//     ^^^^^^^^^ - keyword.control.sensitivity.systemc
  wait(10, SC_NS);
//^^^^ keyword.control.scheduling.systemc
//         ^^^^^ constant.language.systemc
  condition.wait(lock);
//          ^^^^ - keyword.control.scheduling.systemc
  sc_start();
//^^^^^^^^ support.function.systemc
  SC_REPORT_INFO("sc_signal", text);
//^^^^^^^^^^^^^^ keyword.other.macro.systemc
//                ^^^^^^^^^ - support.type.systemc
  int x; // SC_METHOD(run)
//          ^^^^^^^^^ - keyword.control.process.systemc
};
