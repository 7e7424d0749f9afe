#pragma once

// The vectors of the x86-64 kernels, and the instructions for which vectors have no operator. g++
// takes longer to parse <immintrin.h> than to compile the kernels, so it is given the built-in
// function behind each intrinsic. Clang often renames those, and is given the intrinsic.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__clang__)
#include <immintrin.h>
#define PAIRSCOPE_X86(Result, intrinsic, builtin) Result(intrinsic)
#else
#include <emmintrin.h>
#define PAIRSCOPE_X86(Result, intrinsic, builtin) Result(builtin)
#endif

#define PAIRSCOPE_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define PAIRSCOPE_AVX512 __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail::x86 {

// Vectors, named by their lanes. A cast between two of one size keeps the bits. The built-in
// functions take bytes as `char`, whose sign is not fixed, so those are never compared.
using c8x16 [[gnu::vector_size(16)]] = char;
using i32x4 [[gnu::vector_size(16)]] = std::int32_t;
using c8x32 [[gnu::vector_size(32)]] = char;
using i8x32 [[gnu::vector_size(32)]] = std::int8_t;
using i16x16 [[gnu::vector_size(32)]] = std::int16_t;
using i32x8 [[gnu::vector_size(32)]] = std::int32_t;
using u32x8 [[gnu::vector_size(32)]] = std::uint32_t;
using i64x4 [[gnu::vector_size(32)]] = long long;
using f32x8 [[gnu::vector_size(32)]] = float;
using f64x4 [[gnu::vector_size(32)]] = double;
using c8x64 [[gnu::vector_size(64)]] = char;
using i8x64 [[gnu::vector_size(64)]] = std::int8_t;
using i16x32 [[gnu::vector_size(64)]] = std::int16_t;
using i32x16 [[gnu::vector_size(64)]] = std::int32_t;
using u32x16 [[gnu::vector_size(64)]] = std::uint32_t;
using f32x16 [[gnu::vector_size(64)]] = float;
using i64x8 [[gnu::vector_size(64)]] = long long;

template <class Vector, std::size_t Bytes>
concept vector_of_size = sizeof(Vector) == Bytes;

template <vector_of_size<32> Vector = i32x8>
PAIRSCOPE_AVX2 inline Vector load(const void* from) {
  Vector lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

PAIRSCOPE_AVX2 inline void store(void* out, i32x8 lanes) { std::memcpy(out, &lanes, sizeof lanes); }

PAIRSCOPE_AVX2 inline i32x8 eight(std::int32_t value) { return i32x8{} + value; }

/// `~a & b`, for which g++ would blend if given the results of comparisons.
PAIRSCOPE_AVX2 inline i32x8 and_not(i32x8 a, i32x8 b) {
  return PAIRSCOPE_X86(i32x8, ~a & b, __builtin_ia32_andnotsi256(i64x4(a), i64x4(b)));
}

/// The mask of the negative lanes.
PAIRSCOPE_AVX2 inline std::uint32_t signs(i32x8 lanes) {
  return PAIRSCOPE_X86(std::uint32_t, _mm256_movemask_ps(f32x8(lanes)),
                       __builtin_ia32_movmskps256(f32x8(lanes)));
}

PAIRSCOPE_AVX2 inline std::uint32_t signs(i8x32 lanes) {
  return PAIRSCOPE_X86(std::uint32_t, _mm256_movemask_epi8(i64x4(lanes)),
                       __builtin_ia32_pmovmskb256(c8x32(lanes)));
}

/// The mask of the lanes with `a < b`. A NaN raises no exception.
PAIRSCOPE_AVX2 inline std::uint32_t quietly_less(f64x4 a, f64x4 b) {
  return PAIRSCOPE_X86(std::uint32_t, _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)),
                       __builtin_ia32_movmskpd256(__builtin_ia32_cmppd256(a, b, 0x11)));
}

