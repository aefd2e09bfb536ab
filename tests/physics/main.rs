//! The physics, against the standard, closed forms and a literal evaluation of the formulas.

mod literal;
mod support;

mod cascade;
