//! Names one entity of a level, whatever its kind.

use std::fmt;

use super::{Entities, Entity, Placed, cell};

/// Declares the kinds from one table. Each has its name and its list, whether it can move, and the bits
/// that mark its cells. From an item of the list it has the way to its [`Entity`], and to the area that it takes in a map.
macro_rules! entity_kinds {
    ($($kind:ident, $name:literal, $list:ident, moves: $moves:literal, cells: $cells:expr, |$item:ident| $entity:expr, $area:expr;)*) => {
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

            /// Whether its entities can be [moved](super::Edit::Move) and [duplicated](super::Edit::Duplicate). Too little
            /// is known of pools, of props, and of the kinds that the retail game lacks.
            pub fn can_move(self) -> bool {
                match self {
                    $(Self::$kind => $moves,)*
                }
            }

            /// The bits that mark the cells which its entities may own. It is 0 if they own none.
            pub(crate) fn cell_bits(self) -> u32 {
                match self {
                    $(Self::$kind => $cells,)*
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

            /// Its left, bottom, right and top in cells, if the level has it and the retail game has its kind.
            #[cfg(feature = "cli")]
            #[allow(unused_variables, reason = "a kind without an area does not look at its item")]
            pub(crate) fn area(&self, entity: EntityRef) -> Option<[f64; 4]> {
                match entity {
                    $(EntityRef::$kind(index) => self.$list.get(index).and_then(|$item| $area),)*
                }
            }

            /// How many entities of this kind the level has.
            pub fn count(&self, kind: EntityKind) -> usize {
                match kind {
                    $(EntityKind::$kind => self.$list.len(),)*
                }
            }

            /// Puts an exact copy, id and all, at the end of its list. The level must have the entity.
            pub(super) fn push_copy(&mut self, entity: EntityRef) -> EntityRef {
                match entity {
                    $(EntityRef::$kind(index) => self.$list.push(self.$list[index].clone()),)*
                }
                entity.kind().at(self.count(entity.kind()) - 1)
            }

            /// Takes it out of its list, and does nothing else. The level must have the entity.
            pub(super) fn remove(&mut self, entity: EntityRef) {
                match entity {
                    $(EntityRef::$kind(index) => drop(self.$list.remove(index)),)*
                }
            }
        }
    };
}

entity_kinds! {
    Entrance, "entrance", entrances, moves: true, cells: cell::NO_LANDING, |entrance| &entrance.placed.visual.entity, Some(entrance.placed.area());
    Exit, "exit", exits, moves: true, cells: 0, |exit| &exit.placed.visual.entity, Some(exit.area());
    Door, "door", doors, moves: true, cells: cell::DOOR, |door| &door.entity, Some([door.left, door.bottom, door.right, door.top].map(f64::from));
    Fluid, "fluid", fluids, moves: false, cells: cell::FLUIDS, |fluid| &fluid.placed.visual.entity, Some(fluid.placed.area());
    Teleporter, "teleporter", teleporters, moves: true, cells: 0, |teleporter| &teleporter.placed.visual.entity, Some(teleporter.placed.area());
    Trigger, "trigger", triggers, moves: true, cells: cell::GRAVITY_PAD, |trigger| &trigger.base().placed.visual.entity, Some(trigger.base().placed.area());
    Trap, "trap", traps, moves: true, cells: 0, |trap| &trap.base().placed.visual.entity, Some(trap.base().placed.area());
    Lemming, "lemming", lemmings, moves: true, cells: 0, |lemming| &lemming.entity, None;
    Rat, "rat", rats, moves: true, cells: 0, |rat| &rat.lemming.entity, Some(rat.lemming.area());
    Prop, "prop", props, moves: false, cells: 0, |prop| &prop.entity, Some(prop.area());
    Lamp, "lamp", lamps, moves: true, cells: 0, |lamp| &lamp.entity, Some(lamp.area());
    Flyer, "flyer", flyers, moves: false, cells: 0, |flyer| &flyer.visual.entity, None;
    PlacedA, "placed_a", placed_a, moves: false, cells: 0, |placed| &placed.visual.entity, None;
    PlacedB, "placed_b", placed_b, moves: false, cells: 0, |placed| &placed.visual.entity, None;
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

    /// For the kinds that can move.
    pub(super) fn placed_mut(&mut self, entity: EntityRef) -> Option<&mut Placed> {
        Some(match entity {
            EntityRef::Entrance(index) => &mut self.entrances.get_mut(index)?.placed,
            EntityRef::Exit(index) => &mut self.exits.get_mut(index)?.placed,
            EntityRef::Teleporter(index) => &mut self.teleporters.get_mut(index)?.placed,
            EntityRef::Trigger(index) => &mut self.triggers.get_mut(index)?.base_mut().placed,
            EntityRef::Trap(index) => &mut self.traps.get_mut(index)?.base_mut().placed,
            _ => return None,
        })
    }

    /// For the kinds that can move.
    pub(super) fn get_mut(&mut self, entity: EntityRef) -> Option<&mut Entity> {
        Some(match entity {
            EntityRef::Door(index) => &mut self.doors.get_mut(index)?.entity,
            EntityRef::Lemming(index) => &mut self.lemmings.get_mut(index)?.entity,
            EntityRef::Rat(index) => &mut self.rats.get_mut(index)?.lemming.entity,
            EntityRef::Lamp(index) => &mut self.lamps.get_mut(index)?.entity,
            _ => &mut self.placed_mut(entity)?.visual.entity,
        })
    }

    /// The entity that commands and teleporters know by this id.
    pub fn with_id(&self, id: i64) -> Option<EntityRef> {
        self.iter().find(|(_, entity)| i64::from(entity.id) == id).map(|(found, _)| found)
    }
}

impl fmt::Display for EntityRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind().name(), self.index())
    }
}
