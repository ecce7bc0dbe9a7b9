// Columns and attributes that say which way an edge goes, or that it is none.

#include "reading.hpp"

#include <apsp/io/columns.hpp>

using test::check_noted;
using test::check_refused;
using test::spelled;

TEST_CASE("a transport model's direction is read where it is sure, and else pointed out", "[io]") {
  CHECK(spelled("from,to,Dir,km\n1,2,0,5\n2,3,1,6\n3,4,-1,7\n") ==
        "1 2 3 4 | 1>2:5 2>1:5 2>3:6 4>3:7");
  CHECK(spelled("a_node,b_node,direction\n1,2,0\n2,3,1\n") == "1 2 3 | 1>2:1 2>1:1 2>3:1");
  const std::string unsure = "from,to,direction_id,length\n1,2,0,5\n2,3,1,6\n";
  CHECK(spelled(unsure) == "1 2 3 | 1>2:5 2>3:6");
  check_noted(unsure, "say --direction 3");
  CHECK(spelled(unsure, {.direction = "3"}) == "1 2 3 | 1>2:5 2>1:5 2>3:6");
  check_noted("from,to,dir,length\n1,2,0,5\n2,3,1,6\n3,1,0,2\n1,3,(1),2\n", "say --direction 3");
  check_noted("from,to,km,DIR_TRAVEL\n1,2,5,B\n2,3,6,N\n3,1,6,B\n",
              "does 'DIR_TRAVEL' say otherwise");
  check_noted("from,to,km,ONEWAY\n1,2,5,F\n2,3,6,T\n3,1,6,\n", "false and true");
  check_noted("graph [ directed 1 node [ id 1 ] edge [ source 1 target 1 oneway 0 ] ]", "'oneway'");
  check_noted("from,to,length,closed\n1,2,5,no\n2,3,6,yes\n", "'closed' marks");
}

TEST_CASE("a weight may have a column for each way", "[io]") {
  for (const std::string names :
       {"time_ab,time_ba", "AB_TIME,BA_TIME", "FT_Minutes,TF_Minutes", "t_ab_min,t_ba_min"}) {
    INFO(names);
    CHECK(spelled("from,to," + names + "\n1,2,5,6\n2,3,7,\n3,4,,8\n", {.weight = "3"}) ==
          "1 2 3 4 | 1>2:5 2>1:6 2>3:7 4>3:8");
  }
  const std::string links =
      "a_node,b_node,direction,km,t_ab,t_ba\n1,2,0,9,5,6\n2,3,1,9,7,1\n3,4,-1,9,1,8\n";
  CHECK(spelled(links, {.weight = "t_ab"}) == "1 2 3 4 | 1>2:5 2>1:6 2>3:7 4>3:8");
  CHECK(spelled(links, {.weight = "t_ab", .direction = "none"}) == "1 2 3 4 | 1>2:5 2>3:7 3>4:1");
  CHECK(test::read(links, {.weight = "km", .along = {"t_ab"}}).along(0) ==
        std::vector<double>{5, 6, 7, 8});
  const apsp::io::column_choice chosen = apsp::io::choose_columns({"f", links}, {.weight = "t_ab"});
  CHECK((chosen.has_named_ends && chosen.weight == 4U &&
         chosen.ways == std::vector<std::size_t>{2, 5}));
}

TEST_CASE("a two-way street whose way back is listed is not doubled", "[io]") {
  CHECK(spelled("u,v,oneway,length\n1,2,False,5\n2,1,False,6\n2,3,False,7\n") ==
        "1 2 3 | 1>2:5 2>1:6 2>3:7 3>2:7");
}

TEST_CASE("a missing weight is no edge only if that is said", "[io]") {
  const std::string text = "from,to,time\n1,2,5\n2,3,NA\n3,1,\n";
  check_refused(text, "--no-edge nan");
  CHECK(spelled(text, {.no_edge = std::nan("")}) == "1 2 3 | 1>2:5");
  std::string late = "from,to,km,name\n";
  for (int row = 0; row < 70; ++row) late += "1,2,,x\n";
  CHECK(spelled(late + "2,3,7,y\n", {.no_edge = std::nan("")}) == "1 2 3 | 2>3:7");
}

