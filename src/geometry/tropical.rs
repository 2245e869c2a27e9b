//! The mixed cells of n supports in dimension n, without the rest of their subdivision: Jensen, "Tropical homotopy
//! continuation".
//!
//! A *mixed cell* has an edge from each support, such that one linear form is largest on all those edges once the points
//! have heights. A height is an integer, plus a power of an infinitesimal in the order of the points. That makes them
//! generic, even if all the integers are 0.
//!
//! At first each support is the unit simplex, and there is one cell. At *level* k the k-th simplex is scaled until it
//! holds the k-th support, and then sinks through it. On the way a cell meets *walls*, where one more point comes up to
//! its linear form. There it turns into another cell, splits in two, or merges with one. Of two that merge only one goes
//! on, so the cells form a tree, which needs no memory of what was visited. Those that keep a corner of the simplex have
//! gone to infinity.

/// A number was beyond 62 bits.
pub(super) struct Overflow;

/// Sums of two products of numbers below this fit a word.
const SMALL: u64 = 1 << 31;

/// Each coordinate that is not 0, with its place.
type Sparse = Vec<(usize, i64)>;

/// Points, each with the integer in its height. That is below 2^31 in size.
pub(crate) type Lifted = Vec<(Vec<i64>, i64)>;

/// One support, after the n + 1 corners of its simplex. A point is known by its place in that list.
struct Configuration {
    /// By which the unit simplex is scaled to hold it.
    degree: i64,
    points: Vec<Sparse>,
    /// For each point after the corners, an earlier point and the step from there, which is short for related monomials.
    steps: Vec<(usize, Sparse)>,
    /// The integer in the height of each point. It is 0 at the corners.
    heights: Vec<i64>,
}

pub(super) struct Homotopy {
    dimension: usize,
    configurations: Vec<Configuration>,
    /// The corners of the unit simplex.
    corners: Vec<Sparse>,
    /// An entry of an adjugate that is below this keeps all values at points within 61 bits.
    largest_entry: u64,
    /// Whether any height has an integer other than 0.
    has_heights: bool,
}

#[derive(Clone)]
pub(super) struct Cell {
    /// The configurations before this one are their supports, and those after it are unit simplices.
    level: usize,
    /// The ends a and b of the edge in each configuration.
    edges: Vec<[usize; 2]>,
    volume: i64,
    /// By rows. Row i gives the volume times the coefficient of the edge b_i − a_i in any vector.
    adjugate: Vec<i64>,
    /// No entry of that has a higher bit than this has.
    size: u64,
}

impl Cell {
    /// That of a mixed cell of the supports.
    pub(super) fn volume(&self) -> u64 {
        self.volume.unsigned_abs()
    }

    /// The ends of each edge of a mixed cell, by their places in its support.
    pub(super) fn edges(&self) -> Vec<[usize; 2]> {
        let corners = self.edges.len() + 1;
        self.edges.iter().map(|edge| edge.map(|end| end - corners)).collect()
    }
}

/// A point that comes up to the linear form of a cell as the simplex sinks.
#[derive(Clone, Copy)]
struct Wall {
    configuration: usize,
    point: usize,
    /// How fast it does, times the volume.
    speed: i64,
    /// One coefficient of its distance from the form, times the volume.
    distance: i64,
}

/// Room for the work of one step.
#[derive(Default)]
pub(super) struct Scratch {
    walls: Vec<Wall>,
    values: Vec<i64>,
    coefficients: Vec<i64>,
    form: Vec<i64>,
}

fn sparse(point: &[i64]) -> Sparse {
    point.iter().copied().enumerate().filter(|(_, coordinate)| *coordinate != 0).collect()
}

#[inline]
fn value(row: &[i64], point: &Sparse) -> i64 {
    point.iter().fold(0, |sum, &(place, coordinate)| sum.wrapping_add(row[place].wrapping_mul(coordinate)))
}

impl Configuration {
    /// No coordinate is negative.
    fn new(lifted: &Lifted) -> Self {
        /// A step is sought from so many of the points before, which keeps the time linear.
        const NEIGHBOURS: usize = 64;
        let support: Vec<&Vec<i64>> = lifted.iter().map(|(point, _)| point).collect();
        let dimension = support[0].len();
        let degree = support.iter().map(|point| point.iter().sum()).max().unwrap_or(0);
        let mut points = corners(dimension, degree);
        let mut steps = Vec::new();
        for (index, point) in support.iter().enumerate() {
            let from = |earlier: usize| {
                let step: Vec<i64> = point.iter().zip(support[earlier]).map(|(to, from)| to - from).collect();
                (dimension + 1 + earlier, sparse(&step))
            };
            let all = std::iter::once((0, sparse(point)))
                .chain((index.saturating_sub(NEIGHBOURS)..index).map(from));
            steps.extend(all.min_by_key(|(_, step)| step.len()));
            points.push(sparse(point));
        }
        let heights = std::iter::repeat_n(0, dimension + 1).chain(lifted.iter().map(|&(_, height)| height));
        Self { degree, points, steps, heights: heights.collect() }
    }
}

