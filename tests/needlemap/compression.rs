//! Compressed files. Those in `samples` are `G_FA`, packed by the programs that they are named after.

use crate::*;

const LINE: &str = "g 2 9 GATTACA 0 +";
const SAMPLES: [(&str, &[u8]); 4] = [
    ("zstd", include_bytes!("samples/zstd")),
    ("zstd", include_bytes!("samples/pzstd")),
    ("xz", include_bytes!("samples/xz")),
    ("bzip2", include_bytes!("samples/bzip2")),
];

/// The members of bgzip, each of up to 60,000 bytes, and the empty one that ends them.
fn bgzip(content: &[u8]) -> Vec<u8> {
    let member = |part: &[u8]| {
        let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0..");
        let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
        encoder.write_all(part).unwrap();
        let mut member = encoder.finish().unwrap();
        let len = member.len() as u16 - 1;
        member[16..18].copy_from_slice(&len.to_le_bytes());
        member
    };
    content
        .chunks(60_000)
        .chain([&[][..]])
        .flat_map(member)
        .collect()
}

#[test]
fn every_member_is_read_however_files_were_joined() {
    let mut forms = Vec::from(SAMPLES.map(|it| it.1.to_vec()));
    forms.extend([gzip(G_FA), bgzip(G_FA), gzip(&gzip(G_FA))]);
    for form in &forms {
        let padded = [form, &[0; 1000][..]].concat();
        let folder = Folder::with(&[("one", form), ("two", &form.repeat(2)), ("padded", &padded)]);
        for threads in [1, 2] {
            assert_eq!(
                folder.find(&format!("-j {threads} GATTACA one two padded")),
                [LINE; 4]
            );
        }
    }
    let mixed = [bgzip(G_FA), gzip(G_FA), bgzip(G_FA), gzip(G_FA)].concat();
    for threads in [1, 2] {
        assert_eq!(
            Folder::with(&[("f", &mixed)]).find(&format!("-j {threads} GATTACA f")),
            [LINE; 4]
        );
    }
}

#[test]
fn damage_is_named() {
    for (name, packed) in SAMPLES {
        let mut damaged = packed.to_vec();
        damaged[packed.len() - 18] ^= 0x10;
        let folder = Folder::with(&[
            ("cut", &packed[..packed.len() - 3]),
            ("damaged", &damaged),
            ("longer", &[packed, b"more"].concat()),
        ]);
        folder.needlemap("find A cut").refuses(&[name, "cut off"]);
        folder.needlemap("find A damaged").refuses(&[name]);
        folder
            .needlemap("find A longer")
            .refuses(&[name, "other bytes follow"]);
    }
}

#[test]
fn a_window_past_the_limit_is_refused() {
    let folder = Folder::with(&[
        ("zstd", b"\x28\xb5\x2f\xfd\0\xa0\x09\0\0A"),
        ("xz", include_bytes!("samples/xz-1GiB-window")),
    ]);
    for (name, advice) in [("zstd", "`zstd -dc --long=31`"), ("xz", "`xz -dc`")] {
        folder
            .needlemap(&format!("find A {name}"))
            .refuses(&["256 MiB", advice]);
    }
}

/// `scripts/test-advice` follows the advice.
#[test]
fn a_sound_file_that_cannot_be_read_is_not_called_damaged() {
    let folder = Folder::with(&[
        ("zstd", include_bytes!("samples/zstd-dictionary")),
        ("xz", include_bytes!("samples/xz-two-filters")),
    ]);
    for name in ["zstd", "xz"] {
        let ran = folder.needlemap(&format!("find A {name}"));
        assert!(!ran.stderr.contains("damaged"));
        ran.refuses(&["unsupported"]);
    }
}

#[test]
fn the_matches_before_a_cut_come_before_its_error() {
    let genome = genome().1;
    for len in [1000, genome.len()] {
        let fasta = [G_FA, &genome[..len]].concat();
        for packed in [gzip(&fasta), bgzip(&fasta)] {
            let folder = Folder::with(&[("f", &packed[..packed.len() - 100])]);
            let [one, two] = [1, 2].map(|it| folder.needlemap(&format!("find -j {it} GATTACA f")));
            assert!(one.stdout.starts_with("g\t2\t9\t") && one.stdout == two.stdout);
            one.refuses(&["cut off"]);
            two.refuses(&["cut off"]);
        }
    }
}

#[test]
fn threads_unpack_bgzip_in_order() {
    let fasta = genome().1.repeat(6);
    let packed = bgzip(&fasta);
    let folder = Folder::with(&[
        ("plain", &fasta),
        ("whole", &packed),
        ("endless", &packed[..packed.len() - 28]),
    ]);
    assert_eq!(
        folder.find("-j 3 GATTACA whole"),
        folder.find("GATTACA plain")
    );
    folder
        .needlemap("find -j 3 GATTACA endless")
        .refuses(&["end marker"]);
}
