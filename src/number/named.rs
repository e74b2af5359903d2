//! Enums whose variants have names on the command line and in files.

/// Declares such an enum, with `ALL`, `name`, `from_name` and `Display`. Variants after `besides`
/// serve only some settings, and are kept out of `ALL` so that a loop over it works with any.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)+ }
        $(besides { $($(#[$other_meta:meta])* $other:ident = $other_text:literal,)+ })?
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $(#[$meta])*
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
            $($($(#[$other_meta])* $other,)+)?
        }

        impl $name {
            /// Every variant.
            $($(#[doc = concat!("[`Self::", stringify!($other), "`] is left out, since it serves only some settings.")])+)?
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name used on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                    $($(Self::$other => $other_text,)+)?
                }
            }

            /// The variant with this name.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($text => Some(Self::$variant),)+
                    $($($other_text => Some(Self::$other),)+)?
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

pub(crate) use named_enum;
