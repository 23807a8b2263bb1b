//! What the command needs to know about a regular expression, besides how to search for it.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetItem, Literal};

use crate::ClassPattern;

#[derive(Default)]
pub(super) struct RegexParts {
    /// The characters that stand for themselves, in classes and outside.
    in_classes: Vec<Literal>,
    outside: Vec<Literal>,
    pub has_lazy_repeat: bool,
}

impl RegexParts {
    /// A malformed expression has none. Its error comes from the finder.
    pub(super) fn of(expression: &[u8]) -> Self {
        let tree = str::from_utf8(expression)
            .ok()
            .and_then(|it| ast::parse::Parser::new().parse(it).ok());
        tree.and_then(|tree| ast::visit(&tree, Self::default()).ok())
            .unwrap_or_default()
    }

    /// Whether it has this letter in either case, in a class or outside.
    pub(super) fn has_letter(&self, letter: char) -> bool {
        (self.in_classes.iter().chain(&self.outside)).any(|it| it.c.eq_ignore_ascii_case(&letter))
    }

    /// The characters outside classes, end to end.
    pub(super) fn letters(&self) -> String {
        self.outside.iter().map(|it| it.c).collect()
    }
}

/// The expression with `T` wherever it has the letter `U`.
pub(super) fn u_to_t(expression: &[u8]) -> Vec<u8> {
    let (parts, mut written) = (RegexParts::of(expression), expression.to_vec());
    for literal in parts.in_classes.iter().chain(&parts.outside) {
        if literal.kind == ast::LiteralKind::Verbatim && matches!(literal.c, 'U' | 'u') {
            written[literal.span.start.offset] -= b'U' - b'T';
        }
    }
    written
}

/// The expression with a class of bases wherever it has an ambiguity code.
pub(super) fn spell_out_codes(expression: &[u8]) -> String {
    let (parts, mut written) = (RegexParts::of(expression), String::new());
    for (at, character) in String::from_utf8_lossy(expression).char_indices() {
        let is_here =
            |it: &Literal| it.kind == ast::LiteralKind::Verbatim && it.span.start.offset == at;
        let class = ClassPattern::iupac(character.to_string())
            .ok()
            .filter(|_| character.is_ascii_alphabetic());
        let bases = class.map(|class| {
            String::from_iter(
                "ACGT"
                    .chars()
                    .filter(|&base| class.0[0].contains(base as u8)),
            )
        });
        match bases.filter(|bases| bases.len() > 1) {
            Some(bases) if parts.in_classes.iter().any(is_here) => written += &bases,
            Some(bases) if parts.outside.iter().any(is_here) => written += &format!("[{bases}]"),
            _ => written.push(character),
        }
    }
    written
}

impl ast::Visitor for RegexParts {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
        match tree {
            Ast::Literal(literal) => self.outside.push((**literal).clone()),
            Ast::Repetition(repetition) => self.has_lazy_repeat |= !repetition.greedy,
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        if let ClassSetItem::Literal(literal) = item {
            self.in_classes.push(literal.clone());
        }
        Ok(())
    }
}
