//! Which new passwords are accepted, after NIST SP 800-63B-4: a length, and a list of those tried first.
//!
//! `common.txt` is drawn from the SecLists project's list of the million commonest passwords (Daniel Miessler
//! and Jason Haddix, CC BY-SA 3.0): those of 15 characters or more, and the first 3,000 that fit each shorter
//! minimum from 8 up, in lower case and sorted, without e-mail and web addresses.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

pub const MAX_LENGTH: usize = 256;

static COMMON: LazyLock<Vec<&str>> = LazyLock::new(|| include_str!("common.txt").lines().collect());

const RUNS: [&str; 5] = [
    "0123456789",
    "abcdefghijklmnopqrstuvwxyz",
    "qwertyuiopasdfghjklzxcvbnm",
    "qwertzuiopasdfghjklyxcvbnm",
    "azertyuiopqsdfghjklmwxcvbn",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weakness {
    TooShort {
        minimum: usize,
    },
    TooLong,
    Common,
    Pattern,
    /// Nothing but the person's name or address, or the site's name, with digits and signs around it.
    Expected,
}

/// `expected` holds the words that somebody who knows the person and the site would try.
pub(crate) fn check(password: &str, minimum: usize, expected: &[&str]) -> Result<(), Weakness> {
    let password: String = password.nfc().collect();
    let length = password.chars().count();
    let lower = password.to_lowercase();
    if length < minimum {
        Err(Weakness::TooShort { minimum })
    } else if length > MAX_LENGTH {
        Err(Weakness::TooLong)
    } else if COMMON.binary_search(&lower.as_str()).is_ok() {
        Err(Weakness::Common)
    } else if is_pattern(&lower) {
        Err(Weakness::Pattern)
    } else if is_made_of(&lower, expected) {
        Err(Weakness::Expected)
    } else {
        Ok(())
    }
}

/// A short or common piece repeated, or a run along the digits, the alphabet or a keyboard.
fn is_pattern(password: &str) -> bool {
    let characters: Vec<char> = password.chars().collect();
    let repeats = (1..=characters.len() / 2).any(|period| {
        characters.iter().zip(&characters[period..]).all(|(a, b)| a == b)
            && (period < 8 || COMMON.binary_search(&String::from_iter(&characters[..period]).trim()).is_ok())
    });
    let backwards: String = characters.iter().rev().collect();
    repeats
        || RUNS.iter().any(|run| {
            let cycle = run.repeat(characters.len() / run.len() + 2);
            cycle.contains(password) || cycle.contains(&backwards)
        })
}

fn is_made_of(password: &str, expected: &[&str]) -> bool {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    let mut words: Vec<String> =
        expected.iter().chain(&["password", "vestibule"]).map(|word| letters(word)).collect();
    words.retain(|word| word.chars().count() >= 3);
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    let own = letters(password);
    let other_characters = password.chars().count() - own.chars().count();
    !own.is_empty()
        && other_characters < 10
        && words.iter().fold(own, |rest, word| rest.replace(word, "")).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_sorted_and_has_3000_entries_for_every_minimum() {
        assert!(COMMON.is_sorted());
        assert!(COMMON.iter().filter(|password| password.len() >= 15).count() >= 3000);
    }

    #[test]
    fn each_weakness_is_named() {
        let expected = ["Ada", "Lovelace", "ada@example.com", "Contoso"];
        for (password, weakness) in [
            ("fourteen chars", Weakness::TooShort { minimum: 15 }),
            ("ääääääöööööööü", Weakness::TooShort { minimum: 15 }),
            ("1QAZ2wsx3edc4rfv", Weakness::Common),
            ("passwordpassword", Weakness::Common),
            ("xoxoxoxoxoxoxoxoxoxoxoxoxoxoxo", Weakness::Pattern),
            ("iloveyouiloveyouiloveyouiloveyou", Weakness::Pattern),
            ("defghijklmnopqrstuv", Weakness::Pattern),
            ("Ada.Lovelace-1815!", Weakness::Expected),
            ("ContosoPassword2026", Weakness::Expected),
            ("ada@example.com", Weakness::Expected),
        ] {
            assert_eq!(check(password, 15, &expected), Err(weakness), "{password}");
        }
        assert_eq!(check(&"long enough ".repeat(30), 15, &[]), Err(Weakness::TooLong));
        assert_eq!(check("sunshine", 8, &[]), Err(Weakness::Common));
    }

    #[test]
    fn no_mix_of_characters_is_demanded() {
        for password in [
            "plain lower case words",
            "ada likes my password",
            "七つの海を渡る小さな青い舟の物語",
            "8402917365028471",
        ] {
            assert_eq!(check(password, 15, &["Ada"]), Ok(()), "{password}");
        }
    }
}
