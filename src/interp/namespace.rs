//! Global variables. Each module has its own, and a new one starts as the built-in of that name, if there is one:
//! so a user's name hides a built-in only from the user.

use crate::builtins;
use crate::syntax::Globals;
use crate::value::{Native, Value, for_each_function};
use engine::domains::Field;
use engine::support::name::Name;
use engine::support::{Result, ensure};
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A module's set of global variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope(usize);

#[derive(Clone)]
pub struct Global {
    pub value: Option<Value>,
    /// Whether the module gave it its value, rather than the prelude.
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Inherited,
    Imported,
    Assigned,
}

#[derive(Clone)]
pub struct Namespace {
    pub globals: Vec<Global>,
    /// Where stdlib/codes has been read.
    pub library: Option<Scope>,
    identity: u64,
    owners: Vec<(Scope, Name)>,
    slots: Vec<HashMap<Arc<str>, u32>>,
}

impl Scope {
    pub const PRELUDE: Scope = Scope(0);
    pub const MAIN: Scope = Scope(1);
}

impl Namespace {
    pub fn new() -> Namespace {
        static MADE: AtomicU64 = AtomicU64::new(1);
        let identity = MADE.fetch_add(1, Relaxed);
        Namespace { globals: Vec::new(), library: None, identity, owners: Vec::new(), slots: vec![HashMap::new(); 2] }
    }

    pub fn new_scope(&mut self) -> Scope {
        self.slots.push(HashMap::new());
        Scope(self.slots.len() - 1)
    }

    pub fn scope_of(&self, slot: u32) -> Scope {
        self.owners[slot as usize].0
    }

    /// What a name means where nothing hides it.
    pub fn inherited(&self, name: &str) -> Option<Value> {
        let from_prelude =
            self.slots[Scope::PRELUDE.0].get(name).and_then(|&slot| self.globals[slot as usize].value.clone());
        from_prelude
            .or_else(|| builtins::lookup(name))
            .or_else(|| (name == "QQ").then(|| Value::Field(Field::rationals())))
    }

    pub fn get(&self, scope: Scope, name: &Name) -> Option<Value> {
        self.slots[scope.0]
            .get(&name.key)
            .map_or_else(|| self.inherited(&name.key), |&slot| self.globals[slot as usize].value.clone())
    }

    pub fn slot(&mut self, scope: Scope, name: &Name) -> u32 {
        if let Some(&slot) = self.slots[scope.0].get(&name.key) {
            return slot;
        }
        let slot = self.globals.len() as u32;
        self.globals.push(Global { value: self.inherited(&name.key), origin: Origin::Inherited });
        self.owners.push((scope, name.clone()));
        self.slots[scope.0].insert(name.key.clone(), slot);
        slot
    }

    pub fn define(&mut self, scope: Scope, name: &Name, value: Value, origin: Origin) {
        let slot = self.slot(scope, name);
        self.globals[slot as usize] = Global { value: Some(value), origin };
    }

    /// The variables of this origin, in the order they were first mentioned.
    pub fn variables(&self, scope: Scope, origin: Origin) -> impl Iterator<Item = (&Name, &Value)> {
        let own = self
            .owners
            .iter()
            .zip(&self.globals)
            .filter(move |((owner, _), global)| *owner == scope && global.origin == origin);
        own.filter_map(|((_, name), global)| Some((name, global.value.as_ref()?)))
    }

    /// Every name that has a value here.
    pub fn visible_names(&self, scope: Scope) -> impl Iterator<Item = &str> {
        let defined = [(scope, Origin::Assigned), (scope, Origin::Imported), (Scope::PRELUDE, Origin::Assigned)];
        let names =
            defined.into_iter().flat_map(|(scope, origin)| self.variables(scope, origin)).map(|(name, _)| &*name.shown);
        names.filter(|name| !name.starts_with('_')).chain(builtins::names().map(|name| -> &str { name })).chain(["QQ"])
    }

    /// For another thread. Each call counts a reference to its built-in, and a count that two threads share is slow.
    pub fn unshare_builtins(&mut self) {
        for global in &mut self.globals {
            if let Some(Value::Native(native)) = &mut global.value {
                *native = Arc::new(Native { ..**native });
            }
        }
    }

    /// Refuses values that hold a function of another session, which would read our slots as its own.
    pub fn admit<'a>(&self, values: impl IntoIterator<Item = &'a Value>) -> Result<()> {
        for_each_function(values, |function| {
            ensure!(!matches!(function, Value::Function(closure) if closure.function.globals != self.identity),
                "a function cannot leave the session that defined it"; "run its definition in this session too");
            Ok(())
        })
    }

    /// Goes back to an earlier copy of `globals`. Slots made since then lose their values.
    pub fn restore(&mut self, mut earlier: Vec<Global>) {
        let fresh = self.owners[earlier.len()..]
            .iter()
            .map(|(_, name)| Global { value: self.inherited(&name.key), origin: Origin::Inherited });
        earlier.extend(fresh);
        self.globals = earlier;
    }
}

impl Globals for (&mut Namespace, Scope) {
    fn slot(&mut self, name: &Name) -> u32 {
        self.0.slot(self.1, name)
    }

    fn identity(&self) -> u64 {
        self.0.identity
    }
}
