//! Enums whose values users name: the kinds of model, and the values of options.

pub trait Named: Copy + 'static {
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    /// One line for help and menus.
    fn about(self) -> &'static str;

    /// The value with this name, in any letter case.
    fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| format!("invalid variant: {name}"))
    }
}

/// Declares a [`Named`] enum. Each variant has its name after `=`, and perhaps one line of documentation, which is
/// also what users read of it.
macro_rules! named_enum {
    (
        $(#[$attribute:meta])*
        pub enum $enum:ident {
            $($(#[doc = $about:literal] $(#[$marker:ident])?)? $variant:ident = $name:literal,)+
        }
    ) => {
        $(#[$attribute])*
        pub enum $enum {
            $($(#[doc = $about] $(#[$marker])?)? $variant,)+
        }

        impl $crate::named::Named for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            fn about(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($about)?).trim_start(),)+
                }
            }
        }
    };
}
pub(crate) use named_enum;
