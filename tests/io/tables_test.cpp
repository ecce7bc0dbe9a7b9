#include "reading.hpp"

using apsp::io::format;
using test::check_refused;
using test::spelled;
using namespace std::string_literals;

TEST_CASE("an ordinary edge list reads as a clean one does", "[io]") {
  for (const std::string& text : {
           "0 2 1.5\n2 5 1200\n"s,
           "# Directed graph\n# FromNodeId\tToNodeId\n0\t2\t1.5\n2\t5\t1.2E3"s,
           "\xef\xbb\xbfSource,Target,Weight\r\n0,2,1.5\r\n\r\n,,\r\n2,5,+1200\r\n"s,
           "from;to;cost\r0;2;1,5\r2;5;1200\r"s,
           "sep=;\nfrom;to;cost;\n0;2;1,5;\n2;5;1.200,0;\n"s,
           "Roads of 2020,,\n\n\"WEIGHT\" , \"to\", \"from\"\n\"1.5\", 2 , 0\n1200,5,2\n"s,
           "Roads, as surveyed\nu,v,length (m)\n0,2,\"1,5\"\n2,5,1200\n"s,
           ",a,b,c\n0,0.0,2.0,1.5\n1,2.0,5.0,1200\n"s,
           "a list of roads\n0  2\t1.5\n 2 5 1200 \n"s,
           "0 2 1,5\n2 5 1200\n"s,
           "\"from\" \"to\" \"weight\"\n\"1\" 0 2 1.5\n\"2\" 2 5 1200\n"s,
           "No,From City,To City,Distance\n1,0,2,1.5\n2,2,5,1200\n"s,
           "# source target year weight\n0 2 1999 1.5\n2 5 2001 1200\n"s,
           "0 2 {'weight': 1.5, 'x': 1}\n2 5 {'x': 1, 'weight': 1200}\n"s,
           "0,2,1.5,1407470400\n#7,7,7,7\n2,5,1200,1376539200\n"s,
           "\xff\xfe"
           "0\0 \0"
           "2\0 \0"
           "1\0.\0"
           "5\0\n\0"
           "2\0 \0"
           "5\0 \0"
           "1\0"
           "2\0"
           "0\0"
           "0\0"s,
       }) {
    INFO(text);
    CHECK(spelled(text) == "0 2 5 | 0>2:1.5 2>5:1200");
  }
}

TEST_CASE("labels", "[io]") {
  CHECK(spelled("origin,destination,count\nZ\xfcrich,\"A, \"\"B\"\"\",3\n") ==
        "Z\xc3\xbcrich A, \"B\" | Z\xc3\xbcrich>A, \"B\":3");
  CHECK(spelled("b a\na c\n") == "b a c | a>c:1 b>a:1");
  CHECK(spelled("u,v\nv,w\n") == "u v w | u>v:1 v>w:1");
  CHECK(spelled("from,to\n#x,y\ny,#z\n") == "#x y #z | #x>y:1 y>#z:1");
  CHECK(spelled("90000000000 -4 1\n-4 7 2\n") == "-4 7 90000000000 | -4>7:2 90000000000>-4:1");
  CHECK(test::read("Oslo,Lima\nLima,oslo\n").notes.at(0).find("'Oslo' and 'oslo'") == 0);
  CHECK(spelled("from,to\n#1,#2\n#2,a\n") == "#1 #2 a | #1>#2:1 #2>a:1");
  CHECK(spelled("0,1,2\na,b,5\n") == "a b | a>b:5");
  CHECK(spelled(",0,1,2\n0,7,8,5\n1,7,8,5\n2,7,8,5\n3,8,7,1\n") == "7 8 | 7>8:5 7>8:5 7>8:5 8>7:1");
  CHECK(spelled("Source,Target,Type\na,b,Undirected\n") == "a b | a>b:1 b>a:1");
  CHECK(spelled("07 7 1\n") == "07 7 | 07>7:1");
  CHECK(spelled("# Undirected graph: x\n1 2\n") == "1 2 | 1>2:1 2>1:1");
  CHECK(spelled("p,q,r,s\n1,2,3,4\n", {.source = "s", .target = "1", .weight = "R"}) ==
        "1 4 | 4>1:3");
}

