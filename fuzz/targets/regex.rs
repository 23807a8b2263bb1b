//! An expression on the first line, then a text: the NFA, the DFA and a starved DFA agree.
#![no_main]

use needlemap::{RegexAlgorithm, RegexFinder};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (expression, text) = input.split_once('\n').unwrap_or((input, input));
    let builder = RegexFinder::builder();
    let Ok(nfa) = builder.algorithm(RegexAlgorithm::Nfa).build(expression) else {
        return;
    };
    let expected = Vec::from_iter(nfa.find_iter(text.as_bytes()));
    for states in [3, 100] {
        let dfa = builder.dfa_states(states).build(expression).unwrap();
        assert_eq!(Vec::from_iter(dfa.find_iter(text.as_bytes())), expected);
        assert!(
            dfa.ends(text.as_bytes())
                .eq(expected.iter().map(|it| it.end))
        );
    }
});
