//! A sentence with its tree and expressions, for LaTeX's tikz-dependency package.

use itertools::Itertools;

use super::Layer;
use crate::corpus::{Head, Sentence, text::printable};

/// Text that LaTeX prints as it stands. `\&` parts the cells of `deptext`, so `&` goes by its code.
fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '&' => r"\symbol{38}".to_owned(),
        '#' | '$' | '%' | '_' | '{' | '}' => format!(r"\{c}"),
        // After a cell or row separator, a bracket would start its option.
        '[' | ']' => format!("{{{c}}}"),
        _ => c.to_string(),
    };
    printable(text).chars().map(escape).collect()
}

pub fn tikz(sentence: &Sentence, layers: &[Layer<'_>]) -> String {
    let expressions = layers
        .iter()
        .flat_map(|(name, labels)| labels.expressions().iter().map(move |expression| (name, expression)))
        .collect_vec();
    let row =
        |cell: &dyn Fn(usize) -> String| format!(r"    {} \\", (0..sentence.len()).map(cell).join(r" \& "));
    let mut lines = vec![
        r"% Needs \usepackage{tikz-dependency}".to_owned(),
        r"\begin{dependency}".to_owned(),
        r"  \begin{deptext}[column sep=0.6em]".to_owned(),
        row(&|at| {
            let form = latex(sentence.word(at).form());
            if expressions.iter().any(|(_, expression)| expression.contains(at)) {
                format!(r"\textbf{{{form}}}")
            } else {
                form
            }
        }),
        row(&|at| format!(r"{{\scriptsize {}}}", latex(sentence.word(at).pos()))),
    ];
    lines.extend(expressions.iter().map(|(name, expression)| {
        row(&|at| match at {
            _ if at == expression.first() => {
                format!(
                    r"{{\scriptsize {}}}",
                    latex(&format!("{name}: {}", expression.category().unwrap_or("MWE")))
                )
            }
            _ if expression.contains(at) => r"$\bullet$".to_owned(),
            _ if (expression.first()..expression.last()).contains(&at) => r"$\cdots$".to_owned(),
            _ => String::new(),
        })
    }));
    lines.push(r"  \end{deptext}".to_owned());
    lines.extend(sentence.words().zip(1..).filter_map(|(word, id)| match word.head() {
        Head::Root => Some(format!(r"  \deproot{{{id}}}{{{}}}", latex(word.relation()))),
        Head::Word(head) if head + 1 != id => {
            Some(format!(r"  \depedge{{{}}}{{{id}}}{{{}}}", head + 1, latex(word.relation())))
        }
        Head::Word(_) | Head::Missing => None,
    }));
    lines.push(r"\end{dependency}".to_owned());
    lines.join("\n") + "\n"
}
