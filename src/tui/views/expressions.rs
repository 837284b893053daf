//! The Expressions view: each type with all its places, to make its labels consistent.

use itertools::Itertools;

use crate::{
    analysis::{ExpressionType, Facts, Occurrence, expression_types, folded},
    corpus::{Expression, counted},
    review::{Job, Place, Session},
    tui::{
        App,
        app::{Outcome, Reply, say},
        categories,
        command::{Command, cycled},
        overlay::Prompt,
        pen::{Scroll, Target},
        workspace::{View, Workspace, not_here},
    },
};

/// Which of a type's lines are shown. They are sorted as they were when the view opened, so fixing one
/// does not move it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    #[default]
    All,
    LookAlikes,
    OtherCategory,
    Annotated,
}

impl Filter {
    pub const ALL: [(Self, &str); 4] = [
        (Self::All, "All"),
        (Self::LookAlikes, "Look-alikes"),
        (Self::OtherCategory, "Other category"),
        (Self::Annotated, "Annotated"),
    ];

    /// The doubtful lines come first.
    pub fn lines(self, own: &ExpressionType) -> Vec<&Occurrence> {
        let (usual, other): (Vec<_>, Vec<_>) =
            own.annotated.iter().partition(|one| one.expression.category() == own.category.as_deref());
        match self {
            Self::All => other.into_iter().chain(&own.look_alikes).chain(usual).collect(),
            Self::LookAlikes => own.look_alikes.iter().collect(),
            Self::OtherCategory => other,
            Self::Annotated => own.annotated.iter().collect(),
        }
    }
}

#[derive(Default)]
pub struct ExpressionsView {
    pub(super) types: Vec<ExpressionType>,
    /// The revision of the document that `types` is, or is being, worked out from.
    revision: Option<u64>,
    job: Option<Job<Vec<ExpressionType>>>,
    pub(super) filter: Filter,
    pub(super) search: String,
    /// The types that the search and the filter leave, and how many each filter would.
    pub(super) listed: Vec<usize>,
    pub(super) counts: [usize; 4],
    pub(super) row: usize,
    pub(super) line: usize,
    /// Whether the keys move among the lines, and not among the types.
    pub(super) in_lines: bool,
    pub(super) scrolls: [Scroll; 2],
}

impl ExpressionsView {
    pub const HINTS: [(Command, &str); 8] = [
        (Command::NextWord, "lines"),
        (Command::Take, "label"),
        (Command::Reject, "literal"),
        (Command::TakeAll, "label all"),
        (Command::NextGroup, "filter"),
        (Command::Accept, "open"),
        (Command::Category, "category"),
        (Command::Search, "search"),
    ];

