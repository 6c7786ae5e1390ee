// Hering's program, with the names of its 1970 routines. It keeps the 1970 faults.
//
// Subscripts count from 1, as in the Fortran. Cell (i, j) of a matrix is the pair of points i and
// j - 1, and column 1 is about point i alone. Each sum is rounded to 32 bits by Math.fround, or by
// being stored in a Float32Array.

/**
 * @typedef {object} Problem What a deck holds. These lists count from 0.
 * @property {number} alternatives
 * @property {number} [decisions] 2 leaves out the third link. No card holds it.
 * @property {number[]} counts Of each size of truck, with the closing zero size last.
 * @property {number[]} sizes
 * @property {number[][]} distances Row i has those from point i to the points before it.
 * @property {number[][]} legs Row k has those from terminal k to each point.
 * @property {number[]} demands
 *
 * @typedef {{i: number, j: number, saving: number}} Cell
 * @typedef {{points: [number, number], terminal: number, saving: number}} Link
 * @typedef {{links: Link[], sum: number}} Branch
 * @typedef {{link: Link, sum: number, branches: Branch[]}} Alternative
 * @typedef {{capacity: number, allocated: number}} Trucks
 * @typedef {{alternatives: Alternative[], chosen: Link, trucks: Trucks[]}} Iteration
 * @typedef {{terminal: number, stops: number[], distance: number, load: number}} Trip
 * @typedef {Trip & {truck: number}} Route
 */

const single = Math.fround;
const ENDLESS = 99999;
// Room for the subscripts 1 to 51.
const ROW = 52;

/** @type {(i: number, j: number) => number} */
export const cell = (i, j) => i * ROW + j;

/** The state of the plan or of a trial: one level of the 1970 arrays. */
class Level {
  /**
   * @param {number} points
   * @param {number} terminals
   */
  constructor(points, terminals) {
    const matrix = () => new Float32Array((points + 1) * ROW);
    /** Savings by terminal. Zero means blocked. Column 1: the distance that savings count with. */
    this.sav = Array.from({ length: terminals + 1 }, matrix);
    /** Each allowed link's best saving. Column 1: the point's legs to a terminal. */
    this.total = matrix();
    /** Each link's number. Column 1: the load of the point's route. */
    this.route = matrix();
    /** The free trucks of each size. */
    this.free = new Float32Array(21);
    /** The largest free truck. */
    this.caty = 0;
    this.links = 0;
  }

  /**
   * COPY: take over another level.
   * @param {Level} from
   */
  copy(from) {
    this.sav.forEach((matrix, k) => matrix.set(from.sav[k]));
    this.total.set(from.total);
    this.route.set(from.route);
    this.free.set(from.free);
    this.caty = from.caty;
    this.links = from.links;
  }
}

export class Program {
  /**
   * INPUT: take in what the cards hold.
   * @param {Problem} problem
   */
  constructor(problem) {
    this.points = problem.demands.length;
    this.terminals = problem.legs.length;
    this.alternatives = problem.alternatives;
    this.decisions = problem.decisions ?? 3;
    this.sizes = Float32Array.of(0, ...problem.sizes);
    this.fleet = Float32Array.of(0, ...problem.counts);
    // The smallest real size.
    this.fleet[problem.counts.length - 1] = ENDLESS;
    /** True distances, by terminal and point. */
    this.d = [[], ...problem.legs].map((row) => Float32Array.of(0, ...row));
    this.dist = new Float32Array((this.points + 1) * ROW);
    problem.distances.forEach((row, at) => this.dist.set(row, cell(at + 1, 2)));
    this.plan = new Level(this.points, this.terminals);
    this.trial = new Level(this.points, this.terminals);
    this.backup = new Level(this.points, this.terminals);
    this.plan.free.set(this.fleet);
    this.plan.caty = this.sizes[1];
    problem.demands.forEach((demand, at) => {
      this.plan.route[cell(at + 1, 1)] = demand;
      this.plan.total[cell(at + 1, 1)] = 2;
    });
    this.saving();
  }