/// The origin, and a multiple of each unit vector.
fn corners(dimension: usize, scale: i64) -> Vec<Sparse> {
    std::iter::once(Vec::new()).chain((0..dimension).map(|place| vec![(place, scale)])).collect()
}

impl Homotopy {
    /// Each support has two points or more, and no coordinate is negative.
    pub(super) fn new(supports: &[Lifted]) -> Self {
        let dimension = supports.len();
        let configurations: Vec<_> = supports.iter().map(Configuration::new).collect();
        let degree = configurations.iter().map(|own| own.degree.unsigned_abs()).max().unwrap_or(1);
        let highest = supports.iter().flatten().map(|(_, height)| height.unsigned_abs()).max().unwrap_or(0);
        // A distance has a difference of two heights for each edge, and one more for its own point.
        let room_for_heights = (2 * highest * (dimension as u64 + 1)).max(1);
        Self {
            dimension,
            configurations,
            corners: corners(dimension, 1),
            largest_entry: (1 << 60) / degree / room_for_heights,
            has_heights: highest > 0,
        }
    }

    /// The entries of an adjugate and the points, which a step goes through.
    pub(super) fn size(&self) -> usize {
        self.dimension.pow(2) + self.configurations.iter().map(|own| own.points.len()).sum::<usize>()
    }

    /// The one cell of the unit simplices has the edge from corner i to corner i + 1 in simplex i.
    pub(super) fn first_cell(&self) -> Result<Cell, Overflow> {
        let n = self.dimension;
        let mut cell = Cell {
            level: 0,
            edges: (0..n).map(|index| [index, index + 1]).collect(),
            volume: 1,
            adjugate: (0..n * n).map(|place| i64::from(place % n >= place / n)).collect(),
            size: 1,
        };
        self.scale_the_simplex(&mut cell).map(|()| cell)
    }

    /// Follows a cell to its next wall, or into the next level. The cells that come of it go on the `stack`. Gives it
    /// back if it is a mixed cell of the supports themselves.
    pub(super) fn step(
        &self,
        mut cell: Cell,
        stack: &mut Vec<Cell>,
        scratch: &mut Scratch,
    ) -> Result<Option<Cell>, Overflow> {
        if cell.edges[cell.level].iter().all(|&end| !self.is_a_corner(end)) {
            cell.level += 1;
            if cell.level == self.dimension {
                return Ok(Some(cell));
            }
            self.scale_the_simplex(&mut cell)?;
        }
        self.find_walls(&cell, scratch);
        if self.has_heights && scratch.walls.len() > 1 {
            self.keep_the_nearest_by_integers(&cell, scratch);
        }
        if let Some(wall) = self.first_wall(&cell, &mut scratch.walls) {
            self.cross(cell, wall, stack, &mut scratch.coefficients)?;
        }
        Ok(None)
    }

    #[inline]
    fn is_a_corner(&self, point: usize) -> bool {
        point <= self.dimension
    }

    #[inline]
    fn points(&self, cell: &Cell, configuration: usize) -> &[Sparse] {
        if configuration > cell.level { &self.corners } else { &self.configurations[configuration].points }
    }

