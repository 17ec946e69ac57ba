//! JSON files that people can read: keys stay in their order, the outer levels have a line for each item, and numbers
//! that are not finite become strings.

use std::io::Write;

use serde_json::Value;

use crate::format::Flag;

/// A JSON value.
pub enum Json {
    Scalar(Value),
    /// A list of plain numbers on one line. A level has 24,576 cells, each too small for a value of its own.
    Numbers(Vec<u32>),
    List(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
}

/// A value with a form in the exported JSON. Scripts rely on that form.
pub trait ToJson {
    fn to_json(&self) -> Json;
}

/// An object of these fields of a struct.
macro_rules! object {
    ($value:expr; $($field:ident),*) => {
        Json::object()$(.with(stringify!($field).trim_start_matches("r#"), &$value.$field))*
    };
}

/// Gives each struct the form of an object. It starts with the fields of the member in brackets, if there is one.
macro_rules! json_objects {
    ($($type:ident $(($inner:ident))? { $($field:ident),* })*) => {$(
        impl ToJson for $type {
            fn to_json(&self) -> Json {
                Json::object()$(.joined(self.$inner.to_json()))?.joined(object!(self; $($field),*))
            }
        }
    )*};
}

pub(crate) use {json_objects, object};

impl Json {
    pub fn object() -> Self {
        Self::Object(Vec::new())
    }

    /// This object with one more field.
    pub fn with(self, key: &'static str, value: &(impl ToJson + ?Sized)) -> Self {
        self.joined(Self::Object(vec![(key, value.to_json())]))
    }

    /// This object with the fields of another.
    pub fn joined(mut self, other: Self) -> Self {
        if let (Self::Object(fields), Self::Object(more)) = (&mut self, other) {
            fields.extend(more);
        }
        self
    }

    /// The text of a file. Items down to this depth get lines of their own.
    pub fn document(&self, outlined_depth: usize) -> Vec<u8> {
        let mut out = Vec::new();
        self.write(&mut out, 0, outlined_depth);
        out.push(b'\n');
        out
    }

    fn write(&self, out: &mut Vec<u8>, depth: usize, outlined_depth: usize) {
        let (brackets, items): (&[u8; 2], Vec<(Option<&str>, &Self)>) = match self {
            Self::Scalar(value) => return serde_json::to_writer(out, value).expect("memory takes all that is written"),
            Self::Numbers(numbers) => {
                return serde_json::to_writer(out, numbers).expect("memory takes all that is written");
            }
            Self::List(items) => (b"[]", items.iter().map(|item| (None, item)).collect()),
            Self::Object(fields) => (b"{}", fields.iter().map(|(key, item)| (Some(*key), item)).collect()),
        };
        let is_outlined = depth < outlined_depth && !items.is_empty();
        out.push(brackets[0]);
        for (index, (key, item)) in items.into_iter().enumerate() {
            if index > 0 {
                out.push(b',');
            }
            if is_outlined {
                start_line(out, depth + 1);
            }
            if let Some(key) = key {
                let _ = write!(out, "\"{key}\": ");
            }
            item.write(out, depth + 1, outlined_depth);
        }
        if is_outlined {
            start_line(out, depth);
        }
        out.push(brackets[1]);
    }
}

fn start_line(out: &mut Vec<u8>, depth: usize) {
    out.push(b'\n');
    out.resize(out.len() + 2 * depth, b' ');
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl ToJson for $type {
            fn to_json(&self) -> Json {
                Json::Scalar(self.to_owned().into())
            }
        }
    )*};
}

scalars!(u16, i16, u32, i32, i64, usize, str, String);

impl ToJson for f64 {
    fn to_json(&self) -> Json {
        Json::Scalar(match *self {
            f64::INFINITY => "Infinity".into(),
            f64::NEG_INFINITY => "-Infinity".into(),
            value if value.is_nan() => "NaN".into(),
            value => value.into(),
        })
    }
}

impl ToJson for Flag {
    fn to_json(&self) -> Json {
        Json::Scalar(self.is_set().into())
    }
}

impl<T: ToJson> ToJson for Option<T> {
    fn to_json(&self) -> Json {
        self.as_ref().map_or(Json::Scalar(Value::Null), T::to_json)
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn to_json(&self) -> Json {
        Json::List(self.iter().map(T::to_json).collect())
    }
}

impl<T: ToJson, const N: usize> ToJson for [T; N] {
    fn to_json(&self) -> Json {
        Json::List(self.iter().map(T::to_json).collect())
    }
}
