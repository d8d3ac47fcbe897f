//! Rodin's files of obligations (`.bpo`), and of what became of them (`.bps`).

use crate::base::collections::HashMap;
use roxmltree::{Document, Node};

const PREFIX: &str = "org.eventb.core.";

/// A cause, after its line.
pub type Result<T> = std::result::Result<T, String>;

/// The text of an attribute, with the element that has it.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    element: Node<'a, 'a>,
}

impl Text<'_> {
    pub fn error(self, cause: &str) -> String {
        error(self.element, cause)
    }
}

pub struct PredicateSet<'a> {
    pub name: &'a str,
    /// It comes earlier in the list.
    pub parent: Option<usize>,
    /// Each name with its type.
    pub identifiers: Vec<(&'a str, Text<'a>)>,
    pub predicates: Vec<Text<'a>>,
}

pub struct Sequent<'a> {
    pub name: &'a str,
    pub hypotheses: usize,
    pub goal: Text<'a>,
}

#[derive(Default)]
pub struct Sequents<'a> {
    pub sets: Vec<PredicateSet<'a>>,
    pub sequents: Vec<Sequent<'a>>,
    /// The position of each named set that has one, or none while its parents are being read.
    positions: HashMap<&'a str, Option<usize>>,
}

fn error(element: Node, cause: &str) -> String {
    format!("line {}: {cause}", element.document().text_pos_at(element.range().start).row)
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name().strip_prefix(PREFIX) == Some(tag))
}

fn optional<'a>(element: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    element.attributes().find(|it| it.name().strip_prefix(PREFIX).unwrap_or(it.name()) == name).map(|it| it.value())
}

fn attribute<'a>(element: Node<'a, 'a>, name: &str) -> Result<Text<'a>> {
    let missing = || error(element, &format!("{} lacks its {name}", element.tag_name().name()));
    Ok(Text { text: optional(element, name).ok_or_else(missing)?, element })
}

/// The XML of a file whose root must have this `tag`.
pub fn document<'a>(text: &'a str, tag: &str) -> Result<Document<'a>> {
    let document = Document::parse(text).map_err(|cause| format!("it is cut short, or is no XML: {cause}"))?;
    match document.root_element().tag_name().name() {
        root if root.strip_prefix(PREFIX) == Some(tag) => Ok(document),
        root => Err(format!("its root is {root}, and not {PREFIX}{tag}")),
    }
}

/// The name at the end of a handle, in which a backslash makes the next character literal.
fn last_name(handle: &str) -> String {
    let mut name = String::new();
    let mut characters = handle.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => name.extend(characters.next()),
            '/' | '|' | '#' => name.clear(),
            _ => name.push(character),
        }
    }
    name
}

impl<'a> Sequents<'a> {
    pub fn read(document: &'a Document<'a>) -> Result<Sequents<'a>> {
        let root = document.root_element();
        let named = children(root, "poPredicateSet").map(|set| Ok((attribute(set, "name")?.text, set)));
        let named: HashMap<&str, Node> = named.collect::<Result<_>>()?;
        let mut file = Sequents::default();
        for sequent in children(root, "poSequent") {
            let name = attribute(sequent, "name")?.text;
            let only = |tag: &'a str| match children(sequent, tag).collect::<Vec<_>>()[..] {
                [only] => Ok(only),
                _ => Err(error(sequent, &format!("the obligation {name} must have one {tag}"))),
            };
            let hypotheses = file.add_with_parents(only("poPredicateSet")?, &named)?;
            file.sequents.push(Sequent { name, hypotheses, goal: attribute(only("poPredicate")?, "predicate")? });
        }
        Ok(file)
    }

    fn add_with_parents(&mut self, own: Node<'a, 'a>, named: &HashMap<&'a str, Node<'a, 'a>>) -> Result<usize> {
        let mut unread = vec![own];
        let mut parent = None;
        while let Some((child, handle)) = unread.last().and_then(|&child| Some((child, optional(child, "parentSet")?)))
        {
            let name = last_name(handle);
            let missing = || error(child, &format!("the set of hypotheses {name} is missing"));
            let (&name, &set) = named.get_key_value(name.as_str()).ok_or_else(missing)?;
            if let Some(&known) = self.positions.get(name) {
                parent = Some(
                    known.ok_or_else(|| error(child, &format!("the set of hypotheses {name} is its own parent")))?,
                );
                break;
            }
            self.positions.insert(name, None);
            unread.push(set);
        }
        for set in unread.into_iter().rev() {
            let name = optional(set, "name").unwrap_or_default();
            let identifiers =
                children(set, "poIdentifier").map(|it| Ok((attribute(it, "name")?.text, attribute(it, "type")?)));
            let identifiers = identifiers.collect::<Result<_>>()?;
            let predicates =
                children(set, "poPredicate").map(|it| attribute(it, "predicate")).collect::<Result<_>>()?;
            self.sets.push(PredicateSet { name, parent, identifiers, predicates });
            parent = Some(self.sets.len() - 1);
            self.positions.extend((set != own).then_some((name, parent)));
        }
        Ok(self.sets.len() - 1)
    }
}

/// What Rodin has recorded of each obligation.
pub fn records(text: &str) -> Result<HashMap<String, &'static str>> {
    let document = document(text, "psFile")?;
    let record = |status: Node| {
        let is = |flag: &str| optional(status, flag) == Some("true");
        let word = match optional(status, "confidence").and_then(|confidence| confidence.parse::<i64>().ok()) {
            _ if is("psBroken") => "broken",
            Some(501..) if is("psManual") => "proved by hand",
            Some(501..) => "proved automatically",
            Some(101..) => "reviewed",
            Some(0..) => "open",
            _ => "untried",
        };
        Ok((attribute(status, "name")?.text.to_owned(), word))
    };
    children(document.root_element(), "psStatus").map(record).collect()
}
