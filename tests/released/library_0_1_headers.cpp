// Each header of release 0.1, included alone, gives the names that it gave then. Never edit this
// file. It is compiled once for each ONLY_ macro, and is not run. library_0_1.cpp does the
// same for pairscope.hpp.

#if defined(ONLY_SEGMENT_INDEX)
#include <pairscope/segment_index.hpp>
#define GIVES_SEGMENT_INDEX
#elif defined(ONLY_RECTANGLE_INDEX)
#include <pairscope/rectangle_index.hpp>
#define GIVES_RECTANGLE_INDEX
#elif defined(ONLY_BOX_INDEX)
#include <pairscope/box_index.hpp>
#define GIVES_BOX_INDEX
#elif defined(ONLY_FAT_BOX_INDEX)
#include <pairscope/fat_box_index.hpp>
#define GIVES_FAT_BOX_INDEX
#elif defined(ONLY_SHAPE_INDEX)
#include <pairscope/shape_index.hpp>
#define GIVES_SHAPE_INDEX
#elif defined(ONLY_ERRORS)
#include <pairscope/errors.hpp>
#define GIVES_ERRORS
#elif defined(ONLY_INSTRUCTION_SET)
#include <pairscope/instruction_set.hpp>
#define GIVES_INSTRUCTION_SET
#elif defined(ONLY_OPTIONS)
#include <pairscope/options.hpp>
#define GIVES_OPTIONS
#elif defined(ONLY_POLICY)
#include <pairscope/policy.hpp>
#define GIVES_POLICY
#elif defined(ONLY_RESULTS)
#include <pairscope/results.hpp>
#define GIVES_RESULTS
#elif defined(ONLY_VERSION)
#include <pairscope/version.hpp>
#define GIVES_VERSION
#elif defined(ONLY_AABB)
#include <pairscope/geometry/aabb.hpp>
#define GIVES_AABB
#elif defined(ONLY_DISK)
#include <pairscope/geometry/disk.hpp>
#define GIVES_DISK
#elif defined(ONLY_SHAPE_TRAITS)
#include <pairscope/geometry/shape_traits.hpp>
#define GIVES_SHAPE_TRAITS
#elif defined(ONLY_ENGINE)
#include <pairscope/report/engine.hpp>
#define GIVES_ENGINE
#elif defined(ONLY_ENTRY_POINTS)
#include <pairscope/report/entry_points.hpp>
#define GIVES_ENTRY_POINTS
#elif defined(ONLY_CONCEPTS)
#include <pairscope/structures/concepts.hpp>
#define GIVES_CONCEPTS
#elif defined(ONLY_PACKED_TREE)
#include <pairscope/structures/packed_tree.hpp>
#define GIVES_PACKED_TREE
#elif defined(ONLY_POINT_ENCLOSURE)
#include <pairscope/structures/point_enclosure.hpp>
#define GIVES_POINT_ENCLOSURE
#elif defined(ONLY_RANGE_TREE)
#include <pairscope/structures/range_tree.hpp>
#define GIVES_RANGE_TREE
#elif defined(ONLY_SEGMENT_TREE)
#include <pairscope/structures/segment_tree.hpp>
#define GIVES_SEGMENT_TREE
#else
#error "define the ONLY_ macro of one header"
#endif

// What comes with a header, beside its own names.

#if defined(GIVES_SEGMENT_INDEX) || defined(GIVES_RECTANGLE_INDEX) || defined(GIVES_BOX_INDEX) || \
    defined(GIVES_FAT_BOX_INDEX) || defined(GIVES_SHAPE_INDEX)
#define GIVES_AN_INDEX
#define GIVES_ENGINE
#define GIVES_ENTRY_POINTS
#define GIVES_INSTRUCTION_SET
#define GIVES_OPTIONS
#define GIVES_POLICY
#define GIVES_RESULTS
#endif

#if defined(GIVES_SHAPE_INDEX)
#define GIVES_DISK
#define GIVES_SHAPE_TRAITS
#endif

#if defined(GIVES_POLICY)
#define GIVES_PACKED_TREE
#define GIVES_POINT_ENCLOSURE
#define GIVES_RANGE_TREE
#define GIVES_SEGMENT_TREE
#endif

#if defined(GIVES_PACKED_TREE) || defined(GIVES_POINT_ENCLOSURE) || defined(GIVES_RANGE_TREE) || \
    defined(GIVES_SEGMENT_TREE)
#define GIVES_CONCEPTS
#define GIVES_ERRORS
#endif

#if defined(GIVES_CONCEPTS) || defined(GIVES_DISK) || defined(GIVES_SHAPE_TRAITS)
#define GIVES_AABB
#endif

// The names. Each use of a type needs its definition, not just a declaration.

#include <type_traits>

#if defined(GIVES_AN_INDEX) || defined(GIVES_DISK)
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/geometries/register/segment.hpp>

struct point2 {
  double x, y;
};
struct point3 {
  double x, y, z;
};
struct segment {
  point2 from, to;
};
struct box2 {
  point2 low, high;
};
struct box3 {
  point3 low, high;
};