    pub fn refresh(&mut self, session: &Session) {
        if self.revision.replace(session.document.revision()) != Some(session.document.revision()) {
            let snapshot = session.document.snapshot();
            self.job = Some(session.job(move |_| Ok(expression_types(&snapshot.sentences()))));
        }
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn poll(&mut self) -> Outcome {
        if let Some((types, _)) = Job::finish(&mut self.job) {
            let name = self.name();
            self.types = types?;
            self.relist(name.as_deref());
        }
        Ok(Reply::Quiet)
    }

    fn relist(&mut self, keeping: Option<&str>) {
        let terms = folded(&self.search);
        let matches = |own: &ExpressionType| {
            let text = folded(&format!("{} {}", own.name, own.category.as_deref().unwrap_or_default()));
            terms.split_whitespace().all(|term| text.contains(term))
        };
        let found = self.types.iter().positions(matches).collect_vec();
        let left_by = |filter: Filter| {
            found.iter().copied().filter(|&at| !filter.lines(&self.types[at]).is_empty()).collect_vec()
        };
        (self.listed, self.counts) =
            (left_by(self.filter), Filter::ALL.map(|(filter, _)| left_by(filter).len()));
        let kept = self.listed.iter().position(|&at| Some(&*self.types[at].name) == keeping);
        (self.row, self.line) = (kept.unwrap_or(0), if kept.is_some() { self.line } else { 0 });
        self.line = self.line.min(self.lines().len().saturating_sub(1));
    }

    pub(super) fn current(&self) -> Option<&ExpressionType> {
        self.listed.get(self.row).and_then(|&at| self.types.get(at))
    }

    pub(super) fn lines(&self) -> Vec<&Occurrence> {
        self.current().map(|own| self.filter.lines(own)).unwrap_or_default()
    }

    /// Puts the cursor on the line at a place, if the view lists one.
    pub fn return_to(&mut self, place: Place) -> bool {
        let is_there =
            |one: &&Occurrence| one.sentence == place.sentence && one.expression.first() == place.word;
        let mut rows = [self.row].into_iter().chain(0..self.listed.len());
        let found = rows.find_map(|row| {
            Some((row, self.filter.lines(&self.types[*self.listed.get(row)?]).iter().position(is_there)?))
        });
        found.map(|cursor| (self.row, self.line) = cursor).is_some()
    }

    fn name(&self) -> Option<String> {
        self.current().map(|own| own.name.clone())
    }

    fn set_search(&mut self, text: &str, keeping: Option<&str>) {
        text.clone_into(&mut self.search);
        self.relist(keeping);
    }

    fn set_filter(&mut self, at: usize) {
        (self.filter, self.in_lines) = (Filter::ALL[at].0, false);
        self.relist(None);
    }
}

impl Workspace {
    pub(in crate::tui) fn run_in_expressions(&mut self, command: Command) -> Outcome {
        let view = &mut self.expressions;
        let (at, count) =
            if view.in_lines { (view.line, view.lines().len()) } else { (view.row, view.listed.len()) };
        match (command, command.moved(at, count)) {
            (_, Some(line)) if view.in_lines => view.line = line,
            (_, Some(row)) => (view.row, view.line) = (row, 0),
            (Command::ScrollDown, _) => view.line = (view.line + 1).min(view.lines().len().saturating_sub(1)),
            (Command::ScrollUp, _) => view.line = view.line.saturating_sub(1),
            (Command::NextWord, _) => view.in_lines = true,
            (Command::PreviousWord | Command::Back, _) if view.in_lines => view.in_lines = false,
            (Command::PreviousWord, _) => {}
            (Command::NextGroup | Command::PreviousGroup, _) => {
                view.set_filter(cycled(
                    view.filter as usize,
                    Filter::ALL.len(),
                    command == Command::NextGroup,
                ));
            }
            (Command::Search, _) => {
                let (first, name) = (view.search.clone(), view.name());
                let prompt = Prompt::new("Find a type", &view.search, move |app, text| {
                    app.workspace.expressions.set_search(text, name.as_deref().filter(|_| text == first));
                    Ok(Reply::Quiet)
                });
                return prompt.live().help("Part of its lemmas or of its category").ask();
            }
            (Command::Back, _) if !view.search.is_empty() => view.set_search("", view.name().as_deref()),
            (Command::Back, _) => return self.show(View::Review),
            (Command::Accept, _) => return self.open_lines(),
            (Command::Take | Command::Reject | Command::Delete | Command::Category, _) => {
                return self.fix(command, false);
            }
            (Command::TakeAll, _) => return self.fix(Command::Take, true),
            (Command::RejectAll, _) => return self.fix(Command::Reject, true),
            (Command::CategoryAll, _) => return self.fix(Command::Category, true),
            _ => return not_here(command),
        }
        Ok(Reply::Quiet)
    }

    pub(in crate::tui) fn click_in_expressions(&mut self, target: Target) -> Outcome {
        let view = &mut self.expressions;
        match target {
            Target::Tab(at) => view.set_filter(at),
            Target::Row(row) => (view.row, view.line, view.in_lines) = (row, 0, false),
            Target::Cell(line, _) if view.in_lines && view.line == line => return self.open_lines(),
            Target::Cell(line, _) => (view.line, view.in_lines) = (line, true),
            _ => {}
        }
        Ok(Reply::Quiet)
    }