  /** SAVING: work out Tillman's distances, and from them each terminal's savings. */
  saving() {
    for (let i = 1; i <= this.points; i++) {
      const nearest = Math.min(...this.d.slice(1).map((row) => row[i]));
      this.dist[cell(i, 1)] = nearest;
      for (let k = 1; k <= this.terminals; k++) {
        const sav = this.plan.sav[k];
        sav[cell(i, 1)] = nearest - single(this.d[k][i] - nearest);
        for (let j = 2; j <= i; j++) {
          const gain = this.gain(sav, i, j);
          sav[cell(i, j)] = gain === 0 ? -1 : gain;
        }
      }
    }
  }

  /**
   * What a cell saves.
   * @param {Float32Array} sav
   * @param {number} i
   * @param {number} j
   */
  gain(sav, i, j) {
    return single(
      single(sav[cell(i, 1)] + sav[cell(j - 1, 1)]) - this.dist[cell(i, j)],
    );
  }

  /**
   * STEP: choose a link and make it.
   * @returns {Iteration | null} null if no link is left.
   */
  step() {
    this.check(this.plan);
    const cells = this.rank(this.plan, this.alternatives);
    if (cells.length === 0) return null;
    // AHEAD: the first alternative with the largest sum wins.
    const alternatives = cells.map((first) => this.branch(first));
    let best = 0;
    alternatives.forEach(({ sum }, m) => {
      if (sum > alternatives[best].sum) best = m;
    });
    const chosen = this.join(this.plan, cells[best]);
    const trucks = [...this.sizes.slice(1, -1)].map((capacity, at) => ({
      capacity,
      allocated: this.fleet[at + 1] - this.plan.free[at + 1],
    }));
    return { alternatives, chosen, trucks };
  }

  /**
   * BRANCH: try an alternative, and the three best links after it.
   * @param {Cell} first
   */
  branch(first) {
    const link = this.note(this.plan, first);
    if (this.alternatives === 1)
      return { link, sum: first.saving, branches: [] };
    const { trial, backup } = this;
    backup.copy(this.plan);
    this.join(backup, first);
    this.check(backup);
    let most = 0;
    const branches = this.rank(backup, 3).map((second) => {
      trial.copy(backup);
      const links = [this.join(trial, second)];
      this.check(trial);
      const third = this.decisions === 2 ? null : this.maxium(trial);
      if (third) links.push(this.note(trial, third));
      const later = single(second.saving + (third ? third.saving : 0));
      most = Math.max(most, later);
      return { links, sum: single(first.saving + later) };
    });
    return { link, sum: single(first.saving + most), branches };
  }

  /**
   * CHECK: give each allowed cell its best terminal's saving.
   * @param {Level} level
   */
  check(level) {
    for (let i = 2; i <= this.points; i++) {
      for (let j = 2; j <= i; j++) {
        let best = 0;
        if (this.restr(level, i, j)) {
          for (let k = 1; k <= this.terminals; k++) {
            if (level.sav[k][cell(i, j)] > best)
              best = level.sav[k][cell(i, j)];
          }
        }
        level.total[cell(i, j)] = best;
      }
    }
  }

  /**
   * RESTR: whether a cell may be linked.
   * @param {Level} level
   * @param {number} i
   * @param {number} j
   */
  restr({ total, route, caty }, i, j) {
    const areEnds = total[cell(i, 1)] !== 0 && total[cell(j - 1, 1)] !== 0;
    const fits = single(route[cell(i, 1)] + route[cell(j - 1, 1)]) <= caty;
    return areEnds && fits && route[cell(i, j)] === 0;
  }

  /**
   * MAXIUM: the first largest cell in row order.
   * @param {Level} level
   * @returns {Cell | null}
   */
  maxium({ total }) {
    let best = null;
    let xmax = 0;
    for (let i = 2; i <= this.points; i++) {
      for (let j = 2; j <= i; j++) {
        if (total[cell(i, j)] > xmax) {
          xmax = total[cell(i, j)];
          best = { i, j, saving: xmax };
        }
      }
    }
    return best;
  }

