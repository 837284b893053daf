//! The commands that choose what is listed.

use itertools::Itertools;

use super::Scope;
use crate::{
    analysis::{Facts, Order},
    corpus::{counted, quoted},
    review::Place,
    tui::{
        App,
        app::{Outcome, Reply, say},
        command::Command,
        overlay::{Item, Picker, Prompt},
        workspace::{View, Workspace, not_here},
    },
};

const SEARCH_HELP: &str = "words  lemma:take  cat:LVC  group:WW  error:missed  is:gappy  is:unseen  is:edited  is:flagged  sort:doubt  -part negates";

const THE_LAST: &str = "That was the last of the list.";

impl Workspace {
    /// `None` if the command is of another sort.
    pub(super) fn find(&mut self, command: Command) -> Option<Outcome> {
        Some(match command {
            Command::Search => {
                let (first, sentence) = (self.review.list.query_text().to_owned(), self.review.sentence());
                let then = move |app: &mut App, text: &str| {
                    let outcome = app.workspace.search(text);
                    // A search that is called off leaves the user where they were, and not on its first match.
                    if text == first {
                        app.workspace.review.list.return_to(sentence);
                    }
                    outcome
                };
                Prompt::new("Search", self.review.list.query_text(), then).live().help(SEARCH_HELP).ask()
            }
            Command::Sort => {
                let items = Order::ALL.map(|(_, name, about)| Item::new(name, about)).into();
                Picker::new("Sort by", items, |app, name| {
                    let kept = app
                        .workspace
                        .review
                        .list
                        .query_text()
                        .split_whitespace()
                        .filter(|part| !part.starts_with("sort:"));
                    let query = kept.chain([&*format!("sort:{name}")]).join(" ");
                    app.workspace.search(&query)
                })
                .ask()
            }
            Command::GoTo => Prompt::new("Go to", "", |app, text| app.workspace.go_to(text))
                .help("A sentence's id, or its number in the file")
                .ask(),
            Command::Queue => self.toggle_queue(),
            Command::Skip => self.advance(""),
            Command::Changes => self.list_sentences("Changed answers".into(), self.changed_answers()),
            Command::Occurrences => self.review.find_occurrences(&self.session),
            Command::Back => self.widen(),
            _ => return None,
        })
    }

    pub(in crate::tui) fn search(&mut self, text: &str) -> Outcome {
        if text != self.review.list.query_text() {
            self.review.list.set_query(&self.session, text)?;
        }
        Ok(Reply::Quiet)
    }

    fn go_to(&mut self, text: &str) -> Outcome {
        let sentences = self.session.sentences();
        // The list shows numbers, so they go before ids that are numbers too; `id:` searches for those.
        let by_number = text
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=sentences.len()).contains(number))
            .map(|number| number - 1);
        let sentence = by_number.or_else(|| sentences.iter().position(|own| own.id() == Some(text)));
        let sentence = sentence.ok_or_else(|| {
            format!(
                "No sentence has the id {}, and the numbers run from 1 to {}.",
                quoted(text),
                sentences.len()
            )
        })?;
        self.review.go_to(&self.session, Place { sentence, word: 0 });
        Ok(Reply::Quiet)
    }

    /// Opens the Review view on exactly these sentences.
    pub(in crate::tui) fn list_sentences(&mut self, title: String, sentences: Vec<usize>) -> Outcome {
        if sentences.is_empty() {
            return Err(format!("{title}: no sentences."));
        }
        let count = counted(sentences.len(), "sentence");
        let news = format!("{title}: {count}. {{back}} goes back.");
        self.review.list.set_scope(&self.session, Scope::Picked { title, sentences, from: self.view });
        self.view = View::Review;
        say(news)
    }

    fn toggle_queue(&mut self) -> Outcome {
        if *self.review.list.scope() == Scope::Queue {
            return self.widen();
        }
        if self.session.system().is_none() && self.session.training().is_none() {
            return Err(self.no_model());
        }
        self.review.list.set_scope(&self.session, Scope::Queue);
        Ok(Reply::Quiet)
    }

    /// Goes on to the next sentence that is not checked, and says `news`.
    pub(super) fn advance(&mut self, news: &str) -> Outcome {
        let list = &mut self.review.list;
        let ahead = list
            .rows()
            .iter()
            .skip(list.row() + 1)
            .position(|&number| !self.session.document.review(number).checked);
        let Some(ahead) = ahead else {
            return say(format!("{news} {THE_LAST}").trim_start());
        };
        list.select(list.row() + 1 + ahead);
        if news.is_empty() { Ok(Reply::Quiet) } else { say(news) }
    }

    /// Goes on to the next sentence, or says that there is none.
    pub(in crate::tui) fn go_on(&mut self) -> Outcome {
        let (list, row) = (self.review.list.rows(), self.review.list.row());
        if row + 1 >= list.len() {
            return say(format!("{THE_LAST} {{back}} goes back."));
        }
        self.review.list.select(row + 1);
        Ok(Reply::Quiet)
    }

    /// What the presentation and the quiz share with the review: moving, and choosing what is listed.
    pub(in crate::tui) fn browse(&mut self, command: Command) -> Outcome {
        let outcome = match command {
            Command::Search | Command::Sort | Command::GoTo => self.find(command),
            _ => self.review.navigate(&self.session, command),
        };
        outcome.unwrap_or_else(|| not_here(command))
    }

    fn widen(&mut self) -> Outcome {
        let list = &mut self.review.list;
        if !list.query_text().is_empty() {
            return self.search("");
        }
        let from = if let Scope::Picked { from, .. } = list.scope() { *from } else { View::Review };
        list.set_scope(&self.session, Scope::All);
        self.show(from)
    }
}