BOOST_GEOMETRY_REGISTER_POINT_2D(point2, double, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_POINT_3D(point3, double, boost::geometry::cs::cartesian, x, y, z)
BOOST_GEOMETRY_REGISTER_SEGMENT(segment, point2, from, to)
BOOST_GEOMETRY_REGISTER_BOX(box2, point2, low, high)
BOOST_GEOMETRY_REGISTER_BOX(box3, point3, low, high)
#endif

#if defined(GIVES_SEGMENT_INDEX)
static_assert(std::is_default_constructible_v<pairscope::segment_index<segment>>);
static_assert(std::is_default_constructible_v<
              pairscope::segment_index<segment, pairscope::policy::worst_case>>);
#endif

#if defined(GIVES_RECTANGLE_INDEX)
static_assert(std::is_default_constructible_v<pairscope::rectangle_index<box2>>);
static_assert(std::is_default_constructible_v<
              pairscope::rectangle_index<box2, pairscope::policy::worst_case>>);
#endif

#if defined(GIVES_BOX_INDEX)
static_assert(std::is_default_constructible_v<pairscope::box_index<box3>>);
static_assert(
    std::is_default_constructible_v<pairscope::box_index<box3, pairscope::policy::worst_case>>);
#endif

#if defined(GIVES_FAT_BOX_INDEX)
static_assert(std::is_default_constructible_v<pairscope::fat_box_index<box3>>);
static_assert(
    std::is_default_constructible_v<pairscope::fat_box_index<box3, pairscope::policy::worst_case>>);
#endif

#if defined(GIVES_SHAPE_INDEX)
static_assert(std::is_default_constructible_v<pairscope::shape_index<pairscope::disk<point2>>>);
static_assert(std::is_default_constructible_v<
              pairscope::shape_index<pairscope::disk<point2>, pairscope::policy::worst_case>>);
#endif

#if defined(GIVES_ERRORS)
static_assert(std::is_base_of_v<std::invalid_argument, pairscope::invalid_object>);
static_assert(std::is_base_of_v<std::runtime_error, pairscope::build_cancelled>);
static_assert(pairscope::input_set::first != pairscope::input_set::second);
#endif

#if defined(GIVES_INSTRUCTION_SET)
static_assert(!pairscope::name_of(pairscope::instruction_set::portable).empty());
static_assert(
    std::is_same_v<decltype(pairscope::active_instruction_set()), pairscope::instruction_set>);
static_assert(
    std::is_same_v<decltype(pairscope::is_supported(pairscope::instruction_set::neon)), bool>);
static_assert(
    std::is_void_v<decltype(pairscope::use_instruction_set(pairscope::instruction_set::avx2))>);
#endif

#if defined(GIVES_OPTIONS)
static_assert(std::is_aggregate_v<pairscope::options>);
#endif

#if defined(GIVES_POLICY)
static_assert(pairscope::search_policy<pairscope::policy::packed>);
static_assert(pairscope::search_policy<pairscope::policy::worst_case, 3>);
#endif

#if defined(GIVES_RESULTS)
static_assert(pairscope::id_pair{1, 2}.second == 2);
static_assert(pairscope::query_work{}.pairs == 0);
#endif

#if defined(GIVES_VERSION)
#if PAIRSCOPE_VERSION < 100 || PAIRSCOPE_VERSION != PAIRSCOPE_VERSION_MAJOR * 10000 +   \
                                                        PAIRSCOPE_VERSION_MINOR * 100 + \
                                                        PAIRSCOPE_VERSION_PATCH
#error "the version macros must work in #if"
#endif
static_assert(sizeof(PAIRSCOPE_VERSION_STRING) >= sizeof("0.1.0"));
#endif

#if defined(GIVES_AABB)
static_assert(pairscope::coordinate<pairscope::key>);
static_assert(pairscope::aabb<int, 1>{{1}, {2}}.hi[0] == 2);
#endif

#if defined(GIVES_DISK)
static_assert(pairscope::disk{point2{1, 2}, 3.0}.radius == 3);
#endif

#if defined(GIVES_SHAPE_TRAITS)
struct blob {};

template <>
struct pairscope::shape_traits<blob> {
  static aabb<double, 2> bounds(const blob&);
  static bool meet(const blob&, const blob&, const aabb<double, 2>&, bool);
  static void boundary(const blob&, shape_boundary& arcs) { arcs.next_part(); }
};

static_assert(pairscope::custom_shape<blob> && pairscope::outlined_shape<blob>);
#endif

#if defined(GIVES_ENGINE)
static_assert(pairscope::max_objects >= 536'870'896);
#endif

#if defined(GIVES_ENTRY_POINTS)
#if !defined(PAIRSCOPE_EXTERN_INDEX) || !defined(PAIRSCOPE_INSTANTIATE_INDEX)
#error "the macros that compile an index elsewhere are missing"
#endif
#endif

#if defined(GIVES_CONCEPTS)
static_assert(!pairscope::search_status{}.stopped);
static_assert(pairscope::item_visitor<void (*)(unsigned)> && !pairscope::item_visitor<int>);
static_assert(!pairscope::range_structure<int, 2>);
static_assert(!pairscope::enclosure_structure<int, 2>);
static_assert(!pairscope::intersection_structure<int, 2>);
#endif

#if defined(GIVES_PACKED_TREE)
static_assert(pairscope::intersection_structure<pairscope::packed_tree<pairscope::key, 2>, 2>);
static_assert(pairscope::range_structure<pairscope::packed_point_tree<pairscope::key, 2>, 2>);
#endif

#if defined(GIVES_POINT_ENCLOSURE)
static_assert(pairscope::enclosure_structure<pairscope::point_enclosure<pairscope::key, 2>, 2>);
#endif

#if defined(GIVES_RANGE_TREE)
static_assert(pairscope::range_structure<pairscope::range_tree<pairscope::key, 2>, 2>);
#endif

#if defined(GIVES_SEGMENT_TREE)
static_assert(pairscope::intersection_structure<pairscope::segment_tree<pairscope::key, 2>, 2>);
#endif

// The index that library_0_1.cpp declares extern.
#if defined(ONLY_RECTANGLE_INDEX)
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

namespace bg = boost::geometry;
using rectangle = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::rectangle_index<rectangle, pairscope::policy::packed>);
#endif
