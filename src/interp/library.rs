//! The part of the built-ins on codes that is written in skew. It is read when a code first needs it.

use super::machine::Machine;
use super::standard::{CODE_LIBRARY, standard_source};
use crate::value::Value;
use crate::value::compare::Judge;
use crate::value::index::attribute;
use engine::support::name::Name;
use engine::support::{Error, Result};
use std::cell::RefCell;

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

    /// `word in code`, if `code` is a record that stands for one.
    pub fn is_codeword(&mut self, word: &Value, code: &Value) -> Option<Result<bool>> {
        (matches!(code, Value::Record(_)) && !matches!(word, Value::Text(_)) && is_code(code))
            .then(|| self.call_library("_contains", vec![code.clone(), word.clone()])?.truth())
    }

    /// Lends a judge by which two codes are equal if they have the same words.
    pub fn with_judge<T>(&mut self, work: impl FnOnce(Judge) -> T) -> T {
        let machine = RefCell::new(self);
        work(&|left, right| {
            // Two records of the modules stay equal just when their parts are.
            let is_described = |code| has(code, &["family", "metric", "alphabet"]);
            if !(is_code(left) && is_code(right) && (is_described(left) || is_described(right))) {
                return None;
            }
            match machine.borrow_mut().call_library("_is_same_code", vec![right.clone(), left.clone()]) {
                Ok(Value::None) => None,
                answer => Some(answer.and_then(|answer| answer.truth())),
            }
        })
    }
}
