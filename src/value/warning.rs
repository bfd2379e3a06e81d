//! Warnings that arise in an operation, which knows no place. The interpreter picks them up, and gives them one.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use engine::domains::Field;
use engine::support::Error;
use std::cell::Cell;

thread_local! {
    static IS_PENDING: Cell<bool> = const { Cell::new(false) };
    static PENDING: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Only the first warning of an operation is kept.
pub fn raise(warning: impl FnOnce() -> Error) {
    if !IS_PENDING.replace(true) {
        PENDING.set(Some(warning()));
    }
}

#[inline]
pub fn is_pending() -> bool {
    IS_PENDING.get()
}

pub fn take() -> Option<Error> {
    IS_PENDING.set(false);
    PENDING.take()
}

/// For an integer in a word. In an extension, 0x53 is more likely the number of an element than a residue.
pub fn check_integer_entry(field: &Field, n: &IBig) {
    let p = &field.shape().characteristic;
    if field.is_finite() && field.shape().dimension > 1 && !field.is_product() && n.unsigned_abs() > *p {
        raise(|| {
            Error::new(format!("the integers in this word are taken modulo {p}")).with_hint(
                "from_integer(L, v) reads each as the number of an element; map(L, v) \
                    takes residues without this warning",
            )
        });
    }
}
