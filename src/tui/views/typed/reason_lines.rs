//! A model's reasons as lines, each with a bar for its weight.

use ratatui::text::Span;

use crate::{
    models::Section,
    tui::{
        text::{bar, wrap},
        theme::Theme,
    },
};

pub fn reason_lines(sections: &[Section], columns: usize, theme: &Theme) -> Vec<Vec<Span<'static>>> {
    let mut lines = Vec::new();
    for section in sections.iter().filter(|section| !section.reasons.is_empty()) {
        lines.extend(wrap(&[Span::styled(&section.title, theme.title)], columns));
        let weights = section.reasons.iter().filter_map(|reason| reason.weight);
        let strongest = weights.fold(f64::MIN_POSITIVE, |top, weight| weight.abs().max(top));
        for reason in &section.reasons {
            let (lead, style) = match reason.weight {
                Some(weight) => (
                    format!("{weight:+.2} {} ", bar(weight.abs() / strongest, 3)),
                    if weight > 0.0 { theme.good } else { theme.bad },
                ),
                None => ("· ".to_owned(), theme.faint),
            };
            let indent = lead.chars().count();
            for (at, line) in
                wrap(&[Span::raw(&reason.text)], columns.saturating_sub(indent)).into_iter().enumerate()
            {
                let lead = Span::styled(if at == 0 { lead.clone() } else { " ".repeat(indent) }, style);
                lines.push([lead].into_iter().chain(line).collect());
            }
        }
    }
    lines
}
