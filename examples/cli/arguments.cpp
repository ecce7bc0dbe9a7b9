#include "methods.hpp"
#include "request.hpp"
#include "text.hpp"

#include <apsp/apsp.hpp>
#include <apsp/io/text.hpp>

#include <CLI/CLI.hpp>

#include <sstream>

namespace apsp::cli {
namespace {

constexpr const char* examples = R"(Examples:
  apsp solve roads.gr -o D.npy --predecessors P.npy
  apsp solve flights.csv --weight minutes --undirected -o D.csv -o D.png
  apsp solve huge.mtx --sources 1,7,42 -o rows.csv
  apsp solve huge.mtx --limit 500 -o near.csv
  apsp solve roads.gr --nearest 3 --targets @depots.txt -o near.csv
  apsp solve roads.gr --pairs trips.csv -o distances.csv
  apsp solve city_net.tntp --zones -o minutes.npy --along length=miles.npy
  apsp path flights.csv Oslo Lima
  apsp stats roads.gr -o vertices.csv
  apsp betweenness roads.gr -o vertices.csv --edges edges.csv
  apsp loads city_net.tntp --demand city_trips.tntp -o loads.csv
  apsp generate grid --rows 100 --cols 100 | apsp solve - --json

Exit status: 0 done, 1 bad input or a failure, 2 bad usage, 3 negative cycle.)";

/// An option whose value is one of `names`, in any case. A mistake gets the list.
void add_choice(CLI::App& app, const std::string& flag, const std::string& help,
                const std::vector<std::string>& names,
                const std::function<void(std::size_t)>& chosen) {
  std::string list;
  for (const std::string& name : names)
    list += (list.empty() ? "" : names.size() == 2 ? " or " : ", ") + name;
  const auto choose = [=](const std::string& value) {
    const auto found = std::find(names.begin(), names.end(), in_lower_case(value));
    if (found == names.end())
      throw CLI::ValidationError(flag, in_quotes(value) + " is not one of " + list);
    chosen(static_cast<std::size_t>(found - names.begin()));
  };
  app.add_option_function<std::string>(flag, choose, help + ": " + list)
      ->type_name("NAME")
      ->required(flag[0] != '-');
}

/// CLI11 would read "-5" into an unsigned number, and "010" as octal.
template <class Integer>
Integer in_range(const std::string& flag, const std::string& text, Integer least, Integer most) {
  const std::optional<Integer> value = to_integer<Integer>(text);
  if (!value || *value < least || *value > most) {
    throw CLI::ValidationError(
        flag, text_of(in_quotes(text), " is not a whole number from ", least, " to ", most));
  }
  return *value;
}

template <class Integer>
CLI::Option* add_integer(CLI::App& app, const std::string& flag, Integer& value,
                         const std::string& help,
                         std::type_identity_t<Integer> least = std::numeric_limits<Integer>::min(),
                         std::type_identity_t<Integer> most = std::numeric_limits<Integer>::max()) {
  return app
      .add_option_function<std::string>(
          flag, [=, &value](const std::string& text) { value = in_range(flag, text, least, most); },
          help)
      ->type_name("N");
}

void add_text(CLI::App& app, const std::string& flag, const std::string& kind,
              const std::string& help, const std::function<void(const std::string&)>& given) {
  app.add_option_function<std::string>(flag, given, help)->type_name(kind);
}

double to_number(const std::string& flag, const std::string& text) {
  const std::optional<io::number> value = io::parse_number(text);
  if (!value) throw CLI::ValidationError(flag, in_quotes(text) + " is not a number");
  return value->real;
}

std::size_t to_bytes(const std::string& text) {
  std::string size = in_lower_case(text);
  if (size.ends_with('b')) size.pop_back();
  const std::size_t power = size.empty() ? 0 : std::string_view("kmgt").find(size.back()) + 1;
  double bytes = to_number("--memory", size.substr(0, size.size() - (power > 0 ? 1 : 0)));
  for (std::size_t i = 0; i < power; ++i) bytes *= 1000;
  if (!(bytes >= 1 && bytes < 0x1p62))
    throw CLI::ValidationError("--memory", "give a size such as 500M or 8G");
  return static_cast<std::size_t>(bytes);
}

void add_reading_options(CLI::App& command, request& r) {
  command.add_option("FILE", r.file, "The graph, gzipped or not; - for standard input")
      ->required()
      ->type_name("");
  CLI::App& app = *command.add_option_group("Reading");
  io::read_options& reading = r.reading;
  std::vector<std::string> formats;
  for (int f = 0; f <= static_cast<int>(io::format::tsplib); ++f)
    formats.emplace_back(to_string(static_cast<io::format>(f)));
  add_choice(app, "--format", "The file's format", formats,
             [&](std::size_t f) { reading.format = static_cast<io::format>(f); });
  app.add_flag("--undirected", reading.undirected, "Every edge goes both ways");
  app.add_option("--weight", reading.weight, "The weights' column, by name or number; none for 1")
      ->type_name("COLUMN");
  app.add_flag("--strengths", reading.strengths, "A weight w is a strength: the length is 1/w");
  app.add_option("--source", reading.source, "The column where edges start")->type_name("COLUMN");
  app.add_option("--target", reading.target, "The column where edges end")->type_name("COLUMN");
  app.add_option("--direction", reading.direction,
                 "The column that says which way edges go, or none")
      ->type_name("COLUMN");
  app.add_option("--names", reading.names,
                 "The attribute that names the vertices of GraphML, GML or Pajek, or id")
      ->type_name("ATTRIBUTE");
  add_text(app, "--no-edge", "VALUE", "The value that means no edge; inf if 0 and -1 are weights",
           [&](const std::string& text) {
             reading.no_edge =
                 in_lower_case(text) == "none" ? infinity<double> : to_number("--no-edge", text);
           });
  app.add_flag("--keep-largest", reading.keep_largest,
               "In a matrix, an integer type's largest value is a weight");
  app.add_flag_callback(
      "--header", [&] { reading.header = true; }, "A table's first row holds names or counts");
  app.add_flag_callback(
         "--no-header", [&] { reading.header = false; }, "It holds data")
      ->excludes("--header");
  add_choice(app, "--decimal", "A table's decimal mark", {".", ","},
             [&](std::size_t mark) { reading.decimal = mark == 0 ? '.' : ','; });
  app.add_flag("--text-labels", reading.text_labels,
               "Labels are text, even those that look like numbers");
  app.add_flag("--hash-labels", reading.hash_labels, "A row may start with a label such as #word");
  app.add_flag("--through-zones", reading.through_zones,
               "Paths may pass through the zones of a TNTP network");
}

void add_vertex_list(CLI::App& app, const std::string& flag, std::vector<std::string>& list,
                     const std::string& help) {
  app.add_option(flag, list, help)->type_name("A,B,...")->allow_extra_args(false);
}

void add_solving_options(CLI::App& command, request& r) {
  CLI::App& app = *command.add_option_group("Solving");
  const std::vector<std::string> names = method_names();
  add_choice(app, "--method", "The method", names,
             [&r, names](std::size_t m) { r.method = names[m]; });
  const std::vector<std::string> types = {"i16", "i32", "i64", "f32", "f64"};
  add_choice(app, "--type", "The weight type", types,
             [&r, types](std::size_t t) { r.type = types[t]; });
  add_integer(app, "--threads", r.threads, "Threads to use; by default, all", 1, 4096);
  std::vector<std::string> sets;
  for (int s = 0; s <= static_cast<int>(isa::avx512); ++s)
    sets.emplace_back(to_string(static_cast<isa>(s)));
  add_choice(app, "--isa", "The instruction set", sets,
             [&](std::size_t s) { r.isa = static_cast<isa>(s); });
  add_text(app, "--blocks", "5,3,...", "Block sizes, for the blocked methods",
           [&](const std::string& text) {
             std::istringstream sizes(text);
             if (text.empty())
               throw CLI::ValidationError("--blocks", "give the sizes, such as 5,3");
             for (std::string size; std::getline(sizes, size, ',');)
               r.blocks.push_back(in_range<std::size_t>("--blocks", size, 1,
                                                        std::numeric_limits<std::int32_t>::max()));
           });
  add_integer(app, "--kappa", r.kappa, "Rounds at a time, for the two multitile methods", 1);
  app.add_option("--device", r.device,
                 "For OpenCL: a number from 'apsp devices', or a part of a name")
      ->type_name("DEVICE");
  app.add_option("--clusters", r.clusters, "A cluster label a line, or 'vertex label' pairs")
      ->type_name("FILE");
  add_text(app, "--memory", "SIZE", "Stream the rows if the matrix is larger than this (500M, 8G)",
           [&](const std::string& text) { r.memory = to_bytes(text); });
  add_choice(app, "--negative-cycles", "Fail on one, or give its pairs -inf", {"error", "mark"},
             [&](std::size_t how) { r.negative_cycles = static_cast<on_negative_cycle>(how); });
  add_vertex_list(app, "--zone-list", r.zone_list,
                  "Vertices that no path passes through: labels, or @FILE");
  command.add_flag("--explain", r.explain, "Show each method's estimate, and why one was taken");

  command.add_flag("--json", r.json, "Print one JSON object instead of the summary");
}

void add_output_option(CLI::App& app, request& r, const std::string& help) {
  app.add_option("-o,--output", r.outputs, help)->type_name("FILE")->allow_extra_args(false);
}

CLI::App& add_command(CLI::App& app, request& r, command which, const std::string& name,
                      const std::string& help) {
  CLI::App& sub = *app.add_subcommand(name, help)->callback([&r, which] { r.command = which; });
  if (which != command::generate && which != command::devices) {
    add_reading_options(sub, r);
    add_solving_options(sub, r);
  }
  if (which == command::solve || which == command::path || which == command::stats)
    sub.add_flag("--verify", r.verify, "Check the result by an independent algorithm");
  return sub;
}

void add_pair_columns(CLI::App& app, request& r, CLI::Option* table) {
  app.add_option("--origin", r.pair_reading.source, "That table's column of origins")
      ->type_name("COLUMN")
      ->needs(table);
  app.add_option("--destination", r.pair_reading.target, "And of destinations")
      ->type_name("COLUMN")
      ->needs(table);
}

void add_solve(CLI::App& app, request& r, bool distributed) {
  CLI::App& solve = add_command(app, r, command::solve, "solve",
                                "Distances between all pairs of vertices, or between some");
  add_output_option(solve, r,
                    distributed
                        ? "Write the distances as .npy"
                        : "Write the distances as .npy or .csv, or draw them as .png; repeatable");
  solve.add_option("--predecessors", r.predecessors, "Write the predecessor matrix as .npy")
      ->type_name("FILE");
  solve.add_option("--labels", r.labels, "Write the label of each row, one a line")
      ->type_name("FILE");
  add_vertex_list(solve, "--sources", r.sources,
                  "Only these rows: labels, or @FILE with one a line");
  add_vertex_list(solve, "--targets", r.targets, "Only these columns");
  add_text(solve, "--limit", "DISTANCE", "Only the pairs at most this far apart, as a .csv list",
           [&](const std::string& text) {
             if (!(to_number("--limit", text) <= infinity<double>))
               throw CLI::ValidationError("--limit", "NaN is not a distance");
             r.limit = text;
           });
  add_integer(solve, "--nearest", r.nearest, "Only each source's N nearest, as such a list", 1);
  CLI::Option* const pairs =
      solve
          .add_option("--pairs", r.pairs,
                      "Only the origins and destinations in this table, as such a list")
          ->type_name("FILE");
  add_pair_columns(solve, r, pairs);
  solve.add_flag("--zones", r.zones, "Only the table between the zones");
  const auto add_sums = [&](const std::vector<std::string>& given) {
    for (const std::string& text : given) {
      const std::size_t sign = text.find('=');
      if (sign == 0 || sign == std::string::npos || sign + 1 == text.size())
        throw CLI::ValidationError("--along", "give a column and a file, such as km=km.npy");
      r.reading.along.push_back(text.substr(0, sign));
      r.sums.push_back(text.substr(sign + 1));
    }
  };
  solve
      .add_option_function<std::vector<std::string>>(
          "--along", add_sums, "Write a column's sums along the shortest paths; repeatable")
      ->type_name("COLUMN=FILE")
      ->allow_extra_args(false);
  for (const char* flag :
       {"--limit", "--nearest", "--pairs", "--origin", "--destination", "--along", "--explain"}) {
    if (distributed) solve.get_option(flag)->group(""); // hidden, and refused with a reason
  }
}

void add_stats(CLI::App& app, request& r) {
  CLI::App& stats = add_command(app, r, command::stats, "stats",
                                "Diameter, radius, efficiency and closeness, without the matrix");
  add_output_option(stats, r, "Write each vertex's figures as .csv");
  stats.add_flag("--harmonic", r.harmonic, "Add harmonic closeness to them");
  stats.add_flag("--toward", r.toward, "Add closeness toward each vertex, as NetworkX has it");
  stats.add_option("--histogram", r.histogram, "Write the number of pairs by distance as .csv")
      ->type_name("FILE");
}

void add_betweenness(CLI::App& app, request& r) {
  CLI::App& sub = add_command(app, r, command::betweenness, "betweenness",
                              "How many shortest paths use each vertex and each edge");
  add_output_option(sub, r, "Write each vertex's as .csv");
  sub.add_option("--edges", r.edges, "Write each edge's as .csv")->type_name("FILE");
  sub.add_flag("--normalized", r.normalized, "As a share of all pairs");
  add_vertex_list(sub, "--sources", r.sources, "Only the paths from these: labels, or @FILE");
  add_vertex_list(sub, "--targets", r.targets, "Only the paths to these");
  sub.add_flag("--zones", r.zones, "Only the paths between the zones");
}

void add_loads(CLI::App& app, request& r) {
  CLI::App& sub = add_command(app, r, command::loads, "loads",
                              "Put demand on the shortest paths, and add it up on each edge");
  add_output_option(sub, r, "Write each edge's load as .csv");
  CLI::Option* const demand =
      sub.add_option("--demand", r.demands,
                     "TNTP trips, a labelled matrix, or a table of pairs; repeatable")
          ->type_name("FILE")
          ->allow_extra_args(false)
          ->required();
  add_pair_columns(sub, r, demand);
  sub.add_option("--amount", r.pair_reading.along,
                 "And of amounts; by default, all with numbers. Repeatable")
      ->type_name("COLUMN")
      ->allow_extra_args(false);
}

void add_generate(CLI::App& app, request& r) {
  CLI::App& sub = add_command(app, r, command::generate, "generate", "Make a seeded random graph");
  generate_request& g = r.generation;
  const std::vector<std::string> kinds = {"complete", "random", "grid", "clustered"};
  add_choice(sub, "KIND", "The kind of graph", kinds,
             [&g, kinds](std::size_t k) { g.kind = kinds[k]; });
  add_integer(sub, "--vertices", g.counts.vertices, "For all kinds but grid");
  add_integer(sub, "--edges", g.counts.edges, "For random and clustered");
  add_integer(sub, "--rows", g.rows, "For grid");
  add_integer(sub, "--cols", g.cols, "For grid");
  add_integer(sub, "--clusters", g.counts.clusters, "For clustered");
  add_integer(sub, "--bridge-vertices", g.counts.bridge_vertices, "For clustered");
  add_integer(sub, "--bridge-edges", g.counts.bridge_edges,
              "For clustered; they count among the edges");
  add_integer(sub, "--min-weight", g.weights.low, "By default 1");
  add_integer(sub, "--max-weight", g.weights.high, "By default 1000");
  add_integer(sub, "--seed", g.weights.seed, "By default 1");
  add_output_option(sub, r, "Write .gr or a dense .npy; by default, .gr on standard output");
  sub.add_option("--labels", r.labels, "Write the planted cluster of each vertex, one a line")
      ->type_name("FILE");
}

void check_generate(const CLI::App& sub, const request& r) {
  const std::string& kind = r.generation.kind;
  const std::string needed = kind == "grid"       ? "--rows --cols"
                             : kind == "complete" ? "--vertices"
                             : kind == "random"
                                 ? "--vertices --edges"
                                 : "--vertices --edges --clusters --bridge-vertices --bridge-edges";
  for (const char* flag : {"--vertices", "--edges", "--rows", "--cols", "--clusters",
                           "--bridge-vertices", "--bridge-edges"}) {
    if (is_listed(flag, needed) != (sub.count(flag) > 0))
      throw usage_error(text_of("a ", kind, " graph takes exactly these counts: ", needed));
  }
  if (!r.labels.empty() && kind != "clustered")
    throw usage_error("--labels is for clustered graphs");
}

} // namespace