    #[inline]
    fn row<'a>(&self, cell: &'a Cell, index: usize) -> &'a [i64] {
        &cell.adjugate[index * self.dimension..][..self.dimension]
    }

    /// The volume times the coefficient of one `edge` in the vector to a wall's point from the end a of its own edge.
    #[inline]
    fn coefficient(&self, cell: &Cell, edge: usize, wall: &Wall) -> i64 {
        let points = self.points(cell, wall.configuration);
        let row = self.row(cell, edge);
        value(row, &points[wall.point]) - value(row, &points[cell.edges[wall.configuration][0]])
    }

    fn checked(&self, entry: i128) -> Result<i64, Overflow> {
        if entry.unsigned_abs() < self.largest_entry.into() { Ok(entry as i64) } else { Err(Overflow) }
    }

    /// At the start of a level. The edge of that simplex grows with it.
    fn scale_the_simplex(&self, cell: &mut Cell) -> Result<(), Overflow> {
        let degree = i128::from(self.configurations[cell.level].degree);
        cell.volume = self.checked(degree * i128::from(cell.volume))?;
        cell.size = cell.volume.unsigned_abs();
        for (index, row) in cell.adjugate.chunks_exact_mut(self.dimension).enumerate() {
            let factor = if index == cell.level { 1 } else { degree };
            for entry in row {
                *entry = self.checked(factor * i128::from(*entry))?;
                cell.size |= entry.unsigned_abs();
            }
        }
        Ok(())
    }

    /// Lists the points that come closer to the linear form. The edge of the level has a corner of the sinking simplex.
    fn find_walls(&self, cell: &Cell, Scratch { walls, values, .. }: &mut Scratch) {
        let level = cell.level;
        let first_point = self.dimension + 1;
        let wall = |configuration, point, speed| Wall { configuration, point, speed, distance: 0 };
        walls.clear();
        let [a, b] = cell.edges[level].map(|end| self.is_a_corner(end));
        if a && b {
            // The form sinks with the simplex, and so comes closer only to its support.
            let points = first_point..self.configurations[level].points.len();
            walls.extend(points.map(|point| wall(level, point, cell.volume)));
            return;
        }

        // The form tilts along the edge of the level, towards the end that does not sink.
        let row = self.row(cell, level);
        let sign = if a { -1 } else { 1 };
        for (index, configuration) in self.configurations.iter().enumerate() {
            let scale = if index == level { configuration.degree } else { 1 };
            values.clear();
            values.push(0);
            values.extend(row.iter().map(|entry| entry.wrapping_mul(sign * scale)));
            if index <= level {
                for (from, step) in &configuration.steps {
                    values.push(values[*from].wrapping_add(value(row, step).wrapping_mul(sign)));
                }
            }
            let at_the_edge = values[cell.edges[index][0]];
            let first = if index < level { first_point } else { 0 };
            for (point, own) in values.iter().enumerate().skip(first) {
                let mut speed = own.wrapping_sub(at_the_edge);
                if index == level {
                    speed += cell.volume * (i64::from(a) - i64::from(self.is_a_corner(point)));
                }
                if speed > 0 {
                    walls.push(wall(index, point, speed));
                }
            }
        }
    }

    /// Keeps the walls that come first by the integers in the heights.
    fn keep_the_nearest_by_integers(&self, cell: &Cell, Scratch { walls, form, .. }: &mut Scratch) {
        // The volume times the linear function that rises along each edge as the heights do.
        form.clear();
        form.resize(self.dimension, 0);
        for (index, &[a, b]) in cell.edges[..=cell.level].iter().enumerate() {
            let heights = &self.configurations[index].heights;
            let rise = heights[b] - heights[a];
            for (sum, entry) in form.iter_mut().zip(self.row(cell, index)) {
                *sum = sum.wrapping_add(rise.wrapping_mul(*entry));
            }
        }
        for wall in walls.iter_mut() {
            let points = self.points(cell, wall.configuration);
            let heights = &self.configurations[wall.configuration].heights;
            let depth = |point: usize| value(form, &points[point]) - cell.volume * heights[point];
            wall.distance = depth(wall.point) - depth(cell.edges[wall.configuration][0]);
        }
        keep_the_nearest(walls);
    }

    /// The one with the least distance over its speed, by the infinitesimals. A distance has a coefficient for that of
    /// each point, and those of earlier points count infinitely more.
    fn first_wall(&self, cell: &Cell, walls: &mut Vec<Wall>) -> Option<Wall> {
        for (index, &[a, b]) in cell.edges.iter().enumerate() {
            if walls.len() <= 1 {
                break;
            }
            // Only a wall's own distance has the height of its point, and that with a minus sign.
            let own_before = |walls: &[Wall], end: usize| {
                walls.first().filter(|wall| wall.configuration == index && wall.point < end).copied()
            };
            for end in [a.min(b), a.max(b)] {
                if let Some(wall) = own_before(walls, end) {
                    return Some(wall);
                }
                let is_first_end = end == a.min(b);
                for wall in walls.iter_mut() {
                    // The coefficients of the two ends add up to the volume in the wall's configuration, and else to 0.
                    let sum = if wall.configuration == index { cell.volume } else { 0 };
                    let known =
                        if is_first_end { self.coefficient(cell, index, wall) } else { wall.distance };
                    wall.distance = if is_first_end && end == b { known } else { sum - known };
                }
                keep_the_nearest(walls);
            }
            if let Some(wall) = own_before(walls, usize::MAX) {
                return Some(wall);
            }
        }
        walls.first().copied()
    }

    /// The point of the wall takes the place of each end that has a positive coefficient in their circuit.
    fn cross(
        &self,
        mut cell: Cell,
        wall: Wall,
        stack: &mut Vec<Cell>,
        coefficients: &mut Vec<i64>,
    ) -> Result<(), Overflow> {
        let own = wall.configuration;
        let [a, b] = cell.edges[own];
        let of_b = self.coefficient(&cell, own, &wall);
        let of_a = cell.volume - of_b;
        // With a negative coefficient, the cell merges with the one that has the wall's point in place of that end.
        if (of_a < 0 && wall.point < a) || (of_b < 0 && wall.point < b) {
            return Ok(());
        }

        coefficients.clear();
        coefficients.extend((0..self.dimension).map(|edge| self.coefficient(&cell, edge, &wall)));
        if of_a > 0 && of_b > 0 {
            let mut other = cell.clone();
            self.replace_b(&mut other, wall, coefficients)?;
            stack.push(other);
        }
        if of_a > 0 {
            cell.edges[own].reverse();
            for entry in &mut cell.adjugate[own * self.dimension..][..self.dimension] {
                *entry = -*entry;
            }
            coefficients[own] = of_a;
        }
        self.replace_b(&mut cell, wall, coefficients)?;
        stack.push(cell);
        Ok(())
    }

    /// One step of fraction-free elimination. The `coefficients` are those of the new edge in the old ones.
    fn replace_b(&self, cell: &mut Cell, wall: Wall, coefficients: &[i64]) -> Result<(), Overflow> {
        let own = wall.configuration;
        let pivot = self.checked(coefficients[own].into())?;
        let old = std::mem::replace(&mut cell.volume, pivot);
        cell.edges[own][1] = wall.point;
        let is_small = coefficients.iter().fold(cell.size, |size, own| size | own.unsigned_abs()) < SMALL;
        let divisor = ExactDivisor::new(old);

        let (before, rest) = cell.adjugate.split_at_mut(own * self.dimension);
        let (pivot_row, after) = rest.split_at_mut(self.dimension);
        let rows = before.chunks_exact_mut(self.dimension).chain(after.chunks_exact_mut(self.dimension));
        let mut size = pivot.unsigned_abs();
        for (row, &factor) in rows.zip(coefficients[..own].iter().chain(&coefficients[own + 1..])) {
            if factor == 0 && pivot == old {
                continue;
            }
            for (entry, &other) in row.iter_mut().zip(&*pivot_row) {
                *entry = if is_small {
                    divisor.divide(entry.wrapping_mul(pivot).wrapping_sub(other.wrapping_mul(factor)))
                } else {
                    let wide =
                        i128::from(*entry) * i128::from(pivot) - i128::from(other) * i128::from(factor);
                    self.checked(wide / i128::from(old))?
                };
                size |= entry.unsigned_abs();
            }
        }
        cell.size |= size;
        self.checked(size.into()).map(drop)
    }
}