  /**
   * RANK: the best cells, in order.
   * @param {Level} level
   * @param {number} most
   */
  rank(level, most) {
    const cells = [];
    while (cells.length < most) {
      const best = this.maxium(level);
      if (!best) break;
      cells.push(best);
      level.total[cell(best.i, best.j)] = 0;
    }
    return cells;
  }

  /**
   * NOTE and FIND5K: a cell as a link, at its first terminal.
   * @type {(level: Level, cell: Cell) => Link}
   */
  note(level, { i, j, saving }) {
    let terminal = 1;
    while (level.sav[terminal][cell(i, j)] !== saving) terminal++;
    return { points: [j - 1, i], terminal, saving };
  }

  /**
   * JOIN and CHANGE: make a link, in the plan or in a trial.
   * @param {Level} level
   * @param {Cell} chosen
   */
  join(level, chosen) {
    const link = this.note(level, chosen);
    const [low, high] = link.points;
    this.remove(level, high);
    this.remove(level, low);
    const load = this.set5rt(level, chosen);
    this.capcty(level, load);
    this.sav2(level, chosen, link.terminal);
    const stops = [
      ...this.walk(level, low, high).reverse(),
      ...this.walk(level, high, low),
    ];
    for (const point of stops) {
      level.route[cell(point, 1)] = load;
      this.fd5rt(level, point, link.terminal);
    }
    this.loop(level, stops[0], stops[stops.length - 1]);
    return link;
  }

  /**
   * SET5RT: each point trades a leg for the link. Returns the load.
   * @param {Level} level
   * @param {Cell} chosen
   */
  set5rt(level, { i, j }) {
    level.total[cell(i, 1)] -= 1;
    level.total[cell(j - 1, 1)] -= 1;
    level.links += 1;
    level.route[cell(i, j)] = level.links;
    return single(level.route[cell(i, 1)] + level.route[cell(j - 1, 1)]);
  }

  /**
   * SNUG: the smallest size that can carry a load.
   * @param {number} load
   */
  snug(load) {
    let n = 1;
    while (this.sizes[n + 1] >= load) n++;
    return n;
  }

  /**
   * REMOVE and VACATE: a route gives back the smallest busy truck that fits.
   * @param {Level} level
   * @param {number} point
   */
  remove(level, point) {
    if (level.total[cell(point, 1)] !== 1) return;
    let n = this.snug(level.route[cell(point, 1)]);
    while (level.free[n] >= this.fleet[n]) n--;
    level.free[n] += 1;
  }

  /**
   * CAPCTY: take the smallest free truck that fits.
   * @param {Level} level
   * @param {number} load
   */
  capcty(level, load) {
    let n = this.snug(load);
    while (level.free[n] === 0) n--;
    level.free[n] -= 1;
    level.caty = this.sizes[level.free.findIndex((count) => count !== 0)];
  }

  /**
   * SAV2: a point on a route saves by its true distance.
   * @param {Level} level
   * @param {Cell} chosen
   * @param {number} k
   */
  sav2(level, { i, j, saving }, k) {
    const sav = level.sav[k];
    for (const point of [i, j - 1]) sav[cell(point, 1)] = this.d[k][point];
    for (const point of [i, j - 1])
      if (level.total[cell(point, 1)] === 1) this.renew(sav, point);
    sav[cell(i, j)] = saving;
  }

  /**
   * RENEW: work a point's savings out again. Two 1970 faults are here: the row of point 2 and the
   * column of the last point but one are skipped, and a saving of zero stays, and so is blocked.
   * @param {Float32Array} sav @param {number} point
   */
  renew(sav, point) {
    for (let j = 2; point >= 3 && j <= point; j++) {
      if (sav[cell(point, j)] !== 0)
        sav[cell(point, j)] = this.gain(sav, point, j);
    }
    for (let i = point + 1; point <= this.points - 2 && i <= this.points; i++) {
      if (sav[cell(i, point + 1)] !== 0)
        sav[cell(i, point + 1)] = this.gain(sav, i, point + 1);
    }
  }

