//! Makes the conditions in a list as few and as short as they can be.

use toxfmt_tox::condition::Guard;

use super::value::{Comments, Item, Value, annotate};

/// `context` is what is known to hold wherever the list is used.
pub(crate) fn tidy(items: Vec<Item>, context: &Guard) -> Vec<Item> {
    let mut merged: Vec<Element> = Vec::with_capacity(items.len());
    for item in items {
        for element in simplified(item, context) {
            let rest = match (merged.last_mut(), element) {
                (Some(Element::Branching(last)), Element::Branching(next)) => last.absorb(next).map(Element::Branching),
                (_, element) => Some(element),
            };
            merged.extend(rest);
        }
    }
    merged.into_iter().flat_map(Element::into_items).collect()
}

enum Element {
    Plain(Item),
    Branching(Branching),
}

struct Branching {
    guard: Guard,
    then: Vec<Item>,
    otherwise: Vec<Item>,
    comments: Comments,
}

impl Element {
    fn of(item: Item) -> Self {
        let has_branches = item.branches().is_some();
        let into_items = |value: Box<Value>| if let Value::Array(items) = *value { items } else { Vec::new() };
        match item.value {
            Value::If { guard, then, otherwise } if has_branches => {
                let (then, otherwise) = (into_items(then), otherwise.map(into_items).unwrap_or_default());
                Self::Branching(Branching { guard, then, otherwise, comments: item.comments })
            }
            value => Self::Plain(Item { value, ..item }),
        }
    }

    fn into_items(self) -> Vec<Item> {
        match self {
            Self::Plain(item) => vec![item],
            Self::Branching(Branching { guard, then, otherwise, comments }) => {
                let mut items = Item::either(guard, then, otherwise);
                annotate(&mut items, comments);
                items
            }
        }
    }
}

fn simplified(item: Item, context: &Guard) -> Vec<Element> {
    let Branching { guard, then, otherwise, comments } = match Element::of(item) {
        Element::Branching(condition) => condition,
        Element::Plain(mut item) => {
            if let Value::Array(words) = &mut item.value {
                *words = tidy(std::mem::take(words), context);
            }
            return vec![Element::Plain(item)];
        }
    };
    let guard = if *context == Guard::Always && !repeats_a_factor(&guard) { guard } else { guard.shortened(context) };
    let branch = |items: Vec<Item>, side: Guard| {
        // Plain strings have nothing to tidy, and working out the context is the costly part.
        let is_flat = items.iter().all(|item| matches!(item.value, Value::Text(_)));
        if is_flat { items } else { tidy(items, &context.and(&side)) }
    };
    let (then, otherwise) = (branch(then, guard.clone()), branch(otherwise, !guard.clone()));
    let mut items = match then.as_slice() {
        [only] if otherwise.is_empty() && only.branches().is_some_and(|(_, _, otherwise)| otherwise.is_empty()) => {
            // One condition inside another is both at once.
            let mut items = then;
            if let Some(Value::If { guard: inner, .. }) = items.first_mut().map(|item| &mut item.value) {
                *inner = guard.and(inner).shortened(context);
            }
            items.into_iter().flat_map(|item| Element::of(item).into_items()).collect()
        }
        _ => Item::either(guard, then, otherwise),
    };
    annotate(&mut items, comments);
    items.into_iter().map(Element::of).collect()
}

/// Without a context, a formula can be shortened only if some factor occurs in it twice.
fn repeats_a_factor(guard: &Guard) -> bool {
    let atoms = guard.atoms();
    atoms.len() > 1 && atoms.iter().collect::<foldhash::HashSet<_>>().len() < atoms.len()
}

impl Branching {
    /// Takes in a neighbour that has the same condition or its opposite; gives any other back.
    fn absorb(&mut self, mut next: Self) -> Option<Self> {
        if next.guard != self.guard {
            if next.guard != !self.guard.clone() {
                return Some(next);
            }
            std::mem::swap(&mut next.then, &mut next.otherwise);
        }
        // The comments move inside, to stay with the items that they are about.
        let beside = Comments { beside: self.comments.beside.take(), ..Comments::default() };
        annotate(if self.otherwise.is_empty() { &mut self.then } else { &mut self.otherwise }, beside);
        annotate(if next.then.is_empty() { &mut next.otherwise } else { &mut next.then }, next.comments);
        self.then.append(&mut next.then);
        self.otherwise.append(&mut next.otherwise);
        None
    }
}
