//! Money, as a whole number of a currency's smallest unit.

use iso_currency::Currency;
use rules::Decimal;
use serde::{Deserialize, Serialize};

use crate::wording::{Message, Wording};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Money {
    pub(crate) minor_units: i64,
    pub(crate) currency: String,
}

/// How many decimals an ISO 4217 currency has, or `None` for any other code.
pub(crate) fn decimals(currency: &str) -> Option<u32> {
    Currency::from_code(currency)?.exponent().map(u32::from)
}

impl Money {
    /// `None` for a negative amount, or one that is finer than the currency.
    pub(crate) fn parse(amount: &str, currency: &str) -> Option<Self> {
        let minor_units =
            Decimal::parse(amount)?.in_units(decimals(currency)?).filter(|units| *units >= 0)?;
        Some(Self { minor_units, currency: currency.to_owned() })
    }

    pub fn is_zero(&self) -> bool {
        self.minor_units == 0
    }

    pub fn currency(&self) -> &str {
        &self.currency
    }

    /// For machines: "1234.50".
    pub fn amount(&self) -> String {
        let places = decimals(&self.currency).unwrap_or(0);
        let (whole, fraction) =
            (self.minor_units / 10_i64.pow(places), self.minor_units % 10_i64.pow(places));
        if places == 0 {
            whole.to_string()
        } else {
            format!("{whole}.{fraction:0width$}", width = places as usize)
        }
    }

    /// For people: "€1,234.50" or "1.234,50 €".
    pub fn text(&self, wording: &Wording, language: &str) -> String {
        let amount = wording.number(language, &self.amount());
        // Most other signs stand for several currencies.
        let sign = [("EUR", "€"), ("USD", "$"), ("GBP", "£"), ("JPY", "¥"), ("INR", "₹"), ("KRW", "₩")]
            .into_iter()
            .find_map(|(code, sign)| (code == self.currency).then_some(sign));
        let message = match sign {
            Some(sign) => Message::new("money-with-sign").with("sign", sign),
            None => Message::new("money-with-code").with("code", &self.currency),
        };
        wording.text(language, &message.with("amount", amount))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_are_exact_and_read_as_each_language_writes_them() {
        let wording = Wording::new("Contoso", "en", &Default::default());
        for (amount, currency, english, german) in [
            ("49", "EUR", "€49.00", "49,00\u{a0}€"),
            ("1234567.10", "USD", "$1,234,567.10", "1.234.567,10\u{a0}$"),
            ("0.07", "CHF", "CHF\u{a0}0.07", "0,07\u{a0}CHF"),
            ("5000", "JPY", "¥5,000", "5.000\u{a0}¥"),
            ("1.005", "KWD", "KWD\u{a0}1.005", "1,005\u{a0}KWD"),
        ] {
            let money = Money::parse(amount, currency).unwrap();
            assert_eq!(
                (money.text(&wording, "en").as_str(), money.text(&wording, "de").as_str()),
                (english, german)
            );
        }
    }

    #[test]
    fn nothing_is_rounded() {
        for (amount, currency) in
            [("49.005", "EUR"), ("10.5", "JPY"), ("-1", "EUR"), ("49,00", "EUR"), ("1", "ABC")]
        {
            assert_eq!(Money::parse(amount, currency), None, "{amount} {currency}");
        }
    }
}
