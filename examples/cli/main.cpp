#include "commands.hpp"
#include "methods.hpp"
#include "output_file.hpp"
#include "report.hpp"

#include <cstdio>

int main(int argc, char** argv) {
  using namespace apsp::cli;
  apsp::io::dataset data;
  try {
    const parsed_arguments parsed = parse_arguments(argc, argv);
    if (!parsed.wanted) {
      static_cast<void>(std::fputs(parsed.text.c_str(), parsed.status == done ? stdout : stderr));
      return parsed.status;
    }
    if (parsed.wanted->command == command::devices) {
      print(list_devices(*parsed.wanted));
      return done;
    }
    clean_up_on_signals();
    parsed.wanted->command == command::generate ? run_generator(*parsed.wanted)
    : parsed.wanted->finds_flows()              ? run_flows(*parsed.wanted, data)
                                                : run_solver(*parsed.wanted, data);
    return done;
  } catch (...) {
    return explain(std::current_exception(), data);
  }
}
