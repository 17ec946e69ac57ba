//! Macros that give a record's type, its reader and its writer from one declaration.

/// Declares structs whose fields are stored in the order in which they are written here.
///
/// After a field's type may come, in this order:
/// - `as "name"`: what an error calls the field, or an item of it if it is a list;
/// - `, if (condition)`: the field is an `Option`, and is stored only if the condition on earlier fields holds;
/// - `= value`: what `Default` gives it, if that is not zero or empty;
/// - `=> Wrapper`: `Debug` prints it in this wrapper.
macro_rules! records {
    ($(
        $(#[$doc:meta])*
        pub struct $record:ident {$(
            $(#[$field_doc:meta])*
            $visibility:vis $field:ident: $type:ty $(as $label:literal)? $(, if ($is_present:expr))? $(= $default:expr)? $(=> $wrapper:ident)?;
        )*}
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, PartialEq)]
        #[non_exhaustive]
        pub struct $record {$(
            $(#[$field_doc])*
            $visibility $field: $type,
        )*}

        impl std::fmt::Debug for $record {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($record))
                    $(.field(stringify!($field).trim_start_matches("r#"), &$($wrapper)?(&self.$field)))*
                    .finish()
            }
        }

        impl Default for $record {
            fn default() -> Self {
                Self { $($field: records!(@default [$($is_present)?] [$($default)?])),* }
            }
        }

        impl $crate::format::field::Field for $record {
            fn read(input: &mut $crate::format::field::FieldReader<'_>) -> $crate::format::Result<Self> {
                $(let $field: $type = records!(@read input $($is_present)?) $(.map_err(|error| error.within($label)))? ?;)*
                Ok(Self { $($field),* })
            }

            fn write(&self, out: &mut $crate::format::field::FieldWriter) -> $crate::format::Result<()> {
                $(let $field = &self.$field;)*
                $(records!(@write out $field $($is_present)?) $(.map_err(|error| error.within($label)))? ?;)*
                Ok(())
            }

            fn blank() -> Self {
                Self::default()
            }
        }
    )*};
    (@read $input:ident) => { $crate::format::field::Field::read($input) };
    (@read $input:ident $is_present:expr) => { $crate::format::field::read_if($is_present, $input) };
    (@write $out:ident $field:ident) => { $crate::format::field::Field::write($field, $out) };
    (@write $out:ident $field:ident $is_present:expr) => { $crate::format::field::write_if($is_present, $field, $out) };
    (@default [] []) => { $crate::format::field::Field::blank() };
    (@default [$is_present:expr] []) => { None };
    (@default [$($is_present:expr)?] [$default:expr]) => { $default };
}

/// Declares an enum that is stored as a tag, and then the record that the tag selects.
macro_rules! tagged {
    (
        $(#[$doc:meta])*
        pub enum $choice:ident: $tag_type:ty {$(
            $(#[$variant_doc:meta])*
            $tag:literal => $variant:ident($type:ty),
        )*}
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $choice {$(
            $(#[$variant_doc])*
            $variant($type),
        )*}

        impl $choice {
            /// What the file stores to say which of these it is.
            pub fn kind(&self) -> $tag_type {
                match self {
                    $(Self::$variant(_) => $tag.to_owned(),)*
                }
            }
        }

        impl $crate::format::field::Field for $choice {
            fn read(input: &mut $crate::format::field::FieldReader<'_>) -> $crate::format::Result<Self> {
                let offset = input.offset;
                let tag = <$tag_type>::read(input)?;
                $(if tag == $tag {
                    return <$type>::read(input).map(Self::$variant);
                })*
                let known = [$(stringify!($tag)),*].join(", ");
                let cause = format!("the kind is not one of {known}");
                Err($crate::format::Error::new($crate::format::ErrorKind::Invalid, offset, cause))
            }

            fn write(&self, out: &mut $crate::format::field::FieldWriter) -> $crate::format::Result<()> {
                self.kind().write(out)?;
                match self {
                    $(Self::$variant(record) => record.write(out),)*
                }
            }

            fn blank() -> Self {
                tagged!(@first $($variant)*)
            }
        }
    };
    (@first $first:ident $($other:ident)*) => { Self::$first($crate::format::field::Field::blank()) };
}

pub(crate) use {records, tagged};
