//! The second level's entities.

use lrx::format::level::*;

use super::super::formats::made;
use super::super::level::command;
use super::super::models::{Motion, Point, Shape, block, model};
use super::super::terrain::Area;
use super::models::{self, painted_box, placed_at};
use super::terrain::*;

pub const SOUND: &str = "Cheer";

const YELLOW: Point = [255.0, 220.0, 70.0];
const TEAL: Point = [90.0, 235.0, 220.0];
const RED: Point = [220.0, 50.0, 70.0];
const GREY: Point = [150.0, 160.0, 175.0];

/// Gives each entity the next id, and places its model.
struct Builder<'a> {
    cylinder: &'a Cylinder,
    entities: Entities,
}

pub fn all(cylinder: &Cylinder) -> Entities {
    let mut builder = Builder { cylinder, entities: Entities::default() };
    builder.add_entrance(ENTRANCES[0], Lemming::NORMAL, 20);
    builder.add_entrance(ENTRANCES[1], Lemming::WATER, 10);
    builder.entities.start_entrance = 1;
    builder.add_exit(232, MIDDLE, Exit::ANY_TYPE);
    builder.add_exit(22, LOWER, Lemming::WATER);

    let door = builder.add_door(PLAIN_DOOR, Door::PLAIN);
    builder.add_door(COUNTING_DOOR, Door::COUNTS_WALKERS);
    builder.add_pool(WATER_POOL, Fluid::WATER);
    builder.add_pool(LAVA_POOL, Fluid::LAVA);
    let acid = builder.add_pool(ACID_POOL, Fluid::ACID);
    builder.add_teleporters([[208, UPPER], [156, LOWER]]);
    let lamp = builder.add_lamp(74, UPPER + 16);
    builder.add_fixed_trap(110, LOWER);
    let moving_trap = builder.add_moving_trap(180, LOWER);
    builder.add_rat(212, MIDDLE);
    builder.add_shoal([46.0, 10.0, 0.5]);

    builder.add_lever(40, UPPER, &[door, lamp]);
    builder.add_button(90, UPPER, command(acid, Command::OFF));
    builder.add_floor_plate(116, UPPER, moving_trap);
    builder.add_speed_pad(176, UPPER);
    builder.add_gravity_pad(FLOOR_PAD, false);
    builder.add_gravity_pad(CEILING_PAD, true);
    builder.entities
}

/// Halfway through the terrain.
fn standing_at(x: i32, y: i32) -> Vec3 {
    [x.into(), y.into(), 0.5]
}

/// In the middle of the area's lower edge.
fn foot_of([left, bottom, right, _]: Area) -> Vec3 {
    standing_at((left + right) / 2, bottom)
}

