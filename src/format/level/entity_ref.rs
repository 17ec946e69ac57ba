//! Names one entity of a level, whatever its kind.

use std::fmt;

use super::{Entities, Entity, Placed};

/// Declares the kinds from one table. Each has its name and its list. From an item of the list it has the way to its
/// [`Entity`], to the area that it takes in play, and to its position if it can move.
macro_rules! entity_kinds {
    ($($kind:ident, $name:literal, $list:ident, |$item:ident| $entity:expr, $area:expr $(, $position:expr)?;)*) => {
        /// One of the lists of [`Entities`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum EntityKind {$(
            #[doc = concat!("[`Entities::", stringify!($list), "`].")]
            $kind,
        )*}

        /// One entity: its list, and its index there. That is not its [id](Entity::id). It prints as `entrance 0`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum EntityRef {$(
            #[doc = concat!("An index into [`Entities::", stringify!($list), "`].")]
            $kind(usize),
        )*}

        impl EntityKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// Such as `entrance`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            #[cfg(feature = "cli")]
            pub(crate) fn can_move(self) -> bool {
                match self {
                    $(Self::$kind => !stringify!($($position)?).is_empty(),)*
                }
            }

            /// The entity of this kind at `index`.
            pub fn at(self, index: usize) -> EntityRef {
                match self {
                    $(Self::$kind => EntityRef::$kind(index),)*
                }
            }
        }

        impl EntityRef {
            /// Its list.
            pub fn kind(self) -> EntityKind {
                match self {
                    $(Self::$kind(_) => EntityKind::$kind,)*
                }
            }

            /// Its place in that list.
            pub fn index(self) -> usize {
                let ($(Self::$kind(index))|*) = self;
                index
            }
        }

        impl Entities {
            /// The position and the id of an entity, if the level has it.
            pub fn get(&self, entity: EntityRef) -> Option<&Entity> {
                match entity {
                    $(EntityRef::$kind(index) => self.$list.get(index).map(|$item| $entity),)*
                }
            }

            /// Its left, bottom, right and top in cells, if the level has it and it matters in play.
            #[cfg(feature = "cli")]
            #[allow(unused_variables, reason = "a kind without an area does not look at its item")]
            pub(crate) fn area(&self, entity: EntityRef) -> Option<[f64; 4]> {
                match entity {
                    $(EntityRef::$kind(index) => self.$list.get(index).and_then(|$item| $area),)*
                }
            }

            /// The cell that stands for its place, if the level has it and it can move.
            #[cfg(feature = "cli")]
            pub(crate) fn position(&self, entity: EntityRef) -> Option<super::positions::PictureCell> {
                match entity {
                    $($(EntityRef::$kind(index) => self.$list.get(index).map(|$item| $position),)?)*
                    _ => None,
                }
            }
        }
    };
}

entity_kinds! {
    Entrance, "entrance", entrances, |entrance| &entrance.placed.visual.entity, Some(entrance.placed.area()), entrance.picture_cell();
    Exit, "exit", exits, |exit| &exit.placed.visual.entity, Some(exit.area()), exit.picture_cell();
    Door, "door", doors, |door| &door.entity, Some([door.left, door.bottom, door.right, door.top].map(f64::from));
    Fluid, "fluid", fluids, |fluid| &fluid.placed.visual.entity, Some(fluid.placed.area());
    Teleporter, "teleporter", teleporters, |teleporter| &teleporter.placed.visual.entity, Some(teleporter.placed.area());
    Trigger, "trigger", triggers, |trigger| &trigger.base().placed.visual.entity, Some(trigger.base().placed.area());
    Trap, "trap", traps, |trap| &trap.base().placed.visual.entity, Some(trap.base().placed.area());
    Lemming, "lemming", lemmings, |lemming| &lemming.entity, None;
    Rat, "rat", rats, |rat| &rat.lemming.entity, Some(rat.lemming.area());
    Prop, "prop", props, |prop| &prop.entity, None;
    Lamp, "lamp", lamps, |lamp| &lamp.entity, None;
    Flyer, "flyer", flyers, |flyer| &flyer.visual.entity, None;
    PlacedA, "placed_a", placed_a, |placed| &placed.visual.entity, None;
    PlacedB, "placed_b", placed_b, |placed| &placed.visual.entity, None;
}

impl Entities {
    /// Every entity, kind by kind.
    pub fn iter(&self) -> impl Iterator<Item = (EntityRef, &Entity)> {
        let of_kind =
            move |&kind: &EntityKind| (0..).map_while(move |index| Some((kind.at(index), self.get(kind.at(index))?)));
        EntityKind::ALL.iter().flat_map(of_kind)
    }

    /// The box of an entity, if the level has it and it has one.
    pub fn placed(&self, entity: EntityRef) -> Option<&Placed> {
        Some(match entity {
            EntityRef::Entrance(index) => &self.entrances.get(index)?.placed,
            EntityRef::Exit(index) => &self.exits.get(index)?.placed,
            EntityRef::Fluid(index) => &self.fluids.get(index)?.placed,
            EntityRef::Teleporter(index) => &self.teleporters.get(index)?.placed,
            EntityRef::Trigger(index) => &self.triggers.get(index)?.base().placed,
            EntityRef::Trap(index) => &self.traps.get(index)?.base().placed,
            EntityRef::PlacedA(index) => self.placed_a.get(index)?,
            EntityRef::PlacedB(index) => self.placed_b.get(index)?,
            _ => return None,
        })
    }
}

impl fmt::Display for EntityRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind().name(), self.index())
    }
}
