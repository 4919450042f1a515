//! The runs of a matrix, with its `exclude` and `include`.

use std::collections::{BTreeMap, HashSet};

use super::value::Value;
use crate::facts::ci::matrix::combinations;
use crate::facts::reader::Reader;

type Run = Vec<(String, Value)>;

/// Each is the value of `matrix` in one run.
pub(super) fn runs(reader: &mut Reader, matrix: &Value) -> Vec<Value> {
    let items = |value: &Value| if let Value::List(items) = value { items.to_vec() } else { vec![value.clone()] };
    let is_axis = |(key, _): &&(String, Value)| key != "include" && key != "exclude";
    let axes: Vec<_> =
        matrix.entries().iter().filter(is_axis).map(|(key, values)| (key.as_str(), items(values))).collect();
    let (excluded, included) = (items(&matrix.get("exclude")), items(&matrix.get("include")));

    let exclusions = Exclusions::new(&excluded);
    let mut runs: Vec<Run> = Vec::new();
    for indexes in
        combinations(reader, axes.iter().map(|(_, values)| values.len()).collect()).filter(|_| !axes.is_empty())
    {
        let run: Run =
            axes.iter().zip(indexes).map(|((key, values), index)| ((*key).to_owned(), values[index].clone())).collect();
        if reader.spend(exclusions.0.len() * 10) && !exclusions.cover(&Value::map(run.clone())) {
            runs.push(run);
        }
    }

    // An entry joins each of those runs whose values it would not change, or else is a run of its own.
    let of_axes = runs.len();
    for entry in included.iter().map(Value::entries).filter(|entry| !entry.is_empty()) {
        let (fixed, added): (Vec<_>, Vec<_>) =
            entry.iter().partition(|(key, _)| axes.iter().any(|(axis, _)| axis == key));
        let fits = |run: &&mut Run| {
            fixed.iter().all(|(key, value)| {
                run.iter().any(|(other, old)| other == key && old.shown().to_string() == value.shown().to_string())
            })
        };
        let mut is_joined = false;
        for run in runs[..of_axes].iter_mut().take_while(|_| reader.spend(5 * entry.len())).filter(fits) {
            run.extend(added.iter().copied().cloned());
            is_joined = true;
        }
        runs.extend((!is_joined).then(|| entry.to_vec()));
    }

    // What is computed while CI runs may have any keys.
    let is_open = matches!(matrix, Value::Unknown) || included.iter().any(|entry| matches!(entry, Value::Unknown));
    let known = runs.into_iter().map(Value::map);
    known.chain(is_open.then_some(Value::Unknown)).collect()
}

/// For each set of keys that an exclusion names, the values that it rules out. A run is thus looked up, not compared.
struct Exclusions(BTreeMap<Vec<Vec<String>>, HashSet<Vec<String>>>);

impl Exclusions {
    fn new(entries: &[Value]) -> Self {
        let mut groups = BTreeMap::<_, HashSet<_>>::new();
        for entry in entries.iter().filter(|entry| !entry.entries().is_empty()) {
            let mut leaves = Vec::new();
            collect_leaves(entry, &mut Vec::new(), &mut leaves);
            leaves.sort();
            let (paths, texts): (Vec<_>, Vec<_>) = leaves.into_iter().unzip();
            groups.entry(paths).or_default().insert(texts);
        }
        Self(groups)
    }

    fn cover(&self, run: &Value) -> bool {
        let text = |path: &Vec<String>| path.iter().fold(run.clone(), |value, key| value.get(key)).shown().text();
        self.0.iter().any(|(paths, ruled_out)| {
            paths.iter().map(text).collect::<Option<Vec<_>>>().is_some_and(|texts| ruled_out.contains(&texts))
        })
    }
}

/// An exclusion need name only some keys of a value that is a mapping.
fn collect_leaves(value: &Value, path: &mut Vec<String>, leaves: &mut Vec<(Vec<String>, String)>) {
    if value.entries().is_empty() {
        leaves.push((path.clone(), value.shown().to_string()));
    }
    for (key, inner) in value.entries() {
        path.push(key.clone());
        collect_leaves(inner, path, leaves);
        path.pop();
    }
}