impl Builder<'_> {
    fn entity(&mut self, position: Vec3) -> Entity {
        let mut entity = Entity::default();
        entity.pos = position;
        entity.id = self.entities.id_count as u16;
        self.entities.id_count += 1;
        entity
    }

    fn visual(&mut self, position: Vec3, model: Model) -> Visual {
        let mut visual = Visual::default();
        visual.entity = self.entity(position);
        visual.set_model(Some(model));
        visual
    }

    fn placed(&mut self, position: Vec3, area: Area, model: Model) -> Placed {
        let [left, bottom, right, top] = area.map(f64::from);
        let mut placed = Placed::default();
        placed.visual = self.visual(position, model);
        placed.min = [left, bottom, 0.0];
        placed.max = [right, top, 1.0];
        placed
    }

    /// Its model fills its box.
    fn painted(&mut self, position @ [x, y, _]: Vec3, area: Area, colour: Point) -> Placed {
        let [left, bottom, right, top] = area.map(f64::from);
        let model = painted_box([left - x, bottom - y, right - x, top - y], colour);
        self.placed(position, area, placed_at(model, position, self.cylinder))
    }

    fn add_entrance(&mut self, area: Area, lemming_type: u32, count: u16) {
        let position @ [x, y, _] = foot_of(area);
        let mut entrance = Entrance::default();
        entrance.placed = self.painted(position, area, GREY);
        entrance.r#type = lemming_type;
        entrance.count = count;
        entrance.spawn_x = x as u16;
        entrance.spawn_y = y as u16 - 2;
        entrance.rate = 40;
        entrance.rate_min = 1;
        entrance.rate_max = 99;
        entrance.direction = 1;
        self.entities.entrances.push(entrance);
    }

    /// A balloon, eight rows above the cell in which lemmings stand.
    fn add_exit(&mut self, x: i32, floor: i32, accepts: u32) {
        let y = floor + 8;
        let position = [x.into(), y.into(), 1.5];
        let balloon =
            model(&Shape::Billboard(models::BALLOON, 12.5, 17.5, self.cylinder.place(position)), Motion::Bobbing);
        let mut exit = Exit::default();
        exit.placed = self.placed(position, [x - 1, y - 9, x + 1, y - 6], balloon);
        exit.accepts = accepts;
        self.entities.exits.push(exit);
    }

    /// Gives its id.
    fn add_door(&mut self, area @ [left, bottom, _, top]: Area, mode: u32) -> u16 {
        let mut door = Door::default();
        door.entity = self.entity(standing_at(left, bottom));
        [door.left, door.bottom, door.right, door.top] = area;
        door.mode = mode;
        door.state = Door::CLOSED;
        if mode != Door::PLAIN {
            door.is_open = true.into();
            door.state = Door::OPEN;
            door.quota = 12;
            door.counter_x = left;
            door.counter_y = top + 6;
            door.count_direction = 1;
        }
        let id = door.entity.id;
        self.entities.doors.push(door);
        id
    }

    /// A pool is stored as strips, 8 cells wide. Gives the id of the first, which has the pool's pipe.
    fn add_pool(&mut self, [left, bottom, right, top]: Area, kind: u32) -> u16 {
        let first_id = self.entities.id_count as u16;
        for x in (left..right).step_by(8) {
            let mut strip = self.strip([x, bottom, x + 8, top], kind);
            if x == left {
                let pipe = painted_box([-1.0, -2.0, 1.0, 0.0], GREY);
                *strip.drain_pipe = Some(placed_at(pipe, [f64::from(x + 4), bottom.into(), 1.0], self.cylinder));
            }
            self.entities.fluids.push(strip);
        }
        first_id
    }

    /// Its models are in the world's space.
    fn strip(&mut self, area @ [left, bottom, right, top]: Area, kind: u32) -> Fluid {
        let (colour, above_surface) = match kind {
            Fluid::WATER => ([50.0, 130.0, 235.0], 0.5),
            Fluid::LAVA => ([255.0, 100.0, 20.0], 1.0),
            _ => ([120.0, 230.0, 60.0], 0.25),
        };
        let liquid = model(&Shape::Mesh(block(area, 0.85), "", colour, Material::OPAQUE), Motion::Still);
        let glow = Shape::Mesh(block([left, top, right, top + 1], 0.1), "", colour, Material::ADDITIVE);
        let mut strip = Fluid::default();
        strip.placed = self.placed([f64::from(left + 4), f64::from(top) + above_surface, 0.5], area, liquid);
        strip.second_model = model(&glow, Motion::Still);
        strip.kind = kind;
        strip.colour = colour;
        strip.wave_lane = left as u32 / 8;
        strip.full_depth = f64::from(top - bottom);
        for (corner, (x, depth)) in
            strip.corners.iter_mut().zip([(left, 0.85), (right, 0.85), (right, 0.0), (left, 0.0)])
        {
            corner.corner = self.cylinder.place([x.into(), bottom.into(), depth]);
            corner.wave_size = [0.0, 1.0, 0.0];
        }
        strip
    }

    /// Each is the other's partner.
    fn add_teleporters(&mut self, places: [[i32; 2]; 2]) {
        let first_id = self.entities.id_count;
        let flash = model(&Shape::Billboard(models::SPARK, 8.0, 8.0, [0.0; 3]), Motion::Still);
        for ([x, y], partner_id) in places.into_iter().zip([first_id + 1, first_id]) {
            let mut teleporter = Teleporter::default();
            teleporter.placed = self.painted(standing_at(x, y), [x - 6, y, x + 6, y + 8], TEAL);
            teleporter.flashes = [flash.clone(), flash.clone()];
            teleporter.partner_id = partner_id;
            teleporter.delay = 1.0;
            teleporter.arrival = standing_at(x, y);
            teleporter.depart_sound = SOUND.into();
            teleporter.arrive_sound = SOUND.into();
            self.entities.teleporters.push(teleporter);
        }
    }

    /// Gives its id.
    fn add_lamp(&mut self, x: i32, y: i32) -> u16 {
        let position = standing_at(x, y);
        let bulb = model(&Shape::Billboard(models::BUBBLE, 6.0, 6.0, self.cylinder.place(position)), Motion::Still);
        let lamp = self.visual(position, bulb);
        let id = lamp.entity.id;
        self.entities.lamps.push(lamp);
        id
    }

    fn trap_base(&mut self, area: Area) -> TrapBase {
        let mut trap = TrapBase::default();
        trap.placed = self.painted(foot_of(area), area, RED);
        trap.attack_sound = SOUND.into();
        trap
    }

    fn add_fixed_trap(&mut self, x: i32, y: i32) {
        let trap = self.trap_base([x - 6, y, x + 6, y + 7]);
        self.entities.traps.push(Trap::Fixed(trap));
    }

    /// It has a short path and a long one, which both start where it stands. Gives its id.
    fn add_moving_trap(&mut self, x: i32, y: i32) -> u16 {
        let mut trap = MovingTrap::default();
        trap.base = self.trap_base([x - 2, y, x + 2, y + 5]);
        trap.box_min = [-2.0, 0.0];
        trap.box_max = [2.0, 5.0];
        trap.path = self.add_path("short", [x.into(), y.into()], 20.0);
        trap.other_path = self.add_path("long", [x.into(), y.into()], 60.0);
        trap.speed = 8.0;
        let id = trap.base.placed.visual.entity.id;
        self.entities.traps.push(Trap::Moving(trap));
        id
    }

    /// One level segment, to the right. Gives its index.
    fn add_path(&mut self, name: &str, start: Vec2, length: f64) -> i32 {
        let mut path = Path::default();
        path.name = name.into();
        path.segments.push(made(|segment: &mut Segment| {
            segment.length = length;
            segment.direction = 1;
            segment.start = start;
            segment.velocity = [1.0, 0.0];
        }));
        self.entities.paths.push(path);
        self.entities.paths.len() as i32 - 1
    }

    fn add_rat(&mut self, x: i32, y: i32) {
        let mut rat = Rat::default();
        rat.lemming.entity = self.entity(standing_at(x, y));
        rat.lemming.direction = -1;
        rat.lemming.gravity = 1;
        rat.lemming.floater = true.into();
        rat.lemming.r#type = Lemming::RAT;
        self.entities.rats.push(rat);
    }

    fn add_shoal(&mut self, position: Vec3) {
        let shoal = self.visual(position, models::shoal(position, self.cylinder));
        self.entities.props.push(shoal);
    }

    fn trigger_base(&mut self, position: Vec3, area: Area, colour: Point) -> TriggerBase {
        let mut base = TriggerBase::default();
        base.placed = self.painted(position, area, colour);
        base.cooldown = 0.5;
        base
    }

    /// Of a button, a lever or a speed pad.
    fn post(&mut self, x: i32, y: i32, colour: Point) -> TriggerBase {
        self.trigger_base(standing_at(x, y), [x - 1, y, x + 1, y + 6], colour)
    }

    fn add_lever(&mut self, x: i32, y: i32, targets: &[u16]) {
        let to_all = |order: i32| targets.iter().map(|&target| command(target, order)).collect();
        let mut lever = Lever::default();
        lever.base = self.post(x, y, YELLOW);
        lever.state = -1;
        lever.to_left = to_all(Command::OFF);
        lever.to_right = to_all(Command::ON);
        self.entities.triggers.push(Trigger::Lever(lever));
    }

    fn add_button(&mut self, x: i32, y: i32, when_pressed: Command) {
        let mut button = Button::default();
        button.base = self.post(x, y, RED);
        button.when_pressed = vec![when_pressed];
        self.entities.triggers.push(Trigger::Button(button));
    }

    fn add_floor_plate(&mut self, x: i32, y: i32, moving_trap: u16) {
        let mut plate = FloorPlate::default();
        plate.base = self.trigger_base(standing_at(x, y), [x - 2, y, x + 2, y + 4], YELLOW);
        plate.when_occupied = vec![command(moving_trap, Command::PICK_PATH)];
        self.entities.triggers.push(Trigger::FloorPlate(plate));
    }

    fn add_speed_pad(&mut self, x: i32, y: i32) {
        let mut pad = SpeedPad::default();
        pad.base = self.post(x, y, TEAL);
        pad.command.target = Command::THE_LEMMING;
        pad.command.order = Command::SET_SPEED;
        pad.command.a = Command::FAST;
        self.entities.triggers.push(Trigger::SpeedPad(pad));
    }

    fn add_gravity_pad(&mut self, area @ [left, bottom, ..]: Area, is_on_ceiling: bool) {
        let mut pad = GravityPad::default();
        pad.base = self.trigger_base(standing_at(left + 1, bottom + 1), area, TEAL);
        pad.base.gravity_side = is_on_ceiling.into();
        self.entities.triggers.push(Trigger::GravityPad(pad));
    }
}