TEST_CASE("a label may start with # beside a dict", "[io]") {
  const std::string text = "a b {'weight': 1}\n#c a {'weight': 2, 'k': 'x y'}\nb a {'weight': 3}\n";
  check_noted(text, "--hash-labels");
  CHECK(spelled(text, {.hash_labels = true}) == "a b #c | #c>a:2 a>b:1 b>a:3");
  CHECK(spelled("a #c {'weight': 1}\n#c a {'weight': 2}\n") == "a #c | #c>a:2 a>#c:1");
}

TEST_CASE("a labelled matrix with a fault is told of that fault", "[io]") {
  check_refused(",A,B,,C\nA,0,1,,2\nB,1,0,,3\nC,2,3,,0\n", "has no label");
  check_refused("Place,A,B,C\nunit,km,km,km\nA,0,1,2\nB,1,0,3\nC,2,3,0\n",
                "the row 'unit' has no column");
  check_refused("Place,A,B,C\n,km,km,km\nA,0,1,2\nB,1,0,3\nC,2,3,0\n",
                "has no column of that name");
  check_refused(",1,2,3\n,km,km,km\n1,0,1,2\n2,1,0,3\n3,2,3,0\n", "has no column of that name");
  check_refused("Place,A,B,C\nA,-,$1,$2\nB,$1,-,$3\nC,$2,$3,-\n", "found '$1'");
  check_refused("A,B,C\n0 mins,8 mins,2 mins\n1 min,0 mins,3 mins\n2 mins,3 mins,0 mins\n",
                "units");
  check_refused(",A,B,C\nA,0,8 mins,2 mins\nB,1 min,0,3 mins\nC,2 mins,3 mins,0\n", "units");
}

TEST_CASE("TNTP's columns go by their header", "[io]") {
  const auto net = [](const std::string& header) {
    return "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n~\t" + header +
           "\t;\n\t1\t2\t3\t4\t5\t;\n";
  };
  CHECK(spelled(net("init_node\tterm_node\tfree_flow_time\tlength\tcapacity")) == "1 2 | 1>2:3");
  CHECK(spelled(net("tail node\thead node\tcapacity (veh/h)\tlength (miles)\tfftt(min)")) ==
        "1 2 | 1>2:5");
  CHECK(spelled(net("Init node Term node Capacity (veh/h) Free Flow Time (min) Length B Power")) ==
        "1 2 | 1>2:4");
  CHECK(spelled(net("term_node init_node capacity length free_flow_time")) == "1 2 | 2>1:5");
  CHECK(spelled("<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n<ORIGINAL HEADER>~ id from to "
                "fftt\n<END OF METADATA>\n9 2 1 7 ;\n") == "1 2 | 2>1:7");
  check_noted(net("from\tto\tcapacity\tlength\tminutes"), "'minutes' is taken");
  check_refused(net("from\tto\tcapacity\tlength\ttoll"), "no column 'free_flow_time'");
}

TEST_CASE("Pajek's labels have entities", "[io]") {
  CHECK(test::read("*Vertices 1\n1 \"a &#34;b&#34;\"\n").names[0] == "a \"b\"");
}

TEST_CASE("reals are read alike without from_chars", "[io]") {
  using apsp::detail::parse_real_by_strtod;
  for (const double value : {0.1, -2.5e-300, 1.7976931348623157e308, 4.9e-324, 123456.789, 1e15,
                             -0.0, apsp::infinity<double>})
    CHECK(parse_real_by_strtod(apsp::detail::exact_text(value)) == value);
  CHECK((parse_real_by_strtod(".5") == 0.5 && parse_real_by_strtod("5.E+1") == 50.0));
  for (const char* text : {"", "-", ".", "+1", " 1", "1e", "1e+", "0x10", "1,5", "1.2.3", "1e999",
                           "1e-999", "infinite"})
    CHECK_FALSE(parse_real_by_strtod(text));
}
