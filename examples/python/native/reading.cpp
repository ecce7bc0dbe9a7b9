// The library's readers, but for GraphML's, which needs pugixml.

#include "arrays.hpp"
#include "parts.hpp"

#include <apsp/io/columns.hpp>
#include <apsp/io/demand.hpp>
#include <apsp/io/read.hpp>

namespace apsp::python {
namespace {

io::format format_called(const std::string& name) {
  std::string names;
  for (int f = 0; f <= static_cast<int>(io::format::tsplib); ++f) {
    if (to_string(static_cast<io::format>(f)) == name) return static_cast<io::format>(f);
    names.append(" ").append(to_string(static_cast<io::format>(f)));
  }
  throw invalid_input("there is no format called '" + name + "'; the names are" + names);
}

std::optional<char> decimal_mark(const std::string& given) {
  if (given.empty()) return {};
  if (given != "." && given != ",") throw invalid_input("the decimal mark is '.' or ','");
  return given[0];
}

io::read_options options_of(const nb::dict& given) {
  io::read_options chosen;
  const auto take = [&]<class Value>(const char* name, Value& value) {
    if (given.contains(name) && !nb::try_cast(given[name], value))
      throw nb::type_error((std::string("the option ") + name + " has the wrong type").c_str());
  };
  std::string format = "auto", decimal;
  take("format", format);
  take("decimal", decimal);

  chosen.format = format_called(format);
  chosen.decimal = decimal_mark(decimal);
  take("undirected", chosen.undirected);
  take("source", chosen.source);
  take("target", chosen.target);
  take("weight", chosen.weight);
  take("no_edge", chosen.no_edge);
  take("header", chosen.header);
  take("text_labels", chosen.text_labels);
  take("through_zones", chosen.through_zones);
  take("direction", chosen.direction);
  take("names", chosen.names);
  take("hash_labels", chosen.hash_labels);
  take("keep_largest", chosen.keep_largest);
  take("along", chosen.along);
  take("strengths", chosen.strengths);
  return chosen;
}

/// A matrix or the edges; the values to add up, the labels, the notes, the zones, and whether edges
/// go both ways. For GraphML, None.
nb::object read(const std::string& name, const nb::bytes& content, const nb::dict& given) {
  const io::read_options chosen = options_of(given);
  auto made = std::make_unique<io::dataset>();
  bool is_graphml = false;
  {
    std::string bytes(content.c_str(), content.size());
    const nb::gil_scoped_release released;
    const io::source file(name, std::move(bytes));
    is_graphml = io::detect_format(file, chosen) == io::format::graphml;
    if (!is_graphml) *made = io::read(file, chosen);
  }
  if (is_graphml) return nb::none();
  const std::vector<std::size_t> zones = made->take_zones();
  const bool undirected = !std::exchange(made->directed, true); // so that each edge has one number
  const io::dataset& data = *made;
  const nb::capsule owner = owner_of(std::move(made));
  const nb::object weights = io::with_weight_type(data.natural_type(), [&]<class T>(T /*type*/) {
    const std::optional<matrix_view<const T>> matrix = data.as_matrix<T>();
    if (matrix && data.vertices() > 0) return as_array(*matrix, owner);
    edge_arrays<T> edges;
    edges(data.to_graph<T>().edges());
    return nb::object(edges.take());
  });
  nb::list along, labels, notes;
  for (std::size_t k = 0; k < chosen.along.size(); ++k) along.append(as_array(data.along(k)));
  for (std::size_t v = 0; v < data.vertices(); ++v) labels.append(as_text(data.names[v]));
  for (const std::string& note : data.notes) notes.append(as_text(note));
  return nb::make_tuple(weights, along, labels, notes, zones, undirected);
}

/// The members of a `column_choice`, in their order.
nb::tuple choose_columns(const std::string& name, const nb::bytes& first_rows,
                         const nb::dict& given) {
  const io::column_choice chosen =
      io::choose_columns({name, {first_rows.c_str(), first_rows.size()}}, options_of(given));
  return nb::make_tuple(chosen.has_named_ends, chosen.source, chosen.target, chosen.weight,
                        chosen.along, chosen.ways, chosen.notes);
}

/// The sources, the targets, the names of the classes, their amounts, and the notes.
nb::tuple read_demand(const std::string& name, const nb::bytes& content,
                      std::vector<std::string> labels, const std::string& origin,
                      const std::string& destination, const std::vector<std::string>& amounts,
                      const std::string& decimal) {
  io::pair_list demand = io::read_demand({name, {content.c_str(), content.size()}},
                                         io::vertex_names(std::move(labels)),
                                         {.source = origin,
                                          .target = destination,
                                          .decimal = decimal_mark(decimal),
                                          .along = amounts});
  nb::list columns;
  for (std::vector<double>& own : demand.amounts) columns.append(as_array(std::move(own)));
  return nb::make_tuple(demand.sources, demand.targets, demand.classes, columns, demand.notes);
}

} // namespace

void bind_reading(nb::module_& native) {
  native.def("read", read);
  native.def("choose_columns", choose_columns);
  native.def("read_demand", read_demand);
}

} // namespace apsp::python