parsed_arguments parse_arguments(int argc, const char* const* argv, bool distributed) {
  request r;
  CLI::App app("All-pairs shortest paths.", distributed ? "apsp-mpi" : "apsp");
  app.footer(distributed ? "Example:\n  mpirun -n 4 apsp-mpi solve graph.npy -o D.npy" : examples);
  app.set_version_flag("--version", APSP_VERSION);
  app.require_subcommand(1);
  add_solve(app, r, distributed);
  if (!distributed) {
    CLI::App& path =
        add_command(app, r, command::path, "path", "A shortest path between two vertices");
    path.add_option_function<std::string>(
            "FROM", [&](const std::string& v) { r.sources = {v}; }, "Where it starts")
        ->required()
        ->type_name("");
    path.add_option_function<std::string>(
            "TO", [&](const std::string& v) { r.targets = {v}; }, "Where it ends")
        ->required()
        ->type_name("");
    add_stats(app, r);
    add_betweenness(app, r);
    add_loads(app, r);
    add_generate(app, r);
    add_command(app, r, command::devices, "devices", "List the OpenCL devices")
        .add_flag("--json", r.json, "Print one JSON object");
  }
  try {
    app.parse(argc, argv);
    if (r.command == command::generate) check_generate(*app.get_subcommand("generate"), r);
    check_combination(r, distributed);
    return {std::move(r)};
  } catch (const CLI::Success& wish) {
    std::ostringstream text;
    app.exit(wish, text, text);
    return {std::nullopt, text.str()};
  } catch (const std::runtime_error& fault) {
    if (argc == 1) return {std::nullopt, app.help(), bad_usage};
    const bool unknown = app.get_subcommands().empty() && argv[1][0] != '-';
    return {std::nullopt,
            text_of(app.get_name(), ": ",
                    unknown ? "there is no command " + in_quotes(argv[1]) : fault.what(),
                    "\nRun with --help for the options and examples.\n"),
            bad_usage};
  }
}

} // namespace apsp::cli
