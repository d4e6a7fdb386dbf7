//! Spilling: decides when each variable is in a register, so that they are never too many.
//!
//! It walks the blocks in order with the list of variables that are in registers. Every other live
//! variable is in its slot. When a register is needed and none is free, the variable whose next use
//! is furthest away gives up its own: Belady's rule, as Braun and Hack apply it to SSA form.
//!
//! A variable is stored as late as can be, so a path that makes no call needs no frame. Where paths
//! meet, whatever stays in a register becomes a parameter of the block, so each path may bring it
//! in a different one.

use garter_ir::x86::{Block, Exit, Function, Instruction, Label, Op, Operand, Register};
use garter_ir::{Map, Place};

use super::loops::{self, Loop};
use super::{Home, Liveness, Variable};

use super::distance::Distances;

const REGISTERS: usize = Register::ALLOCATABLE.len();

/// A variable that is in a register.
#[derive(Clone, Copy)]
struct Resident {
    variable: Variable,
    /// Whether its slot has it too. At the start of a block this is a demand, which `connect` meets.
    stored: bool,
}

/// Decides the home of every operand, and adds the copies between homes.
pub fn spill(function: &Function<Variable>, variables: usize) -> Function<Home> {
    let liveness = Liveness::new(function, &Some);
    let mut spiller = Spiller {
        function,
        predecessors: function.predecessors(),
        loops: loops::find(function, &liveness),
        distances: Distances::new(function, variables),
        liveness,
        entries: vec![],
        exits: vec![],
        residents: vec![],
        code: vec![],
    };
    let mut blocks: Vec<_> = function.blocks.iter().map(|block| spiller.block(block)).collect();
    blocks.iter_mut().for_each(|block| spiller.connect(block));
    Function { name: function.name, place: function.place, descriptor: function.descriptor, blocks }
}

struct Spiller<'f> {
    function: &'f Function<Variable>,
    predecessors: Vec<Vec<Label>>,
    liveness: Liveness<'f, Variable>,
    loops: Map<Label, Loop>,
    distances: Distances,
    /// For each finished block: what its extra parameters carry in, and the residents at its end.
    entries: Vec<Vec<Resident>>,
    exits: Vec<Vec<Resident>>,
    /// The residents now, and the instructions so far of the current block.
    residents: Vec<Resident>,
    code: Vec<(Instruction<Home>, Place)>,
}