  /**
   * The cell of two points.
   * @param {number} a
   * @param {number} b
   */
  pair(a, b) {
    return cell(Math.max(a, b), Math.min(a, b) + 1);
  }

  /**
   * CHOOSE: the stops from a point on, going away from another.
   * @param {Level} level
   * @param {number} start
   * @param {number} from
   */
  walk(level, start, from) {
    const stops = [from, start];
    for (let next = 1; next <= this.points; next++) {
      const [before, here] = [stops[stops.length - 2], stops[stops.length - 1]];
      if (
        next !== here &&
        next !== before &&
        level.route[this.pair(here, next)] !== 0
      ) {
        stops.push(next);
        // Look again, from the new stop.
        next = 0;
      }
    }
    return stops.slice(1);
  }

  /**
   * FD5RT: block a point at every terminal but its route's.
   * @param {Level} level
   * @param {number} point
   * @param {number} home
   */
  fd5rt(level, point, home) {
    for (let k = 1; k <= this.terminals; k++) {
      for (let other = 1; k !== home && other <= this.points; other++) {
        if (other !== point) level.sav[k][this.pair(point, other)] = 0;
      }
    }
  }

  /**
   * LOOP: block the link that would close a route into a ring.
   * @param {Level} level
   * @param {number} a
   * @param {number} b
   */
  loop(level, a, b) {
    if (level.route[this.pair(a, b)] !== 0) return;
    for (const sav of level.sav) sav[this.pair(a, b)] = 0;
  }

  /**
   * TOUR and FD5K: the route that ends at a point.
   * @param {number} first
   * @returns {Route}
   */
  tour(first) {
    const { plan } = this;
    const stops = this.walk(plan, first, 0);
    const link = this.pair(stops[0], stops[1]);
    const terminal = plan.sav.findIndex((sav) => sav[link] !== 0);
    let distance = this.d[terminal][first];
    for (let at = 1; at < stops.length; at++) {
      distance = single(
        distance + this.dist[this.pair(stops[at - 1], stops[at])],
      );
    }
    distance = single(distance + this.d[terminal][stops[stops.length - 1]]);
    const load = plan.route[cell(first, 1)];
    // LOAD: the size that is printed need not be the one that was taken.
    return {
      terminal,
      stops,
      distance,
      load,
      truck: this.sizes[this.snug(load)],
    };
  }

  /** Whether a link is left that only the trucks of its own two routes could carry: a 1970 fault. */
  isHeldBack() {
    const { plan, trial } = this;
    const ends = [...Array(this.points + 1).keys()].filter(
      (point) => plan.total[cell(point, 1)],
    );
    /** @type {(i: number, low: number) => boolean} */
    const isHeld = (i, low) => {
      if (low >= i || !plan.sav.some((sav) => sav[cell(i, low + 1)] > 0))
        return false;
      trial.copy(plan);
      for (const point of [i, low]) this.remove(trial, point);
      trial.caty = this.sizes[trial.free.findIndex((count) => count > 0)];
      return this.restr(trial, i, low + 1);
    };
    return (
      this.sizes.length > 3 &&
      ends.some((i) => ends.some((low) => isHeld(i, low)))
    );
  }

  /** FINISH: the routes so far, and the total with the one-point trips. */
  finish() {
    const routes = [];
    let total = 0;
    for (let i = 1; i <= this.points; i++) {
      const legs = this.plan.total[cell(i, 1)];
      if (legs === 2) total = single(total + 2 * this.dist[cell(i, 1)]);
      if (legs !== 1) continue;
      const route = this.tour(i);
      if (route.stops[route.stops.length - 1] < i) continue;
      routes.push(route);
      total = single(total + route.distance);
    }
    return { routes, total };
  }
}
