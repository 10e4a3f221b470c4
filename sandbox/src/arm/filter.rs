//! OData `$filter`: `eq` and `ne` on text, `and`, `or` and brackets. Values compare without case.

use std::{iter::Peekable, vec};

/// Bounds the recursion of parsing and matching.
const MAX_TOKENS: usize = 400;

#[derive(Debug)]
pub enum Filter {
    Compare { field: String, value: String, equal: bool },
    And(Box<Filter>, Box<Filter>),
    Or(Box<Filter>, Box<Filter>),
}

#[derive(PartialEq)]
enum Token {
    Word(String),
    Text(String),
    Open,
    Close,
}

impl Filter {
    pub fn parse(source: &str, fields: &[&str]) -> Option<Self> {
        let tokens = tokens(source).filter(|tokens| tokens.len() <= MAX_TOKENS)?;
        let mut parser = Parser { tokens: tokens.into_iter().peekable(), fields };
        let filter = parser.any()?;
        parser.tokens.next().is_none().then_some(filter)
    }

    /// `spellings` gives each form in which a field's value may be written.
    pub fn matches(&self, spellings: &impl Fn(&str) -> Vec<String>) -> bool {
        match self {
            Self::Compare { field, value, equal } => {
                spellings(field).iter().any(|spelling| spelling.to_lowercase() == *value) == *equal
            }
            Self::And(left, right) => left.matches(spellings) && right.matches(spellings),
            Self::Or(left, right) => left.matches(spellings) || right.matches(spellings),
        }
    }
}

fn tokens(source: &str) -> Option<Vec<Token>> {
    let mut characters = source.chars().peekable();
    let mut tokens = Vec::new();
    while let Some(first) = characters.next() {
        tokens.push(match first {
            ' ' => continue,
            '(' => Token::Open,
            ')' => Token::Close,
            '\'' => {
                let mut text = String::new();
                loop {
                    match characters.next()? {
                        '\'' if characters.next_if_eq(&'\'').is_none() => break Token::Text(text),
                        character => text.push(character),
                    }
                }
            }
            _ => {
                let rest = std::iter::from_fn(|| characters.next_if(char::is_ascii_alphanumeric));
                Token::Word(std::iter::once(first).chain(rest).collect())
            }
        });
    }
    Some(tokens)
}

struct Parser<'a> {
    tokens: Peekable<vec::IntoIter<Token>>,
    fields: &'a [&'a str],
}

impl Parser<'_> {
    fn any(&mut self) -> Option<Filter> {
        let left = self.all()?;
        Some(if self.eat("or") { Filter::Or(left.into(), self.any()?.into()) } else { left })
    }

    fn all(&mut self) -> Option<Filter> {
        let left = self.term()?;
        Some(if self.eat("and") { Filter::And(left.into(), self.all()?.into()) } else { left })
    }

    fn term(&mut self) -> Option<Filter> {
        match self.tokens.next()? {
            Token::Open => self.any().filter(|_| self.tokens.next() == Some(Token::Close)),
            Token::Word(field) if self.fields.contains(&field.as_str()) => {
                let equal = self.eat("eq");
                if !equal && !self.eat("ne") {
                    return None;
                }
                let Token::Text(value) = self.tokens.next()? else { return None };
                Some(Filter::Compare { field, value: value.to_lowercase(), equal })
            }
            _ => None,
        }
    }

    fn eat(&mut self, word: &str) -> bool {
        self.tokens.next_if(|token| matches!(token, Token::Word(next) if next == word)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::Filter;

    fn verdict(source: &str) -> Option<bool> {
        let value =
            |field: &str| vec![if field == "email" { "O'Neil@Example.com" } else { "active" }.to_owned()];
        Filter::parse(source, &["email", "state"]).map(|filter| filter.matches(&value))
    }

    #[test]
    fn a_doubled_quote_is_a_quote_and_case_is_ignored() {
        assert_eq!(verdict("email eq 'o''neil@example.COM'"), Some(true));
        assert_eq!(verdict("email ne 'o''neil@example.com'"), Some(false));
    }

    #[test]
    fn operators_inside_a_value_stay_text() {
        assert_eq!(verdict("email eq 'x'' or state eq ''active'"), Some(false));
        assert_eq!(verdict("email eq 'x' or state eq 'active'"), Some(true));
    }

    #[test]
    fn and_binds_tighter_than_or() {
        assert_eq!(verdict("state eq 'active' or state eq 'x' and email eq 'x'"), Some(true));
        assert_eq!(verdict("(state eq 'active' or state eq 'x') and email eq 'x'"), Some(false));
    }

    #[test]
    fn malformed_filters_are_refused() {
        let deep = format!("{}state eq 'x'{}", "(".repeat(5000), ")".repeat(5000));
        let cases = ["", "email eq 'o'neil'", "email eq x", "name eq 'x'", "state is 'x'", "(state eq 'x'"];
        for source in cases.into_iter().chain(["state eq 'x' and", "state eq 'x')", &deep]) {
            assert_eq!(verdict(source), None, "{source}");
        }
    }
}
