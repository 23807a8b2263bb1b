//! The words of the English corpus: the commonest 350 or so real, the rest made from syllables.

use std::collections::HashSet;

use super::random::{Random, urn};

/// Words in all: about as many as a long book has.
const WORDS: usize = 20_000;
/// Zipf's law in its two regimes: frequency falls as 1/rank in the core vocabulary, which ends
/// about here, and as 1/rank² beyond.
const CORE_WORDS: usize = 1500;
/// Keeps the urn of words near a megabyte, within the cache.
const ZIPF_SCALE: usize = 100_000_000;
const NAME_PERCENT: usize = 14;
const NUMBER_PERCENT: usize = 3;
const PREFIX_PERCENT: usize = 22;
const SUFFIX_PERCENT: usize = 60;

/// Roughly in order of frequency.
const COMMON: &str = "the and of to that in a they for he with is was their his there it them \
    as on be at by I not this had from are but have which or you all were an she one her we been \
    will would when shall who more no if out so said what up its about into than him can \
    only other new some could time these two may then do first any my now such like our over \
    man me even most made after also did many before must through back years where much your \
    way well down should because each just those people how too little state good very make \
    world still own see men work long here between both life being under never day same another \
    know while last might us great old year off come since against go came right used take \
    three house himself few place during without again around however home small found thought \
    went say part once general high upon school every does got left number course war until \
    always away something fact though water less public put think almost hand enough far took \
    head yet government system better set told nothing night end why called eyes find going \
    look asked later knew point next city business give group toward young days let room side \
    children given several order national possible rather second face among form important \
    often things looked early white case become large need big four within felt along saw best \
    church ever least power light thing seemed family interest want members mind country area \
    others done turned although open service certain kind began different door thus help sense \
    means whole matter perhaps itself times law line above name example action company hands \
    local show five history whether gave either today act feet across taken past quite anything \
    seen having death week body word half really field words already themselves together money \
    land river father mother king morning earth heart voice brought heard answered stood \
    question market south north road letter island winter mountain friend window";

/// These make the commonest pairs of words.
const BEFORE_THE: &str = "of in to and for with on at by from into";
const THE: Rank = 0;

/// Parts of made words. A part is listed as often as it should be drawn.
const ONSETS: &str = "b b c c c d d f f g h h j k l l l m m m n n p p p r r r s s s t t t v v w \
    w y bl br ch cl cr dr fl fr gr pl pr qu sh sp st st str th tr wh z";
const VOWELS: &str = "a a a a a a e e e e e e e i i i i i i o o o o o u u ai ea ea ee oo ou";
const CODAS: &str = "b c ck ct d d f g ght l l ll m m mp n n n nd ng nt p r r r rd rn rt s s ss \
    st t t t th v w x";
const PREFIXES: &str = "a ac al be com con con de dis en ex im in in inter ob per pre pro re re \
    sub un";
const SUFFIXES: &str = "able age al al ance ant ary ate ation e e e e ed ed ed ed en ent er er \
    er es es est ic ies ing ing ing ing ion ish ity ive ly ly ment ness or ous s s s s ure y y";

/// A word's rank by frequency.
pub(super) type Rank = u16;

pub(super) struct Vocabulary {
    words: Vec<Vec<u8>>,
    zipf: Vec<Rank>,
    /// For each word, the few that like to follow it.
    followers: Vec<[Rank; 4]>,
}

impl Vocabulary {
    /// The vocabulary is the same whatever the text's seed, and so are the text's statistics.
    pub(super) fn new() -> Self {
        let random = &mut Random::new(0);
        let mut seen = HashSet::new();
        let words: Vec<_> = COMMON
            .split(' ')
            .map(String::from)
            .chain(made_words(random))
            .filter(|word| seen.insert(word.clone()))
            .take(WORDS)
            .map(String::into_bytes)
            .collect();
        let zipf = urn((0..WORDS).map(|rank| (rank as Rank, weight(rank))));
        let followers = words
            .iter()
            .map(|word| {
                let mut followers = std::array::from_fn(|_| random.pick(&zipf));
                if BEFORE_THE.split(' ').any(|known| known.as_bytes() == word) {
                    followers[1..].fill(THE);
                }
                followers
            })
            .collect();
        Self {
            words,
            zipf,
            followers,
        }
    }

    pub(super) fn spelling(&self, word: Rank) -> &[u8] {
        &self.words[usize::from(word)]
    }

    pub(super) fn any(&self, random: &mut Random) -> Rank {
        random.pick(&self.zipf)
    }

    pub(super) fn follower(&self, word: Rank, random: &mut Random) -> Rank {
        random.pick(&self.followers[usize::from(word)])
    }
}

fn weight(rank: usize) -> usize {
    ZIPF_SCALE / ((rank + 2) * (rank + CORE_WORDS)) + 1
}

/// An endless supply, with repeats.
fn made_words(random: &mut Random) -> impl Iterator<Item = String> {
    let [onsets, vowels, codas, prefixes, suffixes] =
        [ONSETS, VOWELS, CODAS, PREFIXES, SUFFIXES].map(|list| Vec::from_iter(list.split(' ')));
    std::iter::repeat_with(move || {
        if random.chance(NUMBER_PERCENT) {
            let largest = random.pick(&[30, 100, 2000]);
            return random.within(1..=largest).to_string();
        }
        let mut word = String::new();
        if random.chance(PREFIX_PERCENT) {
            word += random.pick(&prefixes);
        }
        for _ in 0..random.pick(&[1, 1, 1, 2]) {
            word += random.pick(&onsets);
            word += random.pick(&vowels);
        }
        word += random.pick(&codas);
        if random.chance(NAME_PERCENT) {
            word[..1].make_ascii_uppercase();
        } else if random.chance(SUFFIX_PERCENT) {
            word += random.pick(&suffixes);
        }
        word
    })
}
