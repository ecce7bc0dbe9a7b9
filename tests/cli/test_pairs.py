"""--pairs, --zone-list and --explain."""

import numpy as np
from tool import ToolTest, random_weights, scipy_distances

TOWNS = 'from,to,minutes,km\nOslo,Bergen,7,463\nBergen,"Voss, old",1,100\nOslo,=x,2,5\n'


class Pairs(ToolTest):
    def lines(self, name):
        return (self.dir / name).read_text().splitlines()

    def test_the_order_and_the_repeats_are_kept(self):
        weights = random_weights(200, 0.012, 1, negative=True)
        self.write_dimacs("g.gr", weights)
        asked = np.random.default_rng(2).integers(0, 200, (3000, 2))
        self.write("pairs.txt", "".join(f"{u + 1} {v + 1}\n" for u, v in asked))
        expected = scipy_distances(weights)[asked[:, 0], asked[:, 1]]
        for method in ("auto", "elimination", "blocked"):
            found = self.report("solve", "g.gr", "--pairs", "pairs.txt", "-o", "out.csv", "--method", method)
            np.testing.assert_array_equal(np.loadtxt(self.dir / "out.csv", delimiter=",", skiprows=1), np.c_[asked + 1, expected])
            self.assertEqual(found["distance_sum"], expected[np.isfinite(expected)].sum())

    def test_tables_as_people_save_them(self):
        self.write("g.csv", TOWNS)
        for text in ('Oslo;"Voss, old"\n=x;Oslo\n', 'trip,destination,origin\n1,"Voss, old",Oslo\n2,Oslo,\'=x\n',
                     '\ufeffhome\twork\r\nOslo\tVoss, old\r\n\r\n=x\tOslo\r\n', ',from,to,people\n0,Oslo,"Voss, old",4\n1,=x,Oslo,2\n'):
            self.write("pairs.csv", text)
            self.apsp("solve", "g.csv", "--weight", "minutes", "--pairs", "pairs.csv", "-o", "out.csv", "--along", "km=km.csv")
            self.assertEqual(self.lines("out.csv"), ["source,target,distance", 'Oslo,"Voss, old",8', "'=x,Oslo,inf"], text)
            self.assertEqual(self.lines("km.csv")[:2], ["source,target,km", 'Oslo,"Voss, old",563'])

    def test_a_few_are_printed(self):
        self.write("g.txt", "1 2 4\n2 3 5\n3 1 1\n3 4 1\n")
        self.assertRegex(self.apsp("solve", "g.txt", "--pairs", "-", input=b"1.0,3.0\n"), r"source +target +distance\n +1 +3 +9\n")

    def test_mistakes_are_named(self):
        self.write("g.csv", TOWNS)
        asked = ["solve", "g.csv", "--weight", "minutes", "--pairs", "pairs.csv"]
        self.write("pairs.csv", "from,to\nOslo,Bergen\n\nOslo,Lima\n")
        self.assertRegex(self.apsp(*asked, "-o", "out.csv", status=1), "pairs.csv.*4.*no vertex 'Lima'")
        self.assertEqual(self.files(), ["g.csv", "pairs.csv"])
        self.write("pairs.csv", "who,home,work\nAda,Oslo,Bergen\n")
        self.assertIn("--origin and --destination", self.apsp(*asked, status=1))
        self.assertEqual(self.report(*asked, "--origin", "home", "--destination", "work")["distance_sum"], 7)
        self.assertIn("named twice", self.apsp(*asked, "-o", "pairs.csv", status=2))
        self.assertIn("does not go with --limit", self.apsp(*asked, "--limit", 5, status=2))

    def test_no_list_of_labels_is_overwritten(self):
        self.write("g.csv", TOWNS)
        self.write("list.csv", "Oslo\n")
        for flag in ("--sources", "--targets", "--zone-list"):
            self.assertIn("named twice", self.apsp("solve", "g.csv", flag, "@list.csv", "-o", "./list.csv", status=2))

    def test_zones_of_any_file(self):
        self.write("g.csv", "from,to,km\na,z,1\nz,b,1\na,b,5\nb,y,1\n")
        self.assertEqual(self.report("path", "g.csv", "a", "b", "--zone-list", "z")["path"], ["a", "b"])
        self.apsp("solve", "g.csv", "--zone-list", "z,y", "--zones", "-o", "out.csv")
        self.assertEqual(self.lines("out.csv"), [",z,y", "z,0,2", "y,inf,0"])

    def test_the_plan_is_shown(self):
        self.apsp("generate", "grid", "--rows", 50, "--cols", 50, "-o", "g.gr")
        found = self.report("solve", "g.gr", "--explain")
        self.assertEqual((found["plan"]["method"], found["method"]), ("elimination", "elimination"))
        self.assertIn("blocked", [c["method"] for c in found["plan"]["candidates"]])
        self.assertRegex(self.apsp("solve", "g.gr", "--sources", 1, "--explain"), "plan +johnson: for 1 source")
