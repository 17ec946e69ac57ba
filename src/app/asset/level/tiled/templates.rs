//! Completes the objects that are made of Tiled's templates.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::document::{Object, Property};
use crate::app::{limits, text};
use crate::game::Entry;
use crate::media::InputFile;
use crate::media::os::folder_of;
use crate::support::name;

/// Templates are saved as XML or as JSON.
const EXTENSIONS: [&str; 2] = [".tx", ".tj"];

/// Why a template cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("lrx reads templates only beside a map that is in a folder")]
    MapNotOnDisk,
    #[error("its path must lead from the map to a .tx or .tj file")]
    WrongPath,
    #[error("there is no such file")]
    Missing,
    #[error("it is past {}, or the map's templates are past {}", limits::TEMPLATE_FILE, limits::TEMPLATES)]
    TooLarge,
    #[error("{0}")]
    Unreadable(String),
}

/// A template that cannot be used, by its path from the map.
#[derive(Debug, thiserror::Error)]
#[error("an object is made of the template {0}, which cannot be read: {1}")]
pub struct Error(String, Cause);

pub const HINT: &str = "in Tiled, select the object and choose Detach; then save the map again";

/// The objects, each with what it takes from its template.
pub fn resolve(objects: &[Object], map: &Entry) -> Result<Vec<Object>, Error> {
    let mut templates: BTreeMap<&str, Object> = BTreeMap::new();
    let mut room = limits::MAP_FILE.max;
    let mut resolved = Vec::new();
    for object in objects {
        let Some(path) = object.template.as_deref() else {
            resolved.push(object.clone());
            continue;
        };
        let error = |cause: Cause| Error(path.to_owned(), cause);
        if !templates.contains_key(path) {
            let template = if templates.len() < limits::TEMPLATES.max { read(path, map) } else { Err(Cause::TooLarge) };
            templates.insert(path, template.map_err(error)?);
        }
        // Each object gets its own copy of the template's properties.
        room = room.checked_sub(size_of_properties(&templates[path])).ok_or_else(|| error(Cause::TooLarge))?;
        resolved.push(completed(object.clone(), templates[path].clone()));
    }
    Ok(resolved)
}

fn size_of_properties(object: &Object) -> usize {
    let size = |property: &Property| size_of::<Property>() + property.name.len() + property.value.to_string().len();
    object.name().len() + object.class().map_or(0, str::len) + object.properties.iter().map(size).sum::<usize>()
}

fn completed(mut own: Object, mut template: Object) -> Object {
    template.properties.retain(|property| own.properties.iter().all(|other| other.name != property.name));
    own.properties.append(&mut template.properties);
    Object {
        r#type: own.class().or(template.class()).map(String::from),
        name: own.name.or(template.name),
        width: own.width.or(template.width),
        height: own.height.or(template.height),
        rotation: own.rotation.or(template.rotation),
        gid: own.gid.or(template.gid),
        ..own
    }
}

fn read(path: &str, map: &Entry) -> Result<Object, Cause> {
    let map_path = map.path().ok_or(Cause::MapNotOnDisk)?;
    // Any other path could name a share on the network.
    let is_relative = !path.starts_with(['/', '\\']) && !path.contains(':');
    if !is_relative || !EXTENSIONS.iter().any(|extension| name::has_suffix(path, extension)) {
        return Err(Cause::WrongPath);
    }
    let file = Entry::of_file(InputFile::at(&folder_of(map_path).join(Path::new(path))).ok_or(Cause::Missing)?);
    if limits::TEMPLATE_FILE.is_exceeded_by(file.stored_size()) {
        return Err(Cause::TooLarge);
    }
    let bytes = file.read_stored().map_err(|problem| Cause::Unreadable(problem.cause().to_string()))?;
    parse(&text::decode_leniently(&bytes))
}

pub fn parse(text: &str) -> Result<Object, Cause> {
    #[derive(Deserialize)]
    struct Template {
        object: Object,
    }

    if text.trim_start().starts_with('<') {
        return parse_xml(text.trim_start());
    }
    let template: Template = serde_json::from_str(text).map_err(|error| Cause::Unreadable(error.to_string()))?;
    Ok(template.object)
}

fn parse_xml(text: &str) -> Result<Object, Cause> {
    /// The parser goes one call deeper for each element in another. A template has about twenty.
    const MAX_TAGS: usize = 200;
    if text.matches('<').count() > MAX_TAGS {
        return Err(Cause::Unreadable(format!("it has over {MAX_TAGS} tags")));
    }
    let document = roxmltree::Document::parse(text).map_err(|error| Cause::Unreadable(error.to_string()))?;
    let object = document.descendants().find(|node| node.has_tag_name("object"));
    let object = object.ok_or_else(|| Cause::Unreadable("it has no object".into()))?;
    let number = |key: &str| object.attribute(key)?.parse::<f64>().ok();
    let property = |node: roxmltree::Node<'_, '_>| {
        let text = node.attribute("value").or(node.text()).unwrap_or_default();
        let is_text = node.attribute("type").is_none_or(|kind| kind == "string");
        let typed = text.parse::<bool>().map(Value::from).ok().or(text.parse().ok().map(Value::Number));
        let value = typed.filter(|_| !is_text).unwrap_or_else(|| Value::from(text));
        Some(Property { name: node.attribute("name")?.into(), value })
    };
    Ok(Object {
        name: object.attribute("name").map(String::from),
        r#type: object.attribute("type").or(object.attribute("class")).map(String::from),
        width: number("width"),
        height: number("height"),
        rotation: number("rotation"),
        gid: object.attribute("gid").and_then(|gid| gid.parse().ok()),
        properties: object.descendants().filter(|node| node.has_tag_name("property")).filter_map(property).collect(),
        ..Object::default()
    })
}
