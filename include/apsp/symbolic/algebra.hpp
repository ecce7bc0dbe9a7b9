#pragma once

// Min-plus algebra on diagrams. Each operation is the one on 2 x 2 block matrices, with a memo.
// Bases are taken off before the memo is asked, so one answer serves for every shift of a pattern.

#include <apsp/schedule/team.hpp>
#include <apsp/symbolic/memo.hpp>

namespace apsp::detail::diagram {

/// One computation: the nodes that it makes, and what it has worked out about them.
class algebra : public store {
public:
  /// The `threads`, if there is one, is there for its progress.
  explicit algebra(budget& allowed, team* threads = nullptr)
      : store(allowed), threads_(threads), least_(allowed), sum_(allowed), product_(allowed),
        excess_(allowed) {}

  void advance(double share) {
    if (threads_ != nullptr) threads_->advance(share);
  }

  /// The block whose quarters `quarter(i)` gives.
  template <std::invocable<std::size_t> Quarter>
  block by_quarters(const Quarter& quarter) {
    if (++steps_ % (1U << 14U) == 0) advance(0);
    return join({quarter(0), quarter(1), quarter(2), quarter(3)});
  }

  /// Cell by cell.
  block least(block a, block b) {
    if (a.is_empty() || b.is_empty()) return a.is_empty() ? b : a;
    if (a.base > b.base) std::swap(a, b);
    const value lead = b.base - a.base;
    if (a.node == b.node || (!(*this)[a].has_gaps && (*this)[a].span <= lead)) return a;
    if (is_never_above(a, b)) return a;
    return least_({a.node, b.node, lead},
                  [&] {
                    return by_quarters([&](std::size_t q) {
                      return least(part(a.pattern(), q), part(b.pattern() + lead, q));
                    });
                  }) +
           a.base;
  }

  /// Cell by cell, so a block of zeros and gaps is a mask.
  block sum(block a, block b) {
    if (a.node > b.node) std::swap(a, b);
    if (a.is_terminal()) return a.is_empty() ? none : b + a.base;
    return sum_({a.node, b.node},
                [&] {
                  return by_quarters([&](std::size_t q) {
                    return sum(part(a.pattern(), q), part(b.pattern(), q));
                  });
                }) +
           (a.base + b.base);
  }

  /// a ⊗ b.
  block product(block a, block b) {
    if (a.is_empty() || b.is_empty()) return none;
    if (a.is_terminal() && b.is_terminal()) return a + b.base;
    return product_({a.node, b.node},
                    [&] {
                      const quarters x = parts(a.pattern());
                      const quarters y = parts(b.pattern());
                      return by_quarters([&](std::size_t q) {
                        const std::size_t row = q & 2U;
                        const std::size_t col = q & 1U;
                        return x[row].base + y[col].base <= x[row + 1].base + y[col + 2].base
                                   ? relaxed(product(x[row], y[col]), x[row + 1], y[col + 2])
                                   : relaxed(product(x[row + 1], y[col + 2]), x[row], y[col]);
                      });
                    }) +
           (a.base + b.base);
  }

  /// c ⊕ a ⊗ b, without the product if even its least cell would be of no use.
  block relaxed(block c, block a, block b) {
    if (!(*this)[c].has_gaps && greatest(c) <= a.base + b.base) return c;
    return least(c, product(a, b));
  }

private:
  /// Its memo needs no lead, so one answer spares `least` a visit for each lead that it meets.
  bool is_never_above(block a, block b) {
    const block most = excess(a, b);
    return !most.is_empty() && most.base <= 0;
  }

  /// The most by which a cell of `a` is above that of `b`; `none` if it has a gap there.
  block excess(block a, block b) {
    if (a.is_empty()) return none;
    if (a.node == b.node || a.is_terminal()) return flat(a.base - b.base);
    return excess_({a.node, b.node},
                   [&] {
                     block most = none;
                     for (std::size_t q = 0; q < 4; ++q) {
                       if (part(b, q).is_empty()) continue;
                       const block here = excess(part(a.pattern(), q), part(b.pattern(), q));
                       if (here.is_empty()) return none;
                       if (most.is_empty() || here.base > most.base) most = here;
                     }
                     return most;
                   }) +
           (a.base - b.base);
  }

  team* threads_;
  std::size_t steps_ = 0;
  memo least_, sum_, product_, excess_;
};

/// Copies matrices from one list of nodes to another, without whatever else is there.
class copier {
public:
  copier(const node_list& from, store& to) : from_(from), to_(to), copies_(to.memory) {}

  block operator()(block b) {
    if (b.is_terminal()) return b;
    return copies_({b.node},
                   [&] {
                     quarters q = from_.parts(b.pattern());
                     for (block& part : q) part = (*this)(part);
                     return to_.join(q);
                   }) +
           b.base;
  }

private:
  const node_list& from_;
  store& to_;
  memo copies_;
};

} // namespace apsp::detail::diagram
