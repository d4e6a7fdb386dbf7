//! Interned names, and the supply of fresh ones.

use std::{cell::RefCell, convert::Infallible, fmt, marker::PhantomData, str::FromStr};

use string_interner::{DefaultStringInterner, DefaultSymbol};

use crate::{Map, arena::dump_as_string};

thread_local! {
    static INTERNER: RefCell<DefaultStringInterner> = RefCell::default();
}

/// Does `work` with an empty interner, and frees that afterwards, so that a thread can compile any
/// number of programs without growing.
///
/// No name can come out, since it is not `Send`. One from outside means nothing inside.
pub fn with_own_names<T: Send>(work: impl FnOnce() -> T) -> T {
    /// Puts the interner back, even after a panic.
    struct Outer(DefaultStringInterner);
    impl Drop for Outer {
        fn drop(&mut self) {
            INTERNER.set(std::mem::take(&mut self.0));
        }
    }
    let _outer = Outer(INTERNER.take());
    work()
}

/// A name such as `x`, or `x#2` for the second binder that is spelt `x`.
///
/// It has no order, because symbols are numbered as they are first seen. It cannot leave its
/// thread, because the interner cannot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    stem: DefaultSymbol,
    number: u32,
    stays_on_its_thread: PhantomData<*const ()>,
}

impl Name {
    /// The name that prints as `text`.
    pub fn new(text: &str) -> Self {
        let numbered = text.rsplit_once('#').and_then(|(stem, digits)| {
            let number: u32 = digits.parse().ok()?;
            let plain = (2..1 << 30).contains(&number) && number.to_string() == digits;
            plain.then_some((stem, number))
        });
        let (stem, number) = numbered.unwrap_or((text, 1));
        let stem = INTERNER.with_borrow_mut(|interner| interner.get_or_intern(stem));
        Name { stem, number, stays_on_its_thread: PhantomData }
    }

    /// The name as the user spelt it: `x` for `x#2`.
    pub fn stem(self) -> Name {
        Name { number: 1, ..self }
    }

    /// Looks at the stem's text without copying it. `read` may not make a name.
    pub(crate) fn read_stem<T>(self, read: impl FnOnce(&str) -> T) -> T {
        INTERNER.with_borrow(|all| read(all.resolve(self.stem).expect("interned on this thread")))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.read_stem(|stem| f.write_str(stem))?;
        if self.number > 1 { write!(f, "#{}", self.number) } else { Ok(()) }
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl FromStr for Name {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Name::new(text))
    }
}

dump_as_string!(Name);

/// Makes names that differ from each other and from all that it was told to avoid.
#[derive(Clone, Default)]
pub struct NameSupply {
    highest: Map<DefaultSymbol, u32>,
}

impl NameSupply {
    /// Notes that `name` is taken.
    pub fn avoid(&mut self, name: Name) {
        let highest = self.highest.entry(name.stem).or_default();
        *highest = name.number.max(*highest);
    }

    /// A new name with the stem of `like`: first `x`, then `x#2`, and so on.
    pub fn fresh(&mut self, like: Name) -> Name {
        let highest = self.highest.entry(like.stem).or_default();
        *highest += 1;
        Name { number: *highest, ..like }
    }

    /// A new name with the given stem.
    pub fn named(&mut self, stem: &str) -> Name {
        self.fresh(Name::new(stem))
    }
}