/// Shifts each of four signed lanes by one of the first four bytes of `counts`.
PAIRSCOPE_AVX2 inline __m128i shifted_right(__m128i lanes, __m128i counts) {
  return PAIRSCOPE_X86(
      __m128i, _mm_srav_epi32(lanes, _mm_cvtepu8_epi32(counts)),
      __builtin_ia32_psrav4si(i32x4(lanes), __builtin_ia32_pmovzxbd128(c8x16(counts))));
}

/// Lane i of the result is `lanes[order[i]]`.
PAIRSCOPE_AVX2 inline i32x8 permuted(i32x8 lanes, i32x8 order) {
  return PAIRSCOPE_X86(i32x8, _mm256_permutevar8x32_epi32(i64x4(lanes), i64x4(order)),
                       __builtin_ia32_permvarsi256(lanes, order));
}

/// Takes lanes 0, 1, 4 and 5 from `a` and from `b` in turn.
PAIRSCOPE_AVX2 inline i32x8 unpack_low(u32x8 a, u32x8 b) {
  return PAIRSCOPE_X86(i32x8, _mm256_unpacklo_epi32(i64x4(a), i64x4(b)),
                       __builtin_ia32_punpckldq256(i32x8(a), i32x8(b)));
}

/// Takes lanes 2, 3, 6 and 7 from `a` and from `b` in turn.
PAIRSCOPE_AVX2 inline i32x8 unpack_high(u32x8 a, u32x8 b) {
  return PAIRSCOPE_X86(i32x8, _mm256_unpackhi_epi32(i64x4(a), i64x4(b)),
                       __builtin_ia32_punpckhdq256(i32x8(a), i32x8(b)));
}

/// The lanes of `a` and then those of `b`, clamped to bytes. A pack works within each 128-bit half,
/// so the two middle quarters are swapped after it.
PAIRSCOPE_AVX2 inline i8x32 narrowed(i16x16 a, i16x16 b) {
  return PAIRSCOPE_X86(i8x32,
                       _mm256_permute4x64_epi64(_mm256_packs_epi16(i64x4(a), i64x4(b)), 0xd8),
                       __builtin_ia32_permdi256(i64x4(__builtin_ia32_packsswb256(a, b)), 0xd8));
}

/// Fills a vector with the two bytes of `source` whose positions are the two bytes of `places`.
PAIRSCOPE_AVX2 inline i16x16 spread(__m128i source, std::int16_t places) {
  const i16x16 order = i16x16{} + places;
  return PAIRSCOPE_X86(
      i16x16, _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(source), i64x4(order)),
      __builtin_ia32_pshufb256(c8x32(__builtin_ia32_vbroadcastsi256(source)), c8x32(order)));
}

/// `a - b`, clamped to the range of a lane.
PAIRSCOPE_AVX2 inline i16x16 excess(i16x16 a, i16x16 b) {
  return PAIRSCOPE_X86(i16x16, _mm256_subs_epi16(i64x4(a), i64x4(b)),
                       __builtin_ia32_psubsw256(a, b));
}

PAIRSCOPE_AVX2 inline i8x32 excess(i8x32 a, i8x32 b) {
  return PAIRSCOPE_X86(i8x32, _mm256_subs_epi8(i64x4(a), i64x4(b)),
                       __builtin_ia32_psubsb256(c8x32(a), c8x32(b)));
}

// The rest is for AVX-512.

