//! Turns any brand colour into a palette whose text keeps WCAG's contrast of 4.5 to 1.

use std::fmt;

const WHITE: Colour = Colour([255; 3]);
const BLACK: Colour = Colour([0; 3]);
/// The darkest surface of the light theme and the lightest of the dark one, with room for the brand's tint.
const LIGHT_SURFACE: Colour = Colour([0xe8, 0xe9, 0xec]);
const DARK_SURFACE: Colour = Colour([0x30, 0x33, 0x3a]);
const READABLE: f64 = 4.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour([u8; 3]);

#[derive(Clone, Copy)]
pub struct Palette {
    /// The colour as given, for buttons.
    pub fill: Colour,
    pub on_fill: Colour,
    /// For links and outlines.
    pub on_light: Colour,
    pub on_dark: Colour,
}

impl Default for Colour {
    fn default() -> Self {
        Self([0x2f, 0x55, 0xd4])
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", hex::encode(self.0))
    }
}

impl Colour {
    /// `#rgb` or `#rrggbb`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let digits: String = match digits.len() {
            3 => digits.chars().flat_map(|digit| [digit; 2]).collect(),
            _ => digits.to_owned(),
        };
        hex::decode(digits).ok()?.try_into().ok().map(Self)
    }

    pub fn palette(self) -> Palette {
        Palette {
            fill: self,
            on_fill: if self.contrast(WHITE) >= READABLE { WHITE } else { BLACK },
            on_light: self.readable_on(LIGHT_SURFACE, BLACK),
            on_dark: self.readable_on(DARK_SURFACE, WHITE),
        }
    }

    /// The nearest shade on the way to `extreme` that can be read on `surface`.
    fn readable_on(self, surface: Self, extreme: Self) -> Self {
        let mix = |percent: u16| {
            let channel = |at: usize| {
                (u16::from(self.0[at]) * (100 - percent) + u16::from(extreme.0[at]) * percent) / 100
            };
            Self([0, 1, 2].map(|at| channel(at) as u8))
        };
        (0..100).step_by(4).map(mix).find(|shade| shade.contrast(surface) >= READABLE).unwrap_or(extreme)
    }

    fn contrast(self, other: Self) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match f64::from(channel) / 255.0 {
            low if low <= 0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contrast_matches_known_ratios() {
        assert!((WHITE.contrast(BLACK) - 21.0).abs() < 0.001);
        assert!((Colour::parse("#767676").unwrap().contrast(WHITE) - 4.54).abs() < 0.01);
    }

    #[test]
    fn text_is_readable_with_any_brand_colour() {
        for index in 0..16 * 16 * 16 {
            let colour = Colour::parse(&format!("#{index:03x}")).unwrap();
            let palette = colour.palette();
            assert!(palette.on_fill.contrast(colour) >= 4.5, "{colour}");
            assert!(palette.on_light.contrast(LIGHT_SURFACE) >= 4.5, "{colour}");
            assert!(palette.on_dark.contrast(DARK_SURFACE) >= 4.5, "{colour}");
        }
    }
}
