//! Styles by purpose. Whatever a colour says, a word or a symbol says too.

use ratatui::style::{Color, Modifier, Style};
use serde::{Deserialize, Deserializer, de::Error};

use super::toml_file::built_in;
use crate::corpus::quoted;

pub const BUILT_IN: [(&str, &str); 3] = [
    ("dark", include_str!("../../assets/themes/dark.toml")),
    ("light", include_str!("../../assets/themes/light.toml")),
    ("plain", include_str!("../../assets/themes/plain.toml")),
];

#[derive(Clone, Copy, Default, Deserialize)]
pub struct Theme {
    #[serde(deserialize_with = "style")]
    pub faint: Style,
    #[serde(deserialize_with = "style")]
    pub border: Style,
    #[serde(deserialize_with = "style")]
    pub title: Style,
    #[serde(deserialize_with = "style")]
    pub accent: Style,
    #[serde(deserialize_with = "style")]
    pub selected: Style,
    #[serde(deserialize_with = "style")]
    pub cursor: Style,
    #[serde(deserialize_with = "style")]
    pub marked: Style,
    #[serde(deserialize_with = "style")]
    pub gold: Style,
    #[serde(deserialize_with = "style")]
    pub system: Style,
    #[serde(deserialize_with = "style")]
    pub good: Style,
    #[serde(deserialize_with = "style")]
    pub bad: Style,
    #[serde(deserialize_with = "style")]
    pub warning: Style,
    series: [Series; 6],
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Series(#[serde(deserialize_with = "style")] Style);

impl Theme {
    pub fn built_in(name: &str) -> Option<Self> {
        built_in(&BUILT_IN, name)?.parse().ok()
    }

    /// The style of one series in a chart.
    pub fn series(&self, number: usize) -> Style {
        self.series[number % self.series.len()].0
    }
}

fn style<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Style, D::Error> {
    let text = String::deserialize(deserializer)?;
    let colour = |word: &str| {
        word.parse::<Color>().map_err(|_| D::Error::custom(format!("no colour or style {}", quoted(word))))
    };
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        style = match Modifier::from_name(&word.to_uppercase()) {
            Some(modifier) => style.add_modifier(modifier),
            None if word.eq_ignore_ascii_case("on") => style.bg(colour(words.next().unwrap_or_default())?),
            None => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::toml_file::TomlFile;

    #[test]
    fn the_built_in_themes_load_and_a_bad_colour_names_its_line() {
        let [dark, _, plain] = BUILT_IN.map(|(name, _)| Theme::built_in(name).unwrap());
        assert_eq!(dark.selected, Style::new().bold().fg(Color::Indexed(255)).bg(Color::Indexed(238)));
        assert_eq!((plain.gold, plain.series(7)), (Style::new().bold(), Style::new()));
        let broken = BUILT_IN[1].1.replace("248", "teal");
        let problem = TomlFile::new("t.toml", &broken).parse::<Theme>().err().unwrap();
        assert_eq!(problem.to_string(), "t.toml:3: no colour or style `teal`");
        let problem = TomlFile::new("t.toml", "version = 1").parse::<Theme>().err().unwrap();
        assert_eq!(problem.to_string(), "t.toml:1: missing field `faint`");
    }
}
