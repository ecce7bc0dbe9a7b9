#include "sinks.hpp"

#include "csv.hpp"
#include "output_path.hpp"

#include <apsp/io/npy.hpp>

namespace apsp::cli {
namespace {

class npy_sink final : public sink {
public:
  npy_sink(output_file& file, npy_shape shape, bool predecessors)
      : file_(file), shape_(std::move(shape)), predecessors_(predecessors) {
    file.require_space(shape_.bytes());
    file.write_at(0, shape_.header);
  }

  [[nodiscard]] bool needs_order() const override { return file_.is_stream(); }

  void write(const output_row& row) override {
    file_.write_at(shape_.offset_of(row.index), bytes_of(row, predecessors_));
  }

private:
  output_file& file_;
  npy_shape shape_;
  bool predecessors_;
};

class csv_sink final : public sink {
public:
  csv_sink(output_file& file, const io::vertex_names& names, const selection& chosen)
      : file_(file), names_(names), chosen_(chosen) {
    file.require_space(2 * static_cast<double>(chosen.sources.size()) *
                       static_cast<double>(chosen.targets.size()));
    // Tells the reader that two apostrophes before a formula stand for one.
    const auto has_own = [&](std::size_t v) {
      return names[v].starts_with('\'') && is_formula(names[v]);
    };
    if (std::ranges::any_of(chosen.targets, has_own)) file.append("'");
    for (const std::size_t v : chosen.targets) file.append("," + csv_field(names[v]));
    file.append("\n");
  }

  [[nodiscard]] bool needs_order() const override { return true; }

  void write(const output_row& row) override {
    std::string line = csv_field(names_[chosen_.sources[row.index]]);
    std::visit(
        [&](auto distances) {
          for (const auto d : distances) append_number(line += ',', d, row.cycles);
        },
        row.distances);
    file_.append(line += '\n');
  }

private:
  output_file& file_;
  const io::vertex_names& names_;
  const selection& chosen_;
};

class sum_sink final : public sink {
public:
  sum_sink(std::size_t k, std::unique_ptr<sink> inner) : k_(k), inner_(std::move(inner)) {}

  [[nodiscard]] bool needs_order() const override { return inner_->needs_order(); }

  void write(const output_row& row) override {
    output_row sums = row;
    sums.distances = std::span(row.sums.row(k_), row.sums.cols());
    inner_->write(sums);
  }

  void finish() override { inner_->finish(); }

private:
  std::size_t k_;
  std::unique_ptr<sink> inner_;
};

template <class Cell>
std::string_view as_chars(std::span<const Cell> cells) {
  return {reinterpret_cast<const char*>(cells.data()), cells.size_bytes()};
}

} // namespace

npy_shape::npy_shape(std::string_view type, const selection& chosen) : rows(chosen.sources.size()) {
  io::with_weight_type(type, [&]<class T>(T /*type*/) {
    header = io::npy_header<T>(rows, chosen.targets.size());
    row_bytes = chosen.targets.size() * sizeof(T);
  });
}

std::string_view bytes_of(const output_row& row, bool predecessors) {
  return predecessors
             ? as_chars(row.predecessors)
             : std::visit([](auto distances) { return as_chars(distances); }, row.distances);
}

std::unique_ptr<sink> make_npy_sink(output_file& file, npy_shape shape, bool predecessors) {
  return std::make_unique<npy_sink>(file, std::move(shape), predecessors);
}

std::unique_ptr<sink> make_csv_sink(output_file& file, const io::vertex_names& names,
                                    const selection& chosen) {
  return std::make_unique<csv_sink>(file, names, chosen);
}

std::unique_ptr<sink> make_sum_sink(std::size_t k, std::unique_ptr<sink> inner) {
  return std::make_unique<sum_sink>(k, std::move(inner));
}

void write_labels(output_file& file, const io::vertex_names& names, const selection& chosen) {
  const bool csv = extension_of(file.path()) == ".csv";
  for (const std::size_t v : chosen.sources) {
    if (!csv && names[v].find('\n') != std::string::npos)
      throw error("a label has a line break in it; give --labels a .csv file");
    file.append((csv ? csv_field(names[v]) : names[v]) + "\n");
  }
}

} // namespace apsp::cli
