#include "find_pairs/maps/geojson.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "find_pairs/maps/feature_builder.hpp"
#include "find_pairs/maps/geojson_columns.hpp"
#include "find_pairs/maps/read_map.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

class geojson_reader {
 public:
  geojson_reader(std::string_view text, const std::string& source)
      : text_(text), objects_(empty_map(source)) {}

  scene read(read_settings settings) {
    list_features();
    const geojson_columns columns(features_);
    if (!settings.name_heading) settings.name_heading = columns.name_before_ids();
    feature_builder builder(objects_, settings, columns.names());
    for (const json_value feature : features_) {
      if (settings.progress && (objects_.size() + 1) % 4096 == 0) {
        settings.progress(static_cast<double>(objects_.size()) /
                          static_cast<double>(features_.size()));
      }
      builder.add([&](geometry_builder& into, std::span<std::string> cells) {
        const geojson_members own(feature);
        read_geometry_of(feature, own, into);
        if (const auto twice = columns.fill(feature, own, builder.used_columns(), cells)) {
          objects_.note_once(
              "property", objects_.size(),
              "it has the property " + excerpt(*twice) + " twice, and the last counts");
        }
      });
    }
    if (systems_.empty()) objects_.system = reference_system::wgs84();
    return std::move(objects_);
  }

 private:
  /// Takes every value in the text, so that none is left unread.
  void list_features() {
    try {
      for (std::string_view rest = text_; skip_json_spaces(rest);) {
        const json_value value = take_json(rest);
        if (value.type() != json_type::array) list_features_of(value);
        for (json_cursor item(value); value.type() == json_type::array && item.next();) {
          list_features_of(item.value());
        }
        if (rest.starts_with(',')) rest.remove_prefix(1);  // as in lines cut from a collection
      }
    } catch (const bad_json& fault) {
      throw bad_line(line_of(text_.substr(text_.size() - fault.bytes_left())), fault.what())
          .in({objects_.source.name});
    }
    if (!has_known_type_) throw bad_line(1, "the JSON has none of GeoJSON's types");
  }

  void list_features_of(json_value value) {
    const geojson_members own(value);
    const bool is_collection = own.type == "featurecollection";
    has_known_type_ |= is_collection || own.type == "feature" || own.is_geometry();
    if (!is_collection) return list_feature(value);
    try {
      if (own.features.type() != json_type::array || own.geometry.type() != json_type::null) {
        throw bad_line(0, "a FeatureCollection needs a list of features, and has no geometry");
      }
      see(own);
      if (own.crs.type() == json_type::null) ++collections_in_wgs84_;
      // A lone collection may leave its system to its geometries, as PostGIS writes them.
      if (++collections_ > 1 && collections_in_wgs84_ > 0) adopt(reference_system::wgs84());
    } catch (const bad_line& fault) {
      throw bad_line(line_of(value.text), fault.what()).in({objects_.source.name});
    }
    for (json_cursor item(own.features); item.next();) list_feature(item.value());
  }

  void list_feature(json_value value) {
    if (value.type() == json_type::object) return features_.push_back(value);
    objects_.note_once(
        "item", features_.size(),
        excerpt(value.text) +
            " stands before it and is no JSON object, so it and its like are not counted");
  }

  void read_geometry_of(json_value feature, const geojson_members& own, geometry_builder& into) {
    const auto has = [](json_value member) { return member.type() != json_type::null; };
    const auto see_part = [&](const geojson_members& part) {
      see(part);
      if (part.foreign.empty()) return;
      into.note_once("member",
                     "the member " + excerpt(part.foreign) + " and its like are not used");
    };
    if (has(own.features)) into.reject("it is a collection, which may not stand among features");
    if (own.is_geometry() && own.geometry.text.empty()) {
      return read_geojson_geometry(feature, into, see_part);
    }
    if (own.type != "feature" && own.geometry.text.empty()) {
      return read_geojson_geometry(feature, into, see_part);  // which names the unknown type
    }
    if (!has(own.geometry) &&
        (has(own.coordinates) || has(own.geometries) || own.place.type() == json_type::object)) {
      into.reject("its shape is not in its member 'geometry', where GeoJSON has it");
    }
    if (has(own.properties) && own.properties.type() != json_type::object &&
        own.properties.text != "[]") {
      into.note_once("properties",
                     "its properties are no object, so they and their like are not used");
    }
    own.properties.text.empty() ? see(own) : see_part(own);
    read_geojson_geometry(own.geometry, into, see_part);
  }

  /// What holds for an object of any type.
  void see(const geojson_members& own) {
    if (!own.repeated.empty()) {
      throw bad_line(objects_.size(), "it has the member " + excerpt(own.repeated) + " twice");
    }
    if (own.crs.type() == json_type::null) return;
    adopt(system_named(own.crs.text));
  }

  void adopt(const reference_system& named) {
    if (named.differs_from(objects_.system)) {
      throw bad_line(objects_.size(), "it is in " + named.name + ", but those before it are in " +
                                          objects_.system.name);
    }
    if (!named.name.empty()) objects_.system = named;
  }

  const reference_system& system_named(std::string_view crs) {
    constexpr std::size_t most_spellings = 16;  // each starts GDAL once
    if (const auto known = systems_.find(crs); known != systems_.end()) return known->second;
    if (systems_.size() == most_spellings) {
      throw past_limit(objects_.size(),
                       "the file names more reference systems than the limit of 16");
    }
    const reference_system named = system_of_geojson(crs, objects_.source.name);
    if (named.name.empty()) {
      objects_.notes.push_back(objects_.source.name + ": the reference system " + excerpt(crs) +
                               " is unknown here, so it goes with any other");
    }
    return systems_.emplace(crs, named).first->second;
  }

  [[nodiscard]] std::size_t line_of(std::string_view part) const {
    return 1 +
           count_line_ends(text_.substr(0, static_cast<std::size_t>(part.data() - text_.data())));
  }

  std::string_view text_;
  scene objects_;
  std::vector<json_value> features_;
  std::map<std::string_view, reference_system> systems_;
  std::size_t collections_ = 0;
  std::size_t collections_in_wgs84_ = 0;
  bool has_known_type_ = false;
};

}  // namespace

bool is_geojson(std::string_view text) {
  const auto take = [&](char wanted) {
    const bool is_there = skip_json_spaces(text) && text.starts_with(wanted);
    if (is_there) text.remove_prefix(1);
    return is_there;
  };
  take('[');
  if (!take('{') || !take('"')) return false;
  // The first key has lost its opening quote, so none is looked for.
  const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  return has("type\"") && (has("features\"") || has("geometry\"") || has("coordinates\"") ||
                           has("geometries\"") || has("\"Feature"));
}

scene read_geojson(std::string_view text, const std::string& source, read_settings settings) {
  return geojson_reader(text, source).read(std::move(settings));
}

}  // namespace find_pairs
