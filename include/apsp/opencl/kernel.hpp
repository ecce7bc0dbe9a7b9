#pragma once

// The one kernel, in OpenCL C 1.2: C = min(C, A ⊗ B), as fast matrix products are written. A
// work-group makes one square tile of C. It brings DEPTH columns of A and rows of B into local
// memory at a time, and each work-item keeps ROWS x VECTORS vectors of the tile in its registers.
// Neighbouring items touch neighbouring vectors, so all global accesses coalesce.
//
// Sides are whole tiles, so there are no bounds to check. A group writes only after it has read
// everything, so its own tile may be among its factors.

#include <apsp/core/compiler.hpp>

#include <string_view>

namespace apsp::detail::device {

inline constexpr std::string_view kernel_source = R"(
#ifdef cl_khr_fp64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif

#define ITEMS (ACROSS * DOWN)
#define TILE (DOWN * ROWS)
#define TILE_VECTORS (ACROSS * VECTORS)
#define DEPTH_VECTORS (DEPTH / WIDTH)
#define UNROLLED(i, count) _Pragma("unroll") for (uint i = 0; i < (count); ++i)

// Unrolled, this loop takes a GPU past 128 registers, and its multiprocessor down to one work-group.
#ifdef ON_CPU
#define EACH_PIVOT(k) UNROLLED(k, DEPTH)
#else
#define EACH_PIVOT(k) _Pragma("unroll 1") for (uint k = 0; k < DEPTH; ++k)
#endif

// Integers are unsigned and at most infinity, which is half their range. So a sum cannot wrap, and
// this saturates it. The built-in min is undefined for an infinite real. fmin is one instruction on a
// GPU, but several on a CPU, for the sake of NaN.
#if defined(IS_REAL) && !defined(ON_CPU)
VECTOR least(VECTOR a, VECTOR b) { return fmin(a, b); }
#else
VECTOR least(VECTOR a, VECTOR b) { return a < b ? a : b; }
#endif

// Each matrix comes with its `layout`: the vector and the row at which tile (0, 0) of the product would
// start in it, and its pitch. The groups cover the tiles from `corner` on, but for those in the `gap`,
// which has its starts and then its sizes. A second layer of groups does the mirror image.
kernel __attribute__((reqd_work_group_size(ACROSS, DOWN, 1)))
void min_plus(global VECTOR* c, int4 c_layout, global const VECTOR* a, int4 a_layout,
              global const VECTOR* b, int4 b_layout,
              uint depth, uint2 corner, uint4 gap) {
  // Two of each, by turns: one is filled while slower items still read the other, which saves a barrier.
  local union { VECTOR vectors[TILE * DEPTH_VECTORS]; CELL cells[TILE * DEPTH]; } left[2];
  local VECTOR right[2][DEPTH * TILE_VECTORS];

  const uint x = get_local_id(0);
  const uint y = get_local_id(1);
  uint2 tile = corner + (uint2)((uint)get_group_id(0), (uint)get_group_id(1));
  tile += select((uint2)(0), gap.hi, tile >= gap.lo);
  if (get_group_id(2) == 1) tile = tile.yx;
  const int row = tile.y * TILE;
  const int col = tile.x * TILE_VECTORS;
  const size_t c_pitch = c_layout.z, a_pitch = a_layout.z, b_pitch = b_layout.z;
  c += (c_layout.y + row + y) * c_pitch + (c_layout.x + col + x);
  a += (a_layout.y + row) * a_pitch + a_layout.x;
  b += b_layout.y * b_pitch + (b_layout.x + col);

  VECTOR best[ROWS][VECTORS];
  UNROLLED(r, ROWS) UNROLLED(v, VECTORS) best[r][v] = c[r * DOWN * c_pitch + v * ACROSS];

  // This item's place in the copying, which goes ITEMS vectors at a time.
  const uint id = y * ACROSS + x;
  a += id / DEPTH_VECTORS * a_pitch + id % DEPTH_VECTORS;
  b += id / TILE_VECTORS * b_pitch + id % TILE_VECTORS;

  for (uint step = 0; step < depth / DEPTH; ++step, a += DEPTH_VECTORS, b += DEPTH * b_pitch) {
    UNROLLED(part, TILE * DEPTH_VECTORS / ITEMS) {
      const uint i = part * ITEMS;
      (left[step % 2].vectors + id)[i] = a[i / DEPTH_VECTORS * a_pitch + i % DEPTH_VECTORS];
      (right[step % 2] + id)[i] = b[i / TILE_VECTORS * b_pitch + i % TILE_VECTORS];
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    local const CELL* const firsts = left[step % 2].cells + y * DEPTH;
    local const VECTOR* const seconds = right[step % 2] + x;
    EACH_PIVOT(k) UNROLLED(r, ROWS) {
      const VECTOR first = (VECTOR)(firsts[r * DOWN * DEPTH + k]);
      UNROLLED(v, VECTORS) best[r][v] = least(best[r][v], first + seconds[k * TILE_VECTORS + v * ACROSS]);
    }
  }

  UNROLLED(r, ROWS) UNROLLED(v, VECTORS) c[r * DOWN * c_pitch + v * ACROSS] = best[r][v];
}
)";

} // namespace apsp::detail::device