impl Spiller<'_> {
    fn block(&mut self, block: &Block<Variable>) -> Block<Home> {
        let (live_at_start, deaths) = self.liveness.deaths(block.label);
        let parameters = self.enter(block);
        self.residents.retain(|resident| live_at_start.contains(resident.variable));
        for (index, ((instruction, place), dead)) in
            block.instructions.iter().zip(deaths).enumerate()
        {
            self.instruction(
                instruction,
                *place,
                self.distances.position(block.label, index),
                &dead,
            );
        }
        let exit = block.exit.0.map(|variable| home(&self.residents, variable));
        self.exits.push(std::mem::take(&mut self.residents));
        let instructions = std::mem::take(&mut self.code);
        Block { label: block.label, parameters, instructions, exit: (exit, block.exit.1) }
    }

    fn instruction(
        &mut self,
        instruction: &Instruction<Variable>,
        place: Place,
        now: usize,
        dead: &[Variable],
    ) {
        let is_call = matches!(instruction, Instruction::Call(..));
        for variable in instruction.reads() {
            // x86 can read a slot directly, so a reload pays only if the register is read again.
            let in_slot = home(&self.residents, variable) == Home::Slot(variable);
            if in_slot
                && !dead.contains(&variable)
                && !is_call
                && self.distances.is_used_before_a_call(variable, now + 1)
            {
                self.reload(variable, place, now);
            }
        }
        let rewritten = instruction.map(|variable| home(&self.residents, variable), Home::Register);
        self.residents.retain(|resident| !dead.contains(&resident.variable));
        let room =
            if is_call { 0 } else { REGISTERS - usize::from(instruction.writes().is_some()) };
        self.evict_down_to(room, place, now + 1);
        self.code.push((rewritten, place));
        let result = instruction.writes().filter(|result| !dead.contains(result));
        self.residents.extend(result.map(|variable| Resident { variable, stored: false }));
    }

    fn reload(&mut self, variable: Variable, place: Place, now: usize) {
        self.evict_down_to(REGISTERS - 1, place, now);
        self.code.push((copy(Home::Register(variable), Home::Slot(variable)), place));
        self.residents.push(Resident { variable, stored: true });
    }

    /// Belady's rule.
    fn evict_down_to(&mut self, room: usize, place: Place, now: usize) {
        if self.residents.len() > room {
            self.residents.sort_by_key(|resident| self.distances.next_use(resident.variable, now));
            let evicted = self.residents.drain(room..).filter(|resident| !resident.stored);
            self.code.extend(evicted.map(|resident| (store(resident.variable), place)));
        }
    }

    /// Chooses the residents at the start of a block, and gives its parameters.
    fn enter(&mut self, block: &Block<Variable>) -> Vec<Home> {
        let label = block.label;
        if let [from] = self.predecessors[label][..]
            && matches!(self.function.blocks[from].exit.0, Exit::Branch(..))
        {
            self.residents = self.exits[from].clone();
            self.entries.push(vec![]);
            return vec![];
        }
        let own = block.parameters.iter().take(REGISTERS);
        self.residents = own.map(|&variable| Resident { variable, stored: false }).collect();
        let room = REGISTERS - self.residents.len();
        let mut carried = match self.loops.get(&label) {
            Some(found) => self.carried_into_loop(label, found),
            None => self.carried_into_join(label),
        };
        carried.truncate(room);
        self.residents.extend(&carried);
        let all = block.parameters.iter().copied().chain(carried.iter().map(|it| it.variable));
        let parameters = all.map(|variable| home(&self.residents, variable)).collect();
        self.entries.push(carried);
        parameters
    }

    /// Where paths meet, a variable stays in a register if it is in one on every path, or on some
    /// path and is wanted soon. The nearest uses come first.
    fn carried_into_join(&self, label: Label) -> Vec<Resident> {
        let now = self.distances.position(label, 0);
        let paths: Vec<_> = self.predecessors[label].iter().filter(|&&from| from < label).collect();
        let mut seen: garter_ir::OrderedMap<Variable, (usize, bool)> = Default::default();
        for resident in paths.iter().flat_map(|&&from| &self.exits[from]) {
            if self.liveness.live_in(label).contains(resident.variable) {
                let (count, stored) = seen.entry(resident.variable).or_insert((0, true));
                (*count, *stored) = (*count + 1, *stored && resident.stored);
            }
        }
        let mut carried: Vec<_> = (seen.into_iter())
            .filter(|&(variable, (count, _))| {
                count == paths.len() || self.distances.is_used_before_a_call(variable, now)
            })
            .map(|(variable, (_, stored))| Resident { variable, stored })
            .collect();
        carried.sort_by_key(|resident| self.distances.next_use(resident.variable, now));
        carried
    }

    /// Copies that a loop would repeat are made before it: what it reads is loaded, what it has no
    /// room for is evicted, and what its calls would evict is stored.
    fn carried_into_loop(&self, label: Label, found: &Loop) -> Vec<Resident> {
        let live = self.liveness.live_in(label);
        let arriving = self.carried_into_join(label);
        let arrived = |variable| arriving.iter().find(|it| it.variable == variable).copied();
        let read = found.reads.iter().copied().filter(|&variable| live.contains(variable));
        let stored = |variable| Resident { variable, stored: true };
        if found.has_call {
            return read.filter(|&variable| arrived(variable).is_some()).map(stored).collect();
        }
        let mut carried: Vec<_> = read.map(|it| arrived(it).unwrap_or(stored(it))).collect();
        let passing_through = live.len() - carried.len() as u64;
        let Some(spare) = REGISTERS.checked_sub((found.pressure - passing_through) as usize) else {
            return carried.iter().map(|resident| stored(resident.variable)).collect();
        };
        carried
            .extend(arriving.iter().filter(|it| !found.reads.contains(&it.variable)).take(spare));
        carried
    }

    /// Makes a jump deliver what its target expects, now that every block has decided.
    fn connect(&self, block: &mut Block<Home>) {
        let (Exit::Jump(target, arguments), place) = &mut block.exit else { return };
        let (leaving, carried) = (&self.exits[block.label], &self.entries[*target]);
        for &Resident { variable, stored } in leaving {
            let wanted_in_slot = carried.iter().all(|it| it.variable != variable || it.stored);
            if !stored && wanted_in_slot && self.liveness.live_in(*target).contains(variable) {
                block.instructions.push((store(variable), *place));
            }
        }
        arguments.extend(carried.iter().map(|it| Operand::Var(home(leaving, it.variable))));
    }
}

/// Where a variable is best read from.
fn home(residents: &[Resident], variable: Variable) -> Home {
    let is_resident = residents.iter().any(|resident| resident.variable == variable);
    if is_resident { Home::Register(variable) } else { Home::Slot(variable) }
}

fn store(variable: Variable) -> Instruction<Home> {
    copy(Home::Slot(variable), Home::Register(variable))
}

fn copy(to: Home, from: Home) -> Instruction<Home> {
    Instruction::Let(to, Op::Copy(Operand::Var(from)))
}
