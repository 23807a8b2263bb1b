//! A case of each kind of input that was once a cliff. The texts are generated, so that
//! `scripts/perf-gate` can count them on any machine.

pub const KNOWN: &[&str] = &[
    // Backwards.
    "RestartBack Drawn m=3 text=english n=1048576",
    "RestartBack Drawn m=1 text=dna n=1048576",
    "Rfind Rare m=1 text=english n=1048576",
    "Rfind Drawn m=8 text=english n=40",
    "OneShotBack Drawn m=8 text=english n=100",
    "IterateBack Drawn m=2 text=english n=1048576",
    // Sets of bytes.
    "Restart Drawn m=1 set=2 text=english n=1048576",
    "Find Rare m=1 set=3 text=english n=100",
    "Rfind Rare m=1 set=3 text=english n=1000",
    "Restart Drawn m=1 set=32 text=random:256 n=1048576",
    "Iterate Rare m=1 set=48 text=english n=1048576",
    // Matches at nearly every byte.
    "Iterate Drawn m=2 set=16 text=dna n=1048576",
    "Iterate Mixed m=1 set=300 text=english n=1048576",
    "Iterate Drawn m=4 set=1000 text=dna n=1048576",
    // Filters that see little difference, or none.
    "Iterate Spellings m=8 set=48 text=english n=1048576 seed=3",
    "Iterate SharedPrefix m=6 set=42 text=english n=1048576",
    "Iterate SharedSuffix m=11 set=37 text=english n=1048576",
    "Iterate Rare m=6 set=3 text=english n=1048576",
    "Find Rare m=6 set=2 text=english n=1500",
    "Iterate Flawed m=20 set=1 text=run n=1048576 seed=1",
    "Restart Drawn m=2 text=random:16 n=1048576",
    "Restart Drawn m=3 set=9 text=english n=1048576",
    "NonOverlapping Flawed m=58 set=20 text=run n=1500",
    "IsMatch Flawed m=6 set=43 kind=LeftmostFirst text=random:2 n=1413 seed=221",
    "Find Flawed m=4 set=46 text=random:2 n=1257 seed=376",
    "Iterate Spellings m=6 set=3 kind=LeftmostFirst text=random:2 n=150000 seed=768",
    "Find Flawed m=53 set=3 kind=LeftmostLongest text=run n=1489 seed=958",
    "Count Spellings m=5 set=5 kind=LeftmostLongest text=run n=294 seed=130",
    "Find Mixed m=10 set=100 text=run n=24",
    // Matches that overlap many others.
    "Iterate Nested m=17 set=4 text=run n=150000",
    "NonOverlapping Drawn m=7 text=run n=150000",
    "NonOverlapping Drawn m=50 text=run n=150000",
    // Leftmost matches among many others.
    "Iterate Nested m=1 set=100 kind=LeftmostLongest text=run n=150000",
    "Iterate Nested m=1 set=100 kind=LeftmostFirst text=run n=150000",
    "Restart Nested m=1 set=100 kind=LeftmostLongest text=english n=150000",
    "Restart OneLong m=2 set=2 kind=LeftmostFirst text=english n=1048576",
    "Restart Mixed m=1 set=1000 kind=LeftmostLongest text=english n=1048576",
    "NonOverlapping Nested m=241 set=16 kind=LeftmostLongest text=period n=150000 seed=863",
    "Count Nested m=7 set=3 kind=LeftmostLongest text=period n=150000 seed=723",
    // Rows and lines, of which none, some or all match.
    "Rows Rare m=6 text=english n=3",
    "Rows Drawn m=2 text=english n=25",
    "MarkRows Drawn m=3 text=english n=30000",
    "Rows Drawn m=300 text=run n=3",
    "Rows Nested m=1 set=100 text=run n=80",
    "MarkRows Drawn m=6 set=300 text=english n=80",
    "Rows OneLong m=1 set=948 kind=LeftmostLongest text=random:16 n=902475 seed=813",
    "Lines Drawn m=4 text=english n=150000",
    "ReplaceAll Drawn m=2 text=english n=150000",
    "ReplaceAll Mixed m=3 set=20 text=english n=150000",
    // One search for a set.
    "OneShot Flawed m=235 set=46 text=period n=1366",
    "OneShot Drawn m=32 set=10 text=english n=100",
    "OneShot Mixed m=3 set=100 text=english n=100",
];
