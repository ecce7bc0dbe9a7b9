#include "input.hpp"

#include <apsp/io/clusters.hpp>
#include <apsp/io/demand.hpp>
#include <apsp/io/graphml.hpp>

#include <apsp/io/read.hpp>

#define ZLIB_CONST
#include <zlib.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <unordered_set>

namespace apsp::cli {
namespace {

/// Unpacks one gzip member after another, as `gunzip` does.
std::string gunzip(const std::string& name, std::string_view packed) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, inflateEnd);
  const double most = available_memory() / 3;
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  // Tapes pad with zeros, and mail programs and editors add a line end.
  constexpr std::string_view padding("\0\r\n\t ", 5);
  for (int status = Z_OK;
       status != Z_STREAM_END || packed.find_first_not_of(padding) != std::string_view::npos;) {
    if (status == Z_STREAM_END) inflateReset(&stream);
    const auto offered = static_cast<uInt>(std::min(packed.size(), chunk.size()));
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = static_cast<uInt>(chunk.size());
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw io::read_error(name, 0,
                           status == Z_BUF_ERROR ? "the gzip data is cut short"
                                                 : "the gzip data is damaged");
    }
    packed.remove_prefix(offered - stream.avail_in);
    bytes.append(chunk.data(), chunk.size() - stream.avail_out);
    if (static_cast<double>(bytes.size()) > most)
      throw io::read_error(name, 0, "it unpacks to more than a third of the available memory");
  }
  return bytes;
}

/// A pipe cannot be looked into without losing what was seen.
bool is_npy_on_disk(const std::string& path) {
  std::error_code ignored;
  std::string start(6, ' ');
  return path != "-" && std::filesystem::is_regular_file(path, ignored) &&
         std::ifstream(path, std::ios::binary).read(start.data(), 6) && start == "\x93NUMPY";
}

/// An argument is one label if a vertex has it, else a list with commas, or @FILE.
std::vector<std::string> expand_labels(const std::vector<std::string>& arguments,
                                       const io::vertex_names& names, bool lists) {
  std::vector<std::string> labels;
  const std::vector<std::optional<std::size_t>> known = names.find(arguments);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& given = arguments[i];
    const std::vector<std::string> more =
        known[i] || !lists       ? std::vector{given}
        : given.starts_with('@') ? io::read_labels(load_source(given.substr(1)))
                                 : io::read_labels({"the list " + in_quotes(given), given}, ',');
    labels.insert(labels.end(), more.begin(), more.end());
  }
  return labels;
}

std::vector<std::size_t> choose_vertices(const request& r,
                                         const std::vector<std::string>& arguments,
                                         const io::vertex_names& names, bool lists) {
  std::vector<std::size_t> chosen(arguments.empty() ? names.size() : 0);
  std::iota(chosen.begin(), chosen.end(), 0);
  const std::vector<std::string> labels = expand_labels(arguments, names, lists);
  const std::vector<std::optional<std::size_t>> found = names.find(labels);
  std::vector<bool> taken(names.size());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (!found[i]) throw invalid_input(text_of(r.file, " has no vertex ", in_quotes(labels[i])));
    if (taken[*found[i]])
      throw usage_error(text_of("the vertex ", in_quotes(labels[i]), " is listed twice"));
    taken[*found[i]] = true;
    chosen.push_back(*found[i]);
  }
  return chosen;
}

} // namespace

io::source load_source(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  std::string bytes = path == "-" ? io::read_bytes(stdin, name) : io::read_bytes(path);
  if (bytes.starts_with("\x1f\x8b")) bytes = gunzip(name, bytes);
  return {name, std::move(bytes)};
}

io::dataset load_dataset(const request& r) {
  io::read_options options = r.reading;
  options.threads = r.threads;
  if (is_npy_on_disk(r.file)) return io::read_file(r.file, options);
  const io::source file = load_source(r.file);
  options.format = io::detect_format(file, options);
  return options.format == io::format::graphml ? io::read_graphml(file, options)
                                               : io::read(file, options);
}

std::vector<std::string> load_clusters(const request& r, const io::dataset& data) {
  if (r.clusters.empty()) return {};
  return io::read_clusters(load_source(r.clusters), data.names);
}

io::pair_list load_pairs(const request& r, io::dataset& data) {
  if (r.pairs.empty()) return {};
  io::pair_list pairs = io::read_pairs(load_source(r.pairs), data.names, r.pair_reading);
  for (const std::string& note : pairs.notes) data.notes.push_back(r.pairs + ": " + note);
  return pairs;
}

std::vector<io::pair_list> load_demands(const request& r, io::dataset& data) {
  std::vector<io::pair_list> demands;
  io::read_options options = r.pair_reading;
  options.decimal = r.reading.decimal;
  for (const std::string& path : r.demands) {
    io::pair_list& own =
        demands.emplace_back(io::read_demand(load_source(path), data.names, options));
    for (const std::string& note : own.notes) data.notes.push_back(text_of(path, ": ", note));
    for (std::string& name : own.classes)
      name = r.demands.size() == 1     ? name
             : own.classes.size() == 1 ? path
                                       : text_of(path, " ", name);
  }
  return demands;
}

selection::selection(const request& r, io::dataset& data)
    : sources(choose_vertices(r, r.sources, data.names, r.command != command::path)),
      targets(choose_vertices(r, r.targets, data.names, r.command != command::path)),
      zones(data.take_zones()), is_subset(!r.sources.empty() || !r.targets.empty() || r.zones) {
  if (!r.zone_list.empty()) zones = choose_vertices(r, r.zone_list, data.names, true);
  if (!r.zones) return;
  if (!r.zone_list.empty()) {
    sources = targets = zones;
  } else if (data.declared_zones > 0 && data.declared_zones <= data.vertices()) {
    sources.resize(data.declared_zones);
    targets.resize(data.declared_zones);
  } else {
    throw invalid_input(text_of("--zones needs a --zone-list, or a TNTP network with a <NUMBER OF "
                                "ZONES> among its nodes, and ",
                                r.file, " is none"));
  }
}

std::uint64_t selection::pairs() const {
  const std::unordered_set<std::size_t> rows(sources.begin(), sources.end());
  const auto is_row = [&](std::size_t v) { return rows.contains(v); };
  return std::uint64_t{sources.size()} * targets.size() -
         static_cast<std::uint64_t>(std::ranges::count_if(targets, is_row));
}

} // namespace apsp::cli
