//! The part of the built-ins on codes that is written in skew. It is read when a code first needs it.

use super::machine::Machine;
use super::standard::{CODE_LIBRARY, standard_source};
use crate::syntax::ast::Comparison;
use crate::value::index::attribute;
use crate::value::{List, Value};
use engine::support::name::Name;
use engine::support::{Error, Result};

/// Every comparison of records asks this, so a record is spared the error that lists its parts.
fn has_part(value: &Value, name: &Name) -> bool {
    if let Value::Record(record) = value { record.get(name).is_some() } else { attribute(value, name).is_ok() }
}

fn has(value: &Value, parts: &[&str]) -> bool {
    parts.iter().all(|part| has_part(value, &Name::new(part)))
}

fn is_code(value: &Value) -> bool {
    has(value, &["n", "k"])
}

#[inline]
pub fn starts_with_code(list: &List) -> bool {
    let List::Values(items) = list else { return false };
    match items.0.first() {
        Some(record @ Value::Record(_)) => has(record, &["family", "metric"]),
        first => matches!(first, Some(Value::Code(_))),
    }
}

impl Machine<'_> {
    pub fn call_library(&mut self, function: &str, arguments: Vec<Value>) -> Result<Value> {
        let name = Name::new(function);
        let find = |machine: &Self| machine.state.namespace.get(machine.state.namespace.library?, &name);
        // It is gone again if the run that read it was undone.
        if find(self).is_none() {
            let (scope, outer) = (self.state.namespace.new_scope(), self.scope);
            let mut sources = CODE_LIBRARY.iter().map(|text| standard_source("codes", text));
            sources
                .try_for_each(|source| self.run(&source, scope, false).map(drop))
                .inspect_err(|_| self.scope = outer)?;
            self.state.namespace.library = Some(scope);
        }
        let function = find(self).ok_or_else(|| Error::new(format!("the library has no function {name}")))?;
        self.call_value(&function, arguments, Vec::new())
    }

    /// `word in code` and `code == other`, where a code is a record. `None` for any other comparison.
    #[cold]
    pub fn compare_with_code(&mut self, comparison: Comparison, left: &Value, right: &Value) -> Option<Result<bool>> {
        let function = match comparison {
            Comparison::In | Comparison::NotIn if !matches!(left, Value::Text(_)) && is_code(right) => "_contains",
            // Two records of the modules stay equal just when their parts are.
            Comparison::Equal | Comparison::Unequal
                if is_code(left)
                    && is_code(right)
                    && [left, right].iter().any(|code| has(code, &["family", "metric"])) =>
            {
                "_is_same_code"
            }
            _ => return None,
        };
        let answer = self.call_library(function, vec![right.clone(), left.clone()]).and_then(|answer| answer.truth());
        Some(answer.map(|holds| holds == matches!(comparison, Comparison::In | Comparison::Equal)))
    }
}
