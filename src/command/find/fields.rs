//! Users' text as a field of a line, which no name can break.

/// BED's limit for the names of a sequence and of a feature.
pub(super) const MAX_BED_LEN: usize = 255;

/// A name or a pattern as one field. Bytes that are not UTF-8 become `\xNN`; outside JSON so do
/// control characters, apart from `\t`, `\n` and `\r`.
pub(super) fn write_text(line: &mut Vec<u8>, text: &[u8], json: bool) {
    if !json
        && text
            .iter()
            .fold(true, |all, byte| all & (b' '..=b'~').contains(byte))
    {
        return line.extend_from_slice(text);
    }
    let mut field = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.is_ascii_control() && !json {
                true => field.extend((character as u8).escape_ascii().map(char::from)),
                false => field.push(character),
            }
        }
        field.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    if json {
        field = serde_json::Value::from(field).to_string();
    }
    line.extend(field.as_bytes());
}

/// As [`write_text`], within BED's limit. A name that is cut ends in its checksum, so that it stays
/// apart from others with the same start.
pub(super) fn write_bed_name(line: &mut Vec<u8>, name: &[u8]) {
    let start = line.len();
    write_text(line, name, false);
    cut_to_fit(line, start, name);
}

/// The first field of BED, which readers need to be filled and to look like no comment or heading.
pub(super) fn write_bed_id(line: &mut Vec<u8>, id: &[u8]) {
    let start = line.len();
    match id {
        [] => line.extend(b"unnamed"),
        [b'#', ..] | b"track" | b"browser" => line.push(b'_'),
        _ => {}
    }
    write_text(line, id, false);
    cut_to_fit(line, start, id);
}

/// Whether bedtools may take a line with this id for a heading, though [`write_bed_id`] leaves it alone.
pub(super) fn looks_like_heading(id: &[u8]) -> bool {
    [&b"track"[..], b"browser"].iter().any(|&word| {
        id != word
            && id
                .get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}

fn cut_to_fit(line: &mut Vec<u8>, start: usize, whole: &[u8]) {
    if line.len() - start > MAX_BED_LEN {
        let mark = format!("_{:08x}", crc32fast::hash(whole));
        let kept = line[start..][..MAX_BED_LEN - mark.len()]
            .utf8_chunks()
            .next();
        line.truncate(start + kept.map_or(0, |chunk| chunk.valid().len()));
        line.extend(mark.as_bytes());
    }
}
