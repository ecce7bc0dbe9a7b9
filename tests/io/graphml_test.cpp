#include "reading.hpp"

using test::check_refused;
using test::spelled;

TEST_CASE("GraphML", "[io]") {
  const auto file = [](const std::string& keys, const std::string& body,
                       const std::string& direction = "directed") {
    return "<?xml version='1.0'?>\n<graphml>" + keys + "<graph edgedefault='" + direction +
           "'><node id='20'/><node id='3'/>\n" + body + "</graph></graphml>";
  };
  const std::string length =
      "<key id='a' for='edge' attr.name='length' attr.type='string'><default>9</default></key>";
  const std::string two = "<key id='a' for='edge' attr.name='x' attr.type='int'/><key id='b' "
                          "for='edge' attr.name='y' attr.type='int'/>";
  const std::string edge = "<edge source='20' target='3'><data key='a'> 2.5\n</data></edge>";
  CHECK(spelled(file(length, edge + "<edge source='3' target='20'/>")) == "3 20 | 20>3:2.5 3>20:9");
  CHECK(spelled(file("", edge, "undirected")) == "3 20 | 20>3:1 3>20:1");
  CHECK(spelled(file(two, edge), {.weight = "x"}) == "3 20 | 20>3:2.5");
  check_refused(file(two, edge), "--weight");
  check_refused(file(two, edge), "f:3: this edge has no 'y'", {.weight = "y"});
  check_refused(file("", "<edge source='20' target='4'/>"), "f:3: the target '4'");
  check_refused(file("", edge).substr(0, 120), "broken XML");
}
