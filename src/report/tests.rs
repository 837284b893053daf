//! Whatever a corpus holds stays text in every export.

use super::*;
use crate::{
    analysis::tables::corpus_tables,
    corpus::{Corpus, testing::corpus},
};

fn hostile() -> Corpus {
    corpus(&["<script>&\"/1:=SUM(A1)<b> \\input{x}%$_#^~[/1 \x1b[2J/2:\x1b[1m"])
}

#[test]
fn markup_stays_text_in_html_and_svg() {
    let corpus = hostile();
    let (sentences, tables) = (corpus.sentences(), corpus_tables(corpus.sentences(), &[]));
    let page = Report { title: "<i>", tables: &tables, sentences, system: None }.html();
    for markup in [page, sentence_svg(&sentences[0], &[("gold", sentences[0].labels())])] {
        assert!(markup.contains("&lt;script&gt;&amp;&quot;") && markup.contains("=SUM(A1)&lt;b&gt;"));
        assert!(!["<script", "<i>", "(A1)<b>", "\x1b"].iter().any(|raw| markup.contains(raw)));
    }
}

#[test]
fn latex_specials_stay_text_in_tikz() {
    let sentence = hostile().into_sentences().remove(0);
    let source = tikz(&sentence, &[("gold", sentence.labels())]);
    assert!(
        source.contains(r"\textbf{\textbackslash{}input\{x\}\%\$\_\#\textasciicircum{}\textasciitilde{}{[}}"),
        "{source}"
    );
    assert!(
        source.contains(r"\textless{}script\textgreater{}\symbol{38}")
            && source.contains(r"\depedge{1}{2}{dep}")
    );
}

#[test]
fn a_formula_stays_text_in_csv() {
    let mut out = Vec::new();
    csv(&corpus_tables(hostile().sentences(), &[]), &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    assert!(out.contains("\ncorpus_categories,'=SUM(A1)<b>,expressions,1\n") && !out.contains('\x1b'));
}