TEST_CASE("a matrix, labelled or not", "[io]") {
  const std::string expected = "a b | a>b:2.5";
  CHECK(spelled(",a,b\na,0,2.5\nb,inf,0\n") == expected);
  CHECK(spelled("Distances\nkm;a;b\nb;;0\na;0;2,5\n") == expected);
  CHECK(spelled(",a,b\nA,0,2.5\nB,-,0\n") == expected);
  CHECK(spelled(",a,b\n1,0,2.5\n2,inf,0\n") == expected);
  CHECK(spelled("a,b\n0,2.5\nInfinity,0\n") == expected);
  CHECK(spelled(",a,b\na,0,2.5\nb,NA,0\n", {.no_edge = std::nan("")}) == expected);
  CHECK(spelled(",7,3\n7,0,1\n3,2,0\n") == "3 7 | 3>7:2 7>3:1");
  CHECK(spelled("0 2.5\n-1 0\n", {.no_edge = -1}) == "0 1 | 0>1:2.5");
  CHECK(spelled("0,0\n1,0\n", {.format = format::matrix, .no_edge = apsp::infinity<double>}) ==
        "0 1 | 0>1:0 1>0:1");
  CHECK(test::read("0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n").format == format::matrix);
  CHECK(test::read("\"a\",\"b\",\"c\"\n\"a\",0,1,2\n\"b\",1,0,4\n\"c\",2,4,0\n").names[2] == "c");
}

TEST_CASE("what is ambiguous is refused, with the option that settles it", "[io]") {
  check_refused("0,1,2\n1,0,3\n2,3,0\n", "--format matrix or --format edges");
  CHECK(test::read("0,1,2\n1,0,3\n2,3,0\n", {.format = format::edge_list}).vertices() == 4);
  check_refused("0,1,2\n0,5,7\n5,0,3\n7,3,0\n", "--format");
  check_refused("id,neighbour,km\n1,2,5\n2,3,6\n", "--source and --target");
  check_refused("line,here,there,km\nx,a,b,5\nx,b,c,6\n", "--source and --target");
  check_refused(",a,b\na,0,0\nb,1,0\n", "--no-edge 0");
  check_refused(",a,b\na,0,-1\nb,1,0\n", "--no-edge -1");
  check_refused("from,to,km,minutes\na,b,1,2\n", "'km', 'minutes'");
  check_refused("from,to,cost,time\na,b,1,2\n", "--weight");
  check_refused("a,b,\"1,234\"\nb,c,5\n", "f:1: ambiguous number '1,234'");
  check_refused("a;b;1.234\nb;c;5\n", "--decimal");
  check_refused("a;b;1.5\nb;c;2,5\n", "--decimal");
  CHECK(spelled("a,b,\"1,234\"\n", {.decimal = '.'}) == "a b | a>b:1234");
  check_refused("left,right\na,b\nb,c\nc,a\n", "--header or --no-header");
  CHECK(test::read("left,right\na,b\nb,c\nc,a\n", {.header = true}).vertices() == 3);
  check_refused("1 2\n2 x\n2 3\n3 4\n", "f:2: expected a vertex number, but found 'x'");
  CHECK(test::read("1 2\n2 x\n2 3\n3 4\n", {.text_labels = true}).vertices() == 5);
}

TEST_CASE("a broken table is refused with its line", "[io]") {
  check_refused("", "no data");
  check_refused("hello\nworld\n", "no format");
  check_refused("1,2,3\n2,3,4\n4,5,6\n3,4", "f:4: this row has 2 fields");
  check_refused("1,2\n2,3,4\n3,4,5\n", "f:1: this row has 2 fields");
  check_refused("1,2,x\n2,3,4\n", "f:1: expected a weight");
  check_refused("a,b,x\nb,c,4\nc,a,4\n", "f:1: ambiguous first row");
  check_refused("from,to,w\nx,y,n/a\na,b,1\nb,c,2\n", "f:2: expected a weight");
  check_refused("O,9,4\n9,0,5\n4,5,0\n", "f:1: expected a number, but found 'O'");
  check_refused("from,to,km\na,b,5\nb,c,\nc,d,\nd,e,\n", "f:3: expected a weight");
  check_refused("a,b,1\nb,c,\n", "f:2: expected a weight");
  check_refused("a,b,1\n\"b,c,2\n", "f:2: a quote");
  check_refused(",a,b,c\na,0,1,1\nb,1,0,1\n", "only 2 rows");
  check_refused("0,1,2,3,4\n1,0,2,3,4\n1,2,0,3,4\n", "only 3 rows");
  check_refused(",a,b\na,0,1\na,1,0\n", "two rows");
  check_refused("1 2\n\0\1\2"s, "neither text");
  check_refused("\x1f\x8b", "gzipped");
}

TEST_CASE("an edge list that may be a matrix says so", "[io]") {
  const std::string square = "1,4,7\n4,1,2\n7,2,1\n";
  CHECK(test::read(square).notes.size() == 1);
  CHECK(test::read(square, {.format = apsp::io::format::edge_list}).notes.empty());
  CHECK(test::read(square + "1,7,3\n").notes.empty());
}