    pub(in crate::tui) fn line_place(&self) -> Result<Place, String> {
        let line = *self.expressions.lines().get(self.expressions.line).ok_or("There is no line here.")?;
        Ok(Place { sentence: line.sentence, word: line.expression.first() })
    }

    pub(in crate::tui) fn open_lines(&mut self) -> Outcome {
        let (place, view) = (self.line_place()?, &self.expressions);
        let (title, sentences) =
            (view.name(), view.lines().iter().map(|one| one.sentence).unique().collect());
        let outcome = self.list_sentences(title.unwrap_or_default(), sentences);
        self.review.go_to(&self.session, place);
        outcome
    }

    /// Labels the line under the cursor or all those shown, takes their labels off, or asks for a category.
    fn fix(&mut self, command: Command, all: bool) -> Outcome {
        let (place, view) = (self.line_place()?, &self.expressions);
        let lines = view
            .lines()
            .into_iter()
            .enumerate()
            .filter(|&(at, _)| all || at == view.line)
            .map(|(_, one)| one.clone())
            .collect_vec();
        let usual = view.current().and_then(|own| own.category.clone());
        let words = Expression::new(lines[0].expression.words().iter().copied(), usual.clone());
        match (command, words) {
            (Command::Category, Some(words)) => {
                let number = lines[0].sentence;
                categories::picker(&self.session, number, &words, move |app: &mut App, category| {
                    app.workspace.relabel(&lines, place, Some(Some(category)))
                })
            }
            // In bulk, a line that a person called literal stays so.
            (Command::Take, _) => {
                let is_literal = |one: &Occurrence| {
                    self.session.document.review(one.sentence).rejects(&one.expression)
                        && one.labelled(self.session.sentences()).is_none()
                };
                self.relabel(
                    &lines.iter().filter(|one| !(all && is_literal(one))).cloned().collect_vec(),
                    place,
                    Some(usual.as_deref()),
                )
            }
            _ => self.relabel(&lines, place, None),
        }
    }

    /// `label` is the category to give the lines, or `None` to call them literal.
    fn relabel(&mut self, lines: &[Occurrence], place: Place, label: Option<Option<&str>>) -> Outcome {
        let would_change = |one: &&Occurrence| {
            let now = one.labelled(self.session.sentences()).map(Expression::category);
            now != label
                || (now.is_none() && !self.session.document.review(one.sentence).rejects(&one.expression))
        };
        let changing = lines.iter().filter(would_change).collect_vec();
        let (name, count) = (self.expressions.name().unwrap_or_default(), counted(changing.len(), "line"));
        let news = match label {
            _ if changing.is_empty() => "Nothing needed changing".to_owned(),
            Some(category) => {
                format!("Labelled {count} of “{name}” as {}", category.unwrap_or("an expression"))
            }
            None => format!("Called {count} of “{name}” literal"),
        };
        self.session.document.move_to(place);
        let by_sentence = changing.into_iter().into_group_map_by(|one| one.sentence);
        self.edit(&news, by_sentence.keys().copied(), |number, state| {
            for words in by_sentence[&number].iter().filter_map(|one| {
                Expression::new(one.expression.words().iter().copied(), label.flatten().map(str::to_owned))
            }) {
                if label.is_some() {
                    state.add(words);
                } else {
                    let same = state.labels.expressions().iter().filter(|own| own.same_words(&words));
                    same.cloned().collect_vec().iter().for_each(|own| state.remove(own));
                    state.reject(&words);
                }
            }
        })?;
        let view = &mut self.expressions;
        if lines.len() == 1 {
            (view.line, view.in_lines) = ((view.line + 1).min(view.lines().len() - 1), true);
        }
        say(news + ".")
    }
}
