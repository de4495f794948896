//! The one evaluator. It serves the filter, the totals of `running` and the rules on changes.

mod compile;
mod formula;
mod scalar;

pub use self::{
    compile::{Compiler, Typed, column_input, column_type},
    formula::{Formula, Operand},
    scalar::{Type, Value},
};
