//! The form that a level's entities have in its exported JSON: each field whose meaning is known, but no models.

use crate::app::asset::export::json::{Json, ToJson, json_objects, object};
use crate::format::level::*;

json_objects! {
    Entities {
        paths, name_pairs, lemmings, rats, props, flyers, entrances, exits, placed_a, doors, fluids, teleporters, lamps,
        placed_b, triggers, traps
    }
    Path { closed, segments, junctions, name }
    Segment { length, direction, start, velocity }
    Entity { pos, heading, enabled, visible, id }
    Visual (entity) { ends_with_animation }
    Placed (visual) { min, max, part_mins, part_maxes }
    Lemming (entity) { direction, gravity, climber, floater, r#type }
    Rat (lemming) { flipped }
    Flyer (visual) { animations, matrix, path }
    Entrance (placed) {
        r#type, count, spawn_x, spawn_y, rate, rate_min, rate_max, opened, direction, alternates, upside_down
    }
    Exit (placed) { accepts }
    Door (entity) { is_open, left, right, top, bottom, mode, state, quota, counter_x, counter_y, count_direction }
    Fluid (placed) { drained, kind, colour, wave_lane, full_depth, drained_depth, corners, texture }
    FluidCorner { corner, wave_size }
    Teleporter (placed) { partner_id, delay, arrival, depart_sound, arrive_sound }
    TriggerBase (placed) { cooldown, gravity_side }
    Command { target, order, a, b }
    TrapBase (placed) { death, kills_all, idle_animation, attack_animation, sound, attack_sound, one_shot }
}

impl ToJson for NamePair {
    fn to_json(&self) -> Json {
        self.names.to_json()
    }
}

impl ToJson for Trigger {
    fn to_json(&self) -> Json {
        let own = match self {
            Self::Button(button) => object!(button; state, when_pressed),
            Self::Lever(lever) => object!(lever; state, to_left, to_right),
            Self::FloorPlate(plate) => object!(plate; state, when_occupied, when_empty),
            Self::GravityPad(_) => Json::object(),
            Self::SpeedPad(pad) => object!(pad; direction, command),
        };
        Json::object().with("kind", &self.kind()).joined(self.base().to_json()).joined(own)
    }
}

impl ToJson for Trap {
    fn to_json(&self) -> Json {
        let own = match self {
            Self::Fixed(_) => Json::object(),
            Self::Moving(trap) => {
                object!(trap; box_min, box_max, path, other_path, on_other_path, segment, travelled, speed, reversed)
            }
            Self::Falling(trap) => object!(trap; sounds),
        };
        Json::object().with("kind", &self.kind()).joined(self.base().to_json()).joined(own)
    }
}