template <vector_of_size<64> Vector>
PAIRSCOPE_AVX512 inline Vector load(const void* from) {
  Vector lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

PAIRSCOPE_AVX512 inline i16x32 spread_wide(__m128i source, std::int16_t places) {
  const i16x32 order = i16x32{} + places;
  return PAIRSCOPE_X86(i16x32, _mm512_shuffle_epi8(_mm512_broadcast_i32x4(source), i64x8(order)),
                       __builtin_ia32_pshufb512_mask(c8x64(__builtin_ia32_broadcasti32x4_512(
                                                         i32x4(source), i32x16{}, 0xffff)),
                                                     c8x64(order), c8x64{}, ~0ULL));
}

PAIRSCOPE_AVX512 inline i16x32 excess(i16x32 a, i16x32 b) {
  return PAIRSCOPE_X86(i16x32, _mm512_subs_epi16(i64x8(a), i64x8(b)),
                       __builtin_ia32_psubsw512_mask(a, b, i16x32{}, ~0U));
}

PAIRSCOPE_AVX512 inline i8x64 excess(i8x64 a, i8x64 b) {
  return PAIRSCOPE_X86(i8x64, _mm512_subs_epi8(i64x8(a), i64x8(b)),
                       __builtin_ia32_psubsb512_mask(c8x64(a), c8x64(b), c8x64{}, ~0ULL));
}

PAIRSCOPE_AVX512 inline std::uint64_t signs(i16x32 lanes) {
  return PAIRSCOPE_X86(std::uint64_t, _mm512_movepi16_mask(i64x8(lanes)),
                       __builtin_ia32_cvtw2mask512(lanes));
}

PAIRSCOPE_AVX512 inline std::uint64_t signs(i8x64 lanes) {
  return PAIRSCOPE_X86(std::uint64_t, _mm512_movepi8_mask(i64x8(lanes)),
                       __builtin_ia32_cvtb2mask512(c8x64(lanes)));
}

/// Comparisons, by their numbers in the instructions.
inline constexpr int less = 1;
inline constexpr int at_most = 2;
inline constexpr int at_least = 5;
inline constexpr int greater = 6;

/// The lanes of `among` in which `a` compares with `b` as asked.
template <int Comparison>
PAIRSCOPE_AVX512 inline std::uint16_t compare(i32x16 a, i32x16 b, std::uint16_t among = 0xffff) {
  return PAIRSCOPE_X86(std::uint16_t,
                       _mm512_mask_cmp_epi32_mask(among, i64x8(a), i64x8(b), Comparison),
                       __builtin_ia32_cmpd512_mask(a, b, Comparison, among));
}

PAIRSCOPE_AVX512 inline std::uint64_t not_positive(i16x32 lanes) {
  return PAIRSCOPE_X86(std::uint64_t, _mm512_cmple_epi16_mask(i64x8(lanes), i64x8{}),
                       __builtin_ia32_cmpw512_mask(lanes, i16x32{}, at_most, ~0U));
}

PAIRSCOPE_AVX512 inline std::uint64_t not_positive(i8x64 lanes) {
  return PAIRSCOPE_X86(std::uint64_t, _mm512_cmple_epi8_mask(i64x8(lanes), i64x8{}),
                       __builtin_ia32_cmpb512_mask(c8x64(lanes), c8x64{}, at_most, ~0ULL));
}

/// The chosen lanes, followed by zeros.
PAIRSCOPE_AVX512 inline i64x8 compressed(i64x8 lanes, std::uint8_t chosen) {
  return PAIRSCOPE_X86(i64x8, _mm512_maskz_compress_epi64(chosen, lanes),
                       __builtin_ia32_compressdi512_mask(lanes, i64x8{}, chosen));
}

PAIRSCOPE_AVX512 inline i32x16 compressed(i32x16 lanes, std::uint16_t chosen) {
  return PAIRSCOPE_X86(i32x16, _mm512_maskz_compress_epi32(chosen, i64x8(lanes)),
                       __builtin_ia32_compresssi512_mask(lanes, i32x16{}, chosen));
}

/// Lane i of the result is lane `order[i]` of `a` followed by `b`.
PAIRSCOPE_AVX512 inline i32x16 permuted(i32x16 a, i32x16 b, i32x16 order) {
  return PAIRSCOPE_X86(i32x16, _mm512_permutex2var_epi32(i64x8(a), i64x8(order), i64x8(b)),
                       __builtin_ia32_vpermt2vard512_mask(order, a, b, 0xffff));
}

}  // namespace pairscope::detail::x86

#endif
