#pragma once

#include <apsp/choice/planner.hpp>

#include <string>
#include <vector>

namespace apsp {

/// What `auto` expects of each method, and why it takes the one that it does.
struct plan {
  struct candidate {
    std::string_view method;
    /// What it would still take. Infinite if it cannot run, or was not looked into that far.
    double seconds;
    std::string note;
  };

  std::string_view method;
  std::string reason;
  std::vector<candidate> candidates;
};

namespace detail {

[[gnu::cold]] inline std::string describe_time(double nanoseconds) {
  char text[32];
  const bool is_short = nanoseconds < 0.9995e9;
  static_cast<void>(std::snprintf(text, sizeof text, nanoseconds < 1e12 ? "%.3g %s" : "%.0f %s",
                                  nanoseconds / (is_short ? 1e6 : 1e9), is_short ? "ms" : "s"));
  return text;
}

[[gnu::cold]] inline std::string note_on(const estimate& own) {
  if (own.total() < unlimited) {
    return own.preparing == 0 ? "nothing to prepare"
                              : message(describe_time(own.preparing), " of that to prepare");
  }
  if (own.hopeful < unlimited) return message("not analysed; at best ", describe_time(own.hopeful));
  return own.bytes > 0 ? message("would need ", describe_bytes(own.bytes))
                       : "does not suit this graph";
}

[[gnu::cold]] inline plan describe(const decision& made, const workload& wanted) {
  plan told{made.winner->name.substr(0, made.winner->name.find(',')), {}, {}};
  const candidate* second = nullptr;
  for (const candidate& c : candidates) {
    const double time = made.of(c).total();
    told.candidates.push_back(
        {c.name, time < unlimited ? time / 1e9 : infinity<double>, note_on(made.of(c))});
    if (&c != made.winner && time < (second ? made.of(*second).total() : unlimited)) second = &c;
  }
  told.reason = message(
      "for ", wanted.sources, wanted.sources == 1 ? " source" : " sources", " it has ",
      second ? message("the least estimate, ahead of ", second->name) : "the only estimate");
  if (made.unexplored != nullptr)
    told.reason +=
        message("; analysing ", made.unexplored->name, " would take too much of that time");
  return told;
}

} // namespace detail

/// A few lines of text.
[[gnu::cold]] inline std::string to_string(const plan& told) {
  std::string text = detail::message(told.method, ": ", told.reason, "\n");
  const auto padded = [](std::string cell, std::size_t width) {
    return cell.append(width - std::min(width - 1, cell.size()), ' ');
  };
  for (const plan::candidate& c : told.candidates) {
    text += detail::message(
        "  ", padded(std::string(c.method), 24),
        padded(c.seconds < detail::unlimited ? detail::describe_time(1e9 * c.seconds) : "-", 10),
        c.note, "\n");
  }
  return text;
}

} // namespace apsp
