//! Formats that hold sequences or files, and are not read. Searched as they are, they would give a
//! silent zero.

use memchr::memmem;

use super::message::Message;
use super::residues::are_nucleotides;

/// The bytes that a format starts with, its name, and how to get its sequences.
const SEQUENCE_FORMATS: &[(&[&[u8]], &str, &str)] = &[
    (&[b"LOCUS   "], "GenBank", "any2fasta"),
    (&[b"# STOCKHOLM"], "Stockholm", "any2fasta"),
    (&[b"H\tVN:Z:"], "GFA", "any2fasta"),
    (&[b"#NEXUS", b"#nexus"], "NEXUS", "EMBOSS seqret"),
    (&[b"ABIF"], "an ABI trace", "EMBOSS seqret"),
    (
        &[b"@HD\t", b"@SQ\t", b"@RG\t", b"@PG\t"],
        "SAM",
        "samtools fastq",
    ),
    (&[b"BAM\x01"], "BAM", "samtools fastq"),
    (
        &[b"CRAM\x02", b"CRAM\x03", b"CRAM\x04"],
        "CRAM",
        "samtools fastq",
    ),
    (
        &[b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43"],
        "2bit",
        "twoBitToFa",
    ),
    (&[b"NCBI.sra"], "an SRA archive", "fasterq-dump"),
    (&[b".sff\0"], "SFF", "sff2fastq"),
    (&[b"\x89HDF\r\n"], "HDF5, as FAST5 is", "a basecaller"),
    (&[b"\x8bPOD\r\n"], "POD5", "a basecaller"),
    (
        &[b"\x09\0\0\0\x0eSnapGene"],
        "a SnapGene file",
        "its export to FASTA",
    ),
];

/// Likewise, with how to get the content.
const CONTAINERS: &[(&[u8], &str, &str)] = &[
    (
        b"7z\xbc\xaf\x27\x1c",
        "a 7z archive",
        "unpack it with `7z x -so`",
    ),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it with `unrar p`"),
    (
        b"\x04\x22\x4d\x18",
        "compressed with lz4",
        "unpack it with `lz4 -dc`",
    ),
    (
        b"LZIP\x01",
        "compressed with lzip",
        "unpack it with `lzip -dc`",
    ),
    (
        b"\x5d\0\0",
        "probably compressed with lzma",
        "unpack it with `xz -dc`",
    ),
    (
        b"\x1f\x9d",
        "compressed with compress",
        "unpack it with `gzip -dc`",
    ),
    (b"{\\rtf", "rich text (RTF)", "save it as plain text"),
    (
        b"\xd0\xcf\x11\xe0",
        "an Excel or Word file",
        "save it as CSV or plain text",
    ),
    (b"%PDF-", "a PDF", "convert it with `pdftotext`"),
];

/// Names the format of content that starts so, then the `outcome` of that, and says what to do.
pub(super) fn recognise(head: &[u8], outcome: &str) -> Option<Message> {
    const TAR_MARK_AT: usize = 257;
    let container =
        |name, remedy: &str| Some(format!("it is {name}, and {outcome}; {remedy}").into());
    let sequences = |name, tool| {
        container(
            name,
            &format!("convert it to FASTA or FASTQ, as with {tool}"),
        )
    };
    let first_line = head.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let starts = |mark: &&[u8]| head.starts_with(mark) || head.trim_ascii_start().starts_with(mark);
    if head
        .get(TAR_MARK_AT..)
        .is_some_and(|rest| rest.starts_with(b"ustar"))
    {
        container("a tar archive", "unpack it with `tar -xOf`")
    } else if let Some(&(_, name, tool)) =
        SEQUENCE_FORMATS.iter().find(|it| it.0.iter().any(starts))
    {
        sequences(name, tool)
    } else if starts(&&b"\x89NDLMAP\n"[..]) {
        Some(Message::new(
            format!("it is a needlemap index, and {outcome}"),
            "convert it to FASTA or FASTQ, as with --index, which searches it",
        ))
    } else if first_line.starts_with(b"ID   ") && first_line.contains(&b';') {
        sequences("EMBL or UniProt", "any2fasta")
    } else if first_line.starts_with(b"CLUSTAL") && memmem::find(first_line, b"alignment").is_some()
    {
        sequences("Clustal", "any2fasta")
    } else if is_sam_record(first_line) {
        sequences("SAM", "samtools fastq")
    } else if let Some(&(_, name, remedy)) = CONTAINERS.iter().find(|it| head.starts_with(it.0)) {
        container(name, remedy)
    } else if starts(&&b"##gff-version"[..]) || memmem::find(head, b"\n##FASTA").is_some() {
        container(
            "GFF3",
            "convert its FASTA section, if it has one, with `sed '1,/^##FASTA/d'`",
        )
    } else {
        None
    }
}

/// `samtools view` prints no header.
fn is_sam_record(line: &[u8]) -> bool {
    let fields: Vec<_> = line.splitn(12, |&byte| byte == b'\t').collect();
    let is_number = |field: usize| fields[field].last().is_some_and(u8::is_ascii_digit);
    fields.len() >= 11
        && [1, 3, 4, 7, 8].into_iter().all(is_number)
        && !is_number(5)
        && are_nucleotides(fields[9])
}