/// Keeps those with the least distance over their speed, in their order.
fn keep_the_nearest(walls: &mut Vec<Wall>) {
    let mut nearest = walls[0];
    let mut kept = 0;
    for index in 0..walls.len() {
        let wall = walls[index];
        let [own, least] = [(wall.distance, nearest.speed), (nearest.distance, wall.speed)]
            .map(|(distance, speed)| i128::from(distance).wrapping_mul(speed.into()));
        if own < least {
            nearest = wall;
            kept = 0;
        }
        if own <= least {
            walls[kept] = wall;
            kept += 1;
        }
    }
    walls.truncate(kept);
}

/// Divides the multiples of a positive number by a shift, and a product with an inverse modulo 2^64.
struct ExactDivisor {
    shift: u32,
    inverse: i64,
}

impl ExactDivisor {
    fn new(divisor: i64) -> Self {
        /// An odd number is its own inverse to three bits, and each step of Newton's doubles them.
        const STEPS: usize = 5;
        let shift = divisor.trailing_zeros();
        let odd = divisor >> shift;
        let step = |inverse: i64, _| inverse.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(inverse)));
        Self { shift, inverse: (0..STEPS).fold(odd, step) }
    }

    #[inline]
    fn divide(&self, multiple: i64) -> i64 {
        (multiple >> self.shift).wrapping_mul(self.inverse)
    }
}
