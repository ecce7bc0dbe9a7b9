#pragma once

// Reads a graph from any of the formats but GraphML, which is in <apsp/io/graphml.hpp>.

#include <apsp/io/dimacs.hpp>
#include <apsp/io/foreign_text.hpp>
#include <apsp/io/gml.hpp>
#include <apsp/io/matrix_market.hpp>
#include <apsp/io/metis.hpp>
#include <apsp/io/npy_reader.hpp>
#include <apsp/io/pajek.hpp>
#include <apsp/io/table_readings.hpp>
#include <apsp/io/tntp.hpp>
#include <apsp/io/tsplib.hpp>

namespace apsp {
namespace detail {

inline bool looks_like_graphml(const io::source& file) {
  line_reader lines(file);
  return lines.next_content("") && lines.text().starts_with('<') &&
         file.content().substr(0, 1 << 16).find("graphml") != std::string_view::npos &&
         file.content().substr(0, 1 << 12).find("<gexf") == std::string_view::npos;
}

inline std::string extension_of(std::string_view name) {
  std::string lower = lower_case(name);
  if (lower.ends_with(".gz")) lower.resize(lower.size() - 3);
  return lower.substr(std::min(lower.rfind('.'), lower.size()));
}

} // namespace detail

namespace io {

/// The format that the options ask for, or else that the content or the name shows. A table is
/// `automatic`: only reading it tells an edge list from a matrix.
[[nodiscard]] inline format detect_format(const source& file, const read_options& options = {}) {
  if (options.format != format::automatic) return options.format;
  if (file.content().starts_with(detail::npy_magic)) return format::npy;
  if (detail::looks_like_matrix_market(file)) return format::matrix_market;
  if (detail::looks_like_dimacs(file)) return format::dimacs;
  if (detail::looks_like_tntp(file)) return format::tntp;
  if (detail::looks_like_graphml(file)) return format::graphml;
  if (detail::looks_like_pajek(file)) return format::pajek;
  if (detail::looks_like_gml(file)) return format::gml;
  if (detail::looks_like_tsplib(file)) return format::tsplib;
  // A broken file is best refused by the reader that its name calls for.
  const std::string extension = detail::extension_of(file.name());
  if (extension == ".gr") return format::dimacs;
  if (extension == ".mtx") return format::matrix_market;
  if (extension == ".tntp") return format::tntp;
  if (extension == ".npy") return format::npy;
  if (extension == ".graphml") return format::graphml;
  if (extension == ".gml") return format::gml;
  return extension == ".graph" || extension == ".metis" || detail::looks_like_metis(file)
             ? format::metis
             : format::automatic;
}

/// Throws `read_error` for a file that is broken or ambiguous.
[[nodiscard]] inline dataset read(const source& file, const read_options& options = {}) {
  const format kind = detect_format(file, options);
  if (kind != format::npy && file.content().starts_with(detail::npy_magic)) {
    throw read_error(file.name(), 0, detail::message("this is a .npy file, not ", to_string(kind)));
  }
  if (!options.names.empty() && kind != format::pajek && kind != format::gml &&
      kind != format::graphml)
    throw read_error(file.name(), 0,
                     "--names is for GraphML, GML and Pajek, and this is none of them");
  switch (kind) {
  case format::pajek: return detail::read_pajek(file, options);
  case format::gml: return detail::read_gml(file, options);
  case format::tsplib: return detail::read_tsplib(file, options);
  case format::dimacs: return detail::read_dimacs(file, options);
  case format::matrix_market: return detail::read_matrix_market(file, options);
  case format::metis: return detail::read_metis(file, options);
  case format::npy: return detail::read_npy(file, options);
  case format::tntp: return detail::read_tntp(file, options);
  case format::graphml:
    throw read_error(file.name(), 0,
                     "this is GraphML, which read_graphml in <apsp/io/graphml.hpp> reads");
  default: break;
  }
  const std::string extension = detail::extension_of(file.name());
  if (kind == format::automatic) detail::refuse_foreign_text(file, extension);
  return detail::read_table(file, options, extension);
}

/// The same. A .npy file goes straight into the dataset's matrix, on all threads.
[[nodiscard]] inline dataset read_file(const std::string& path, const read_options& options = {}) {
  if (options.names.empty() &&
      (options.format == format::automatic || options.format == format::npy)) {
    if (std::optional<dataset> data = detail::read_npy_file(path, options)) return std::move(*data);
  }
  return read(source::from_file(path), options);
}

} // namespace io
} // namespace apsp
