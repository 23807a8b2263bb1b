//! Keeps users' names plain text in every format.

/// Replaces what would break a line, drive a terminal, reorder text or make XML invalid.
pub fn printable(text: &str) -> String {
    let unfit = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(unfit, "\u{FFFD}")
}

fn escape(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let escaped = |character: char| replacement(character).unwrap_or_else(|| character.into());
    printable(text).chars().map(escaped).collect()
}

/// For the text and the attributes of HTML and SVG.
pub fn html(text: &str) -> String {
    escape(text, |character| {
        "<>&\"'"
            .contains(character)
            .then(|| format!("&#{};", u32::from(character)))
    })
}

/// For a cell or a line of GitHub's Markdown.
pub fn markdown(text: &str) -> String {
    escape(text, |character| match character {
        '<' => Some("&lt;".to_owned()),
        '>' => Some("&gt;".to_owned()),
        '&' => Some("&amp;".to_owned()),
        _ => "\\`*_[]|~$#"
            .contains(character)
            .then(|| format!("\\{character}")),
    })
}

/// For LaTeX with no packages, in ASCII. A character that it has no command for shows as its code.
pub fn latex(text: &str) -> String {
    let escaped = escape(text, |character| {
        let command = match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{character}")),
            // At the start of a row these would be read as arguments of the `\\` before them.
            '[' | ']' | '*' => return Some(format!("{{{character}}}")),
            '\\' => r"\textbackslash{}",
            '^' => r"\textasciicircum{}",
            '~' => r"\textasciitilde{}",
            '<' => r"\textless{}",
            '>' => r"\textgreater{}",
            '|' => r"\textbar{}",
            '`' => r"\textasciigrave{}",
            '"' => r#"\texttt{"}"#,
            '×' => r"$\times$",
            '÷' => r"$\div$",
            '≤' => r"$\le$",
            '†' => r"$\dagger$",
            '≈' => r"$\approx$",
            'σ' => r"$\sigma$",
            '\u{FFFD}' => "?",
            'µ' => r"$\mu$",
            '–' => r"\textendash{}",
            '“' => "``",
            '”' => "''",
            '…' => r"\dots{}",
            'ß' => r"\ss{}",
            '⁴'..='⁹' => return Some(format!("$^{}$", u32::from(character) % 16)),
            _ if character.is_ascii() => return None,
            _ => {
                let code = || format!("{{[}}U+{:04X}{{]}}", u32::from(character));
                return Some(accented(character).unwrap_or_else(code));
            }
        };
        Some(command.to_owned())
    });
    escaped.replace("--", "-{}-{}")
}

/// LaTeX's command for a letter of western Europe.
fn accented(character: char) -> Option<String> {
    const ACCENTS: [(char, &str, &str); 6] = [
        ('`', "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
        ('\'', "áéíóúÁÉÍÓÚ", "aeiouAEIOU"),
        ('^', "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
        ('"', "äëïöüÄËÏÖÜ", "aeiouAEIOU"),
        ('~', "ãõñÃÕÑ", "aonAON"),
        ('c', "çÇ", "cC"),
    ];
    ACCENTS.iter().find_map(|(accent, accented, plain)| {
        let (_, letter) = accented
            .chars()
            .zip(plain.chars())
            .find(|it| it.0 == character)?;
        Some(format!("\\{accent}{{{letter}}}"))
    })
}

/// A part of a file name or a label: lower-case ASCII letters and digits, joined by single hyphens.
pub fn slug(text: &str) -> String {
    const LONGEST: usize = 96;
    let words = text.split(|character: char| !character.is_ascii_alphanumeric());
    let mut slug = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    slug.truncate(LONGEST);
    slug.trim_end_matches('-').to_ascii_lowercase()
}

/// The first of `name`, `name-2`, `name-3` and so on that is not taken.
pub fn numbered(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (mut free, mut number) = (name.to_owned(), 1);
    while is_taken(&free) {
        number += 1;
        free = format!("{name}-{number}");
    }
    free
}
