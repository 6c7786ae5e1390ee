/* A port as an outsider might write it: its own data structures, and no line from legacy/.
 * It reads a deck on standard input. An argument names one mistake to make; each is marked by M. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *mistake = "";
#define M(name) ({ static int on = -1; if (on < 0) on = !strcmp(mistake, name); on; })
#define HI(a, b) ((a) > (b) ? (a) : (b))
#define LO(a, b) ((a) < (b) ? (a) : (b))
#define PAIR(m, a, b) m[HI(a, b)][LO(a, b)]

typedef struct { int a, b; double saving; } Link; /* a is the higher point */
typedef struct {
  double saving[5][50][50], base[5][50], load[50], free[20];
  int legs[50], next[50][2], home[50], links, limit;
  char number[50][50], truck[50];
} Plan;

static int n, terminals, sizes, alternatives;
static double far[50][50], leg[5][50], nearest[50], demand[50], size[20], fleet[20];

static double r(double x) { return M("double") ? x : (float)x; }
static double kept(int wide, double x) { return wide ? x : r(x); }

/* Some mistakes are made in one part of the deck, or one field of the printout: KIND-in-PART. */
static const char *part = "";
static int in_part(const char *kind) {
  size_t length = strlen(kind);
  return !strncmp(mistake, kind, length) && !strncmp(mistake + length, "-in-", 4) && !strcmp(mistake + length + 4, part);
}

/* As a sort without a comparator has it, in JavaScript. */
static int before_as_text(double a, double b) {
  char x[40], y[40];
  sprintf(x, "%.17g", a), sprintf(y, "%.17g", b);
  return strcmp(x, y) < 0;
}

/* Reading */
static char card[256];
static int column;

static void next_card(void) {
  do {
    memset(card, 0, sizeof card);
    if (!fgets(card, sizeof card, stdin)) exit(3);
  } while ((M("skips-empty-lines") && card[0] == '\n') || (M("skips-blank-cards") && card[strspn(card, " \n")] == 0) ||
           (M("skips-cards-blank-in-front") && strspn(card, " ") >= 6));
  int length = strcspn(card, "\n");
  if (M("short-card-not-padded")) card[length] = 0;
  else if (length < 80) memset(card + length, ' ', 80 - length);
  if (M("trims-cards")) {
    int end = strlen(card);
    while (end && strchr(" \n", card[end - 1])) card[--end] = 0;
  }
  column = 0;
}

static double field(const char *text, int width, int decimals) {
  double digits = 0;
  int places = -1, power = 0, sign = 1, power_sign = 1, begun = 0, in_power = 0, last = width, blanks = 0, ampersands = 0;
  if (decimals ? M("drops-trailing-blanks") : M("drops-trailing-blanks-in-integers"))
    while (last && text[last - 1] == ' ') last--;
  for (int at = 0; at < last && text[at]; at++) {
    char key = text[at];
    if (key == '&' && (decimals ? begun ? M("no-ampersand-in-exponent") : M("no-ampersand") : M("no-ampersand-in-integers"))) exit(4);
    if (key == '+' && (decimals ? !begun && M("no-plus") : M("no-plus-in-integers"))) exit(4);
    if (key == '&' && ampersands++ && M("first-ampersand-only")) break;
    if (key == '.' && !begun && M("no-leading-point")) exit(4);
    if (key == '0' && !begun && !decimals && at < width - 1 && M("leading-zero-is-octal")) return strtol(strndup(text + at, width - at), 0, 8);
    if (key == 'D' && M("no-d-exponent")) break;
    if (key == 'E' && M("no-e-exponent")) break;
    if (key == ' ') {
      int inner = (int)strspn(text + at, " ") < width - at;
      if (inner && M("drops-inner-blanks")) continue;
      if (inner && places >= 0 && !in_power && M("drops-blanks-in-fractions")) continue;
      if (in_power && M("refuses-blanks-in-exponents")) exit(4);
      if (in_power && M("drops-blanks-in-exponents")) continue;
      if (!begun) continue;
      if ((in_power && M("blank-ends-exponent")) || (inner && M("blank-ends-field"))) break;
      if (blanks++ && (decimals ? M("first-blank-only") : M("first-blank-only-in-integers"))) continue;
      if (blanks > 1 && inner && M("first-inner-blank-only")) continue;
      key = '0';
    }
    if (key == 'E' || key == 'D') in_power = 1;
    else if (key == '.') places = 0, begun = 1;
    else if (strchr("+-&", key)) {
      if (begun && !in_power && (key == '-' ? M("no-bare-minus-exponent") : M("no-bare-plus-exponent"))) break;
      in_power = begun;
      if (key == '-') *(begun ? &power_sign : &sign) = begun && M("unsigned-exponent") ? 1 : -1;
    } else if (in_power) power = M("one-digit-exponent") && isdigit(text[at - 1]) && strchr("+-&ED", text[at - 2]) ? power : 10 * power + key - '0';
    else digits = 10 * digits + key - '0', places += places >= 0, begun = 1;
  }
  if (!decimals) return sign * digits;
  if (places < 0 && M("hundredths-by-product") && !in_power) return r(digits * (float)0.01);
  if (places < 0) places = M("no-implied-point") || in_part("no-implied-point") || (in_power && M("no-implied-point-with-exponent")) ? 0 : 2;
  else if (M("always-implied-point")) places += 2;
  char spelled[64];
  if (M("exponent-by-product") && in_power) return r(r(digits / pow(10, places)) * r(pow(10, power_sign * power)));
  if (M("fraction-added") && !in_power) return r(floor(digits / pow(10, places)) + r(fmod(digits, pow(10, places)) / pow(10, places)));
  sprintf(spelled, "%.0fe%d", digits, power_sign * power - places);
  return sign * kept(M("double-values"), atof(spelled));
}

static void read_values(double *into, int count) {
  int per_card = M("thirteen-to-a-card") ? 13 : 12;
  if (!M("rows-run-on") || column == 0) next_card();
  for (int at = 0; at < count; at++) {
    if (column == 6 * per_card) next_card();
    into[at] = field(card + column, 6, 2);
    if (in_part("whole-numbers")) into[at] = trunc(into[at]);
    if (in_part("two-decimals")) into[at] = r(rint(into[at] * 100) / 100);
    if (in_part("plain-parser")) into[at] = r(atof(strndup(card + column, 6)) / (memchr(card + column, '.', 6) ? 1 : 100));
    if (M("splits-on-blanks") && column && card[column] != ' ' && card[column - 1] != ' ') exit(4);
    if (M("blank-field-refused") && strspn(card + column, " ") >= 6) exit(4);
    column += 6;
  }
  if (M("reads-whole-card") && column < 72 && (int)strspn(card + column, " ") < 72 - column) exit(4);
  if (M("reads-sequence-numbers") && strspn(card + 72, " ") < 8) exit(4);
  if (column == 72 && (count > 12 ? M("card-more-after-two-full") : M("card-more-after-full"))) next_card();
}

static void read_deck(Plan *p) {
  double row[50];
  next_card();
  if (M("control-by-scanf")) { if (sscanf(card, "%d %d %d %d", &n, &terminals, &sizes, &alternatives) < 4) exit(4); }
  else n = field(card, 10, 0), terminals = field(card + 10, 10, 0), sizes = field(card + 20, 10, 0), alternatives = field(card + 30, 10, 0);
  if (n > 50 - M("49-points") || terminals > 5 - M("4-terminals") || sizes > 20 - M("18-sizes") || n < 1 + M("no-lone-point")) exit(5);
  if (alternatives > 10 || sizes < 2 || terminals < 1) exit(5);
  if (M("9-alternatives")) alternatives = LO(alternatives, 9);
  column = 0, part = "trucks";
  if (M("sizes-start-a-card") && sizes > 6) read_values(row, sizes), read_values(row + sizes, sizes);
  else read_values(row, 2 * sizes);
  for (int s = 0; s < sizes; s++) fleet[s] = row[s], size[s] = row[sizes + s];
  for (int s = 0; s < sizes; s++) fleet[s] = M("counts-in-a-byte") ? (unsigned char)(int)fleet[s] : M("zero-count-is-one") ? HI(fleet[s], 1) : fleet[s];
  if (!M("mends-endless-smallest")) fleet[sizes - 2] = 99999;
  if (M("endless-closing-size")) fleet[sizes - 2] = row[sizes - 2], fleet[sizes - 1] = 99999;
  if (M("drops-empty-sizes"))
    for (int s = 0; s < sizes - 1; s++)
      if (!fleet[s]) memmove(fleet + s, fleet + s + 1, (19 - s) * 8), memmove(size + s, size + s + 1, (19 - s) * 8), sizes--, s--;
  memcpy(p->free, fleet, sizeof fleet);
  if (n == 1 && M("reads-a-row-for-one-point")) read_values(row, 1);
  part = "distances";
  for (int a = 1; a < n; a++) read_values(far[a], a);
  part = "terminals";
  for (int t = 0; t < terminals; t++) read_values(leg[t], n);
  part = "demands";
  read_values(demand, n);
  if (M("refuses-more-cards") && getchar() != EOF) exit(6);
}

/* The method */
static double gain(Plan *p, int t, int a, int b, int again) {
  double x = p->base[t][a], y = p->base[t][b], d = PAIR(far, a, b);
  if (again ? M("refresh-in-double") : M("saving-in-double")) return r(x + y - d);
  if (again ? M("refresh-high-first") : M("saving-high-first")) return r(r(p->base[t][HI(a, b)] - d) + p->base[t][LO(a, b)]);
  if (again ? M("refresh-low-first") : M("saving-low-first")) return r(r(p->base[t][LO(a, b)] - d) + p->base[t][HI(a, b)]);
  return kept(M("double-savings"), kept(M("double-savings"), x + y) - d);
}

static void set_up(Plan *p) {
  for (int a = 0; a < n; a++) {
    nearest[a] = leg[0][a];
    for (int t = 1; t < terminals - M("last-terminal-never-nearest"); t++)
      if (M("nearest-by-text") ? before_as_text(leg[t][a], nearest[a]) : leg[t][a] < nearest[a] || (!nearest[a] && M("zero-nearest-starts-again")))
        if (leg[t][a] || !M("zero-is-never-nearest")) nearest[a] = leg[t][a];
    if (M("nearest-starts-at-9999")) nearest[a] = LO(nearest[a], 9999);
    if (M("nearest-starts-at-99999")) nearest[a] = LO(nearest[a], 99999);
    p->legs[a] = 2, p->load[a] = demand[a], p->home[a] = -1;
    for (int t = 0; t < terminals; t++) {
      p->base[t][a] = M("tillman-doubled") ? r(2 * nearest[a] - leg[t][a]) : r(nearest[a] - r(leg[t][a] - nearest[a]));
      if (M("tillman-in-double")) p->base[t][a] = r(nearest[a] - (leg[t][a] - nearest[a]));
      if (M("no-tillman")) p->base[t][a] = leg[t][a];
      if (M("no-negative-base")) p->base[t][a] = HI(p->base[t][a], 0);
      for (int b = 0; b < a; b++) {
        double g = gain(p, t, a, b, 0);
        p->saving[t][a][b] = (g == 0 || (M("nearly-zero") && fabs(g) < 1e-4)) && !M("zero-stays-zero") ? -1 : g;
        if (g < 0 && M("negative-is-blocked")) p->saving[t][a][b] = 0;
      }
    }
  }
}

static int snug(double load) {
  int s = 0;
  while (s < sizes - 2 && size[s + 1] >= load - 1e-6 * M("size-with-tolerance") && !(s == 9 && M("ten-sizes-searched"))) s++;
  return s;
}

static int taken(Plan *p, double load) {
  int s = snug(load);
  if (M("takes-larger-on-exact-fit") && size[s] == load && s && p->free[s - 1]) s--;
  if (M("takes-largest")) for (s = 0; !p->free[s];) s++;
  while (s && !p->free[s] && !M("takes-a-size-that-is-out")) s--;
  return s;
}

static int allowed(Plan *p, int a, int b, double largest) {
  if (!p->legs[a] || !p->legs[b] || p->number[a][b]) return 0;
  if (M("mends-held-truck")) {
    if (p->legs[a] == 1) largest = HI(largest, size[(int)p->truck[a]]);
    if (p->legs[b] == 1) largest = HI(largest, size[(int)p->truck[b]]);
  }
  if (M("no-route-joins-a-route") && p->legs[a] + p->legs[b] == 2) return 0;
  double load = kept(M("fit-in-double") || M("double-loads"), p->load[a] + p->load[b]);
  if (M("fit-by-difference")) return p->load[a] <= r(largest - p->load[b]);
  return M("strict-fit") ? load < largest : load <= largest + 1e-4 * M("fit-with-tolerance") + 1e-6 * M("fit-with-small-tolerance") + 1e-6 * largest * M("fit-with-relative-tolerance");
}

static Plan plan;

/* Whether a link is made whose points' digits, run together, are this pair's. */
static int shares_a_key(Plan *p, int a, int b) {
  char key[8], other[8];
  sprintf(key, "%d%d", a + 1, b + 1);
  for (int c = 1; c < n; c++)
    for (int d = 0; d < c; d++)
      if (p->number[c][d] && (sprintf(other, "%d%d", d + 1, c + 1), !strcmp(key, other))) return 1;
  return 0;
}

static int is_larger(double a, double b, int depth) {
  if (depth == 0 ? M("savings-as-text") : depth == 1 ? M("alternatives-as-text") : depth == 2 && M("branches-as-text")) return before_as_text(b, a);
  if (depth && depth < 3 && M("comparator-in-integers")) return (int)(a - b) > 0;
  if (depth == 2 && M("branches-with-tolerance")) return a > b + 1e-6;
  if (M("savings-to-two-decimals")) return rint(a * 100) > rint(b * 100);
  return a > b + 1e-4 * M("savings-with-tolerance") + 1e-6 * M("savings-with-small-tolerance");
}

/* The best `most` links, in order. */
static int ranked(Plan *p, Link *best, int most, int depth) {
  int count = 0, s = 0;
  Plan *trucks = M("trial-keeps-largest-truck") ? &plan : p;
  while (s < sizes - 2 && !trucks->free[s] && !M("largest-never-runs-out")) s++;
  if (M("largest-only-falls") || (depth > 1 && M("trials-largest-only-falls"))) s = HI(s, p->limit);
  p->limit = s;
  for (int a = 1; a < n; a++)
    for (int b = 0; b < a; b++) {
      if (M("pairs-by-joined-digits") && shares_a_key(p, a, b)) continue;
      if (M("points-in-32-bits") && (!p->legs[a % 32] || !p->legs[b % 32])) continue;
      if (!PAIR(far, a, b) && M("zero-distance-is-no-road")) continue;
      if (!allowed(p, a, b, size[s])) continue;
      double top = p->saving[0][a][b];
      for (int t = 1; t < terminals; t++) top = HI(top, p->saving[t][a][b]);
      for (int t = 0; t < terminals; t++) {
        double g = p->saving[t][a][b];
        if (g != top && !M("each-terminal-is-an-alternative")) continue;
        if (g <= (M("tiny-saving-ignored") ? 1e-3 : M("tinier-saving-ignored") ? 1e-6 : 0) || (M("saving-below-one-ignored") && g < 1)) continue;
        int at = count, last = depth == 0 ? M("last-of-equal-savings") : depth == 1 ? M("last-of-equal-alternatives") : depth == 2 && M("last-of-equal-branches");
        while (at && (is_larger(g, best[at - 1].saving, depth) ||
                      (g == best[at - 1].saving && M("ties-by-cell-as-text") && before_as_text(100 * a + b + 102, 100 * best[at - 1].a + best[at - 1].b + 102)) ||
                      (g == best[at - 1].saving && (last || (M("column-order") && b < best[at - 1].b) ||
                                                    (M("row-backwards") && a == best[at - 1].a))))) at--;
        if (at && g == best[at - 1].saving && M("equal-savings-count-once")) break;
        if (at < most) {
          count += count < most;
          memmove(best + at + 1, best + at, (count - 1 - at) * sizeof *best);
          best[at] = (Link){a, b, g};
        }
        if (!M("each-terminal-is-an-alternative")) break;
      }
    }
  return count;
}

static int walk(Plan *p, int from, int *stops) {
  int count = 1;
  stops[0] = from;
  if (p->legs[from] == 2) return 1;
  for (stops[count++] = p->next[from][0]; !p->legs[stops[count - 1]] && count < 50; count++) {
    int *near = p->next[stops[count - 1]];
    stops[count] = near[near[0] == stops[count - 2]];
  }
  return count;
}

static void join(Plan *p, Link link, int trial) {
  int a = link.a, b = link.b, t = 0, ends[2] = {a, b}, stops[50];
  while (t < terminals - 1 && p->saving[t][a][b] != link.saving) t++;
  if (M("last-of-equal-terminals")) for (t = terminals - 1; p->saving[t][a][b] != link.saving;) t--;
  if (M("terminal-with-tolerance")) for (t = 0; fabs(p->saving[t][a][b] - link.saving) > 1e-6;) t++;
  int end = stops[walk(p, a, stops) - 1];
  for (int e = 0; e < 2; e++)
    if (p->legs[ends[e]] == 1 && !(e && p->legs[a] == 1 && M("gives-back-one-truck")) && !(ends[e] == 0 && M("first-point-gives-nothing-back"))) {
      int s = snug(p->load[ends[e]]);
      while (s && p->free[s] >= fleet[s] && !(s < snug(p->load[ends[e]]) && M("gives-back-one-size-up")) && !M("gives-back-the-snug-size")) s--;
      p->free[M("gives-back-its-own-truck") ? p->truck[ends[e]] : s] += !(trial && M("trial-gives-nothing-back"));
    }
  double load = kept(M("double-loads"), p->load[a] + p->load[b]);
  p->next[a][2 - p->legs[a]--] = b, p->next[b][2 - p->legs[b]--] = a;
  p->number[a][b] = ++p->links;
  int count = walk(p, end, stops);
  if (M("load-added-along-route")) { load = 0; for (int at = 0; at < count; at++) load = r(load + demand[stops[at]]); }
  int truck = taken(p, load);
  p->free[truck]--;
  if (!(trial && M("trial-does-not-refresh")) && !M("no-refresh")) {
    for (int e = 0; e < 2; e++) p->base[t][ends[e]] = leg[t][ends[e]];
    if (trial && M("trial-shares-legs")) memcpy(plan.base, p->base, sizeof plan.base);
    for (int e = 0; e < 2; e++)
      for (int q = ends[e], o = 0; o < n && (p->legs[q] == 1); o++) {
        int stale = (q == 1 && o == 0 && !M("mends-stale-first")) || (q == n - 2 && o == n - 1 && !M("mends-stale-last"));
        if (M("stale-both-ways") && (q + o == 1 || q + o == 2 * n - 3)) stale = 1;
        double *cell = &PAIR(p->saving[t], q, o);
        if (o == q || stale || (*cell == 0 && !M("refresh-unblocks")) || (*cell < 0 && M("refresh-only-positive"))) continue;
        if ((*cell = gain(p, t, q, o, 1)) == 0 && M("mends-zero-saving")) *cell = -1;
      }
  }
  p->saving[t][a][b] = link.saving;
  for (int at = 0; at < count; at++) {
    int q = stops[at];
    if (p->legs[q] || !M("inner-loads-stay")) p->load[q] = load;
    p->home[q] = t, p->truck[q] = truck;
    for (int other = 0; other < terminals && !(trial && M("trial-blocks-no-terminal")); other++)
      for (int o = 0; o < n && other != t && !M("blocks-no-terminal") && (t || !M("first-terminal-is-none")); o++) PAIR(p->saving[other], q, o) = 0;
  }
  for (int each = 0; each < terminals && count > 2 && !(trial > 1 && M("third-link-may-close-a-ring")); each++)
    PAIR(p->saving[each], stops[0], stops[count - 1]) = 0;
}

static int chosen(Link *link) {
  static Plan one, two;
  static double old[10], ahead;
  Link first[11], second[10], third;
  if (alternatives == 1) return ranked(&plan, link, 1, 0);
  int count = ranked(&plan, first, alternatives + M("one-alternative-more") - M("one-alternative-less"), 1);
  double top = 0;
  if (count < alternatives && M("too-few-means-no-look-ahead")) count = LO(count, 1);
  for (int m = 0; m < count; m++) {
    double s1 = first[m].saving, sum = s1, trucks[20];
    int wide = M("double-look-ahead");
    memcpy(trucks, one.free, sizeof trucks);
    one = plan;
    if (m && M("trucks-not-restored")) memcpy(one.free, trucks, sizeof trucks);
    join(&one, first[m], 1);
    int width = M("two-branches") ? 2 : M("four-branches") ? 4 : M("branches-as-alternatives") ? alternatives : 3;
    int branches = ranked(&one, second, width, 2);
    if (!branches && M("stale-branches")) sum = r(s1 + ahead);
    if (!branches && M("stale-sums") && m < 10) sum = HI(sum, old[m]);
    if (!branches && m && M("dead-end-ends-look-ahead")) break;
    if (!branches && count > 1 && M("dead-end-scores-nothing")) sum = 0;
    ahead = 0;
    for (int b = 0; b < branches; b++) {
      memcpy(trucks, two.free, sizeof trucks);
      two = one;
      if (b && M("branch-trucks-not-restored")) memcpy(two.free, trucks, sizeof trucks);
      join(&two, second[b], 2);
      double s2 = second[b].saving, s3 = ranked(&two, &third, 1, 3) && !M("two-decisions") ? third.saving : 0;
      if (!s3 && M("branch-needs-a-third-link")) continue;
      double own = M("look-ahead-left-to-right") ? r(r(s1 + s2) + s3) : kept(wide, s1 + kept(wide, s2 + s3));
      if (M("look-ahead-in-one-sum")) own = r(s1 + s2 + s3);
      if (M("third-link-in-place-of-sum")) own = r(s1 + HI(s2, s3));
      if (b && M("last-branch-counts")) sum = own;
      if (b && M("branch-sums-as-text") && before_as_text(own, sum)) continue;
      if (b && M("branch-sums-with-tolerance") && own < sum + 1e-4) continue;
      sum = HI(sum, own), ahead = HI(ahead, r(s2 + s3));
    }
    if (m < 10) old[m] = sum;
    if (!m || sum > top + 1e-3 * M("sums-with-tolerance") + 1e-6 * M("sums-with-small-tolerance") + 0.999 * M("sums-in-integers") || (M("sums-as-text") && before_as_text(top, sum)) || (sum == top && M("last-of-equal-sums")) ||
        (sum == top && M("equal-sums-by-cell") && 100 * first[m].a + first[m].b < 100 * link->a + link->b))
      top = sum, *link = first[m];
  }
  return count;
}

/* Printing */
static void F(const char *name, double x, int width, int decimals) {
  char text[64];
  double scale = pow(10, decimals), shown = x;
  if (decimals ? M("cents-half-up") : x > 0 ? M("half-up") : M("negative-half-away")) shown = round(x * scale) / scale;
  if (!decimals && x < 0 && M("negative-half-up")) shown = floor(x + 0.5);
  if (decimals && M("cents-in-single")) shown = rint(r(x * scale)) / scale;
  if (!decimals && M("truncates")) shown = trunc(x);
  part = name;
  if (in_part("half-up")) shown = round(x * scale) / scale;
  if (in_part("half-down")) shown = ceil(x * scale - 0.5) / scale;
  if (in_part("truncates")) shown = trunc(x * scale) / scale;
  /* As a formatter that starts from the shortest decimal does. */
  if (in_part("rounds-twice")) shown = rint(rint(x * scale * 10) / 10) / scale;
  if (fabs(shown) * scale <= 0.5 && !M("minus-zero")) shown = 0;
  int length = sprintf(text, "%#*.*f", width, decimals, shown);
  int stars = length > width;
  if (width == 6 ? (x < 0 ? M("no-stars-below-zero") : M("no-stars")) : width == 7 ? M("no-stars-in-loads") : M("no-stars-in-ten-columns")) stars = 0;
  if (in_part("no-stars")) stars = 0;
  if (M("stars-judged-before-rounding") && x > 0 && x * scale < pow(10, width - 1)) stars = 0;
  if (M("stars-when-full") && text[0] != ' ' && x != 99999) stars = 1;
  printf("%.*s", stars ? width : length, stars ? "**********" : text);
}

static void stars(void) { puts("0  *  *  *  *  *  *  *  *  *  *"); }
static void cell(const char *name, double x) { printf("  "), F(name, x, 6, 0); }
static int pages(int width, int more) { return (n + width - 1 + more) / width; }

static void matrix(int t, double *first, double (*pairs)[50]) {
  int width = 15 + M("sixteen-columns") - M("fourteen-columns");
  for (int page = 0; page < LO(pages(width, M("empty-matrix-page")), M("three-matrix-pages") ? 3 : 9); page++) {
    if (t) printf("1%20sSAVINGS MATRIX   TERMINAL NO.%3d\n", "", t);
    else printf("%c%20sDISTANCE MATRIX\n", page ? '1' : '-', "");
    for (int a = page * width; a < n; a++) {
      printf("0(%2d)", a + 1);
      for (int c = page * width; c <= a && c < (page + 1) * width; c++) cell(t ? c ? "saving" : "base" : c ? "distance" : "nearest", c ? pairs[a][c - 1] : first[a]);
      puts("");
    }
  }
}

static void truck_row(const char *label, double *values, double *less) {
  printf("0     %-19s", label);
  for (int s = 0; s < sizes - 1; s++) {
    int wraps = s == 10 && !M("truck-table-on-one-line");
    printf(wraps ? "\n    " : "    "), F(values == size ? "size" : less ? "allocated" : "count", values[s] - (less ? less[s] : 0), 6, 0);
    if (s == 9 && M("ten-sizes-printed")) break;
    if (s < sizes - 2 && !fleet[s + 1] && M("empty-size-is-not-printed")) s++;
  }
  puts("");
}

static void finish(Plan *p) {
  double total = 0, singles = 0;
  int stops[50], wide = M("double-total");
  double terms[50] = {0};
  int order[50];
  for (int a = 0; a < n; a++) {
    int at = a;
    for (; at && M("routes-sorted-as-text") && before_as_text(a + 1, order[at - 1] + 1); at--) order[at] = order[at - 1];
    order[at] = a;
  }
  for (int a = 0; a < n && M("singles-first"); a++) if (p->legs[a] == 2) total = r(total + 2 * nearest[a]);
  for (int turn = 0; turn < n; turn++) {
    int a = order[turn];
    if (p->legs[a] == 2 && !M("singles-first")) {
      double trip = 2 * (M("single-from-first-terminal") ? leg[0][a] : nearest[a]);
      terms[a] = trip;
      if (M("mends-over-capacity")) trip *= ceil(demand[a] / size[0]);
      if (M("mends-single-trips")) p->free[taken(p, demand[a])]--;
      if (M("singles-last")) singles = r(singles + trip);
      else if (M("single-leg-by-leg")) total = r(r(total + trip / 2) + trip / 2);
      else if (!M("singles-left-out")) total = kept(wide, total + trip);
    }
    int count = p->legs[a] == 1 ? walk(p, a, stops) : 0, t = p->home[a];
    if (!count || (M("ends-compared-as-text") ? before_as_text(stops[count - 1] + 1, a + 1) : stops[count - 1] < a) != M("from-the-higher-end")) continue;
    int z = stops[count - 1], long_sum = M("double-route");
    if (M("route-to-nearest-terminal"))
      for (int o = 0; o < terminals; o++) if (leg[o][a] + leg[o][z] < leg[t][a] + leg[t][z]) t = o;
    double miles = M("legs-last") ? 0 : M("legs-first") ? r(leg[t][a] + leg[t][z]) : leg[t][a];
    for (int at = 1; at < count; at++) miles = kept(long_sum, miles + PAIR(far, stops[at - 1], stops[at]));
    if (M("legs-last")) miles = r(miles + leg[t][a]);
    if (!M("legs-first")) miles = r(miles + leg[t][z]);
    if (M("route-added-backwards")) {
      miles = leg[t][z];
      for (int at = count - 1; at; at--) miles = r(miles + PAIR(far, stops[at - 1], stops[at]));
      miles = r(miles + leg[t][a]);
    }
    if (M("first-leg-last")) {
      miles = 0;
      for (int at = 1; at < count; at++) miles = r(miles + PAIR(far, stops[at - 1], stops[at]));
      miles = r(r(miles + leg[t][z]) + leg[t][a]);
    }
    if (M("route-ends-at-nearest")) miles = r(miles - leg[t][z] + nearest[z]);
    if (!miles && M("empty-route-is-not-printed")) continue;
    terms[a] = miles;
    puts("\n"), stars();
    printf("0     TERMINAL%2d  DEMAND POINTS ROUTED ARE", t + 1);
    for (int at = 0; at < count; at++) {
      if (at == 10 && M("ten-stops-printed")) break;
      if (at && at % 10 == 0 && !M("mends-long-route") && !(at > 10 && M("route-wraps-once"))) puts("");
      printf(" --%2d", stops[at] + 1);
    }
    printf("%s\n0     TOTAL DISTANCE OF ROUTE IS", count % 10 ? " --" : ""), F("miles", miles, 10, 2);
    printf("\n0     QUANTITY REQUIRED ON ROUTE IS"), F("load", p->load[a], 7, 2);
    int label = M("mends-truck-label") ? p->truck[a] : snug(p->load[a]);
    if (M("label-with-tolerance") && label < sizes - 2 && size[label + 1] >= p->load[a] - 1e-6) label++;
    if (M("label-larger-on-exact-fit") && label && size[label] == p->load[a]) label--;
    printf("  CAPACITY OF TRUCK IS"), F("truck", size[label], 7, 2), puts(""), stars();
    total = kept(wide, total + (M("total-of-printed-routes") ? r(rint(miles * 100) / 100) : miles));
  }
  if (M("total-backwards")) { total = 0; for (int a = n - 1; a >= 0; a--) total = r(total + terms[a]); }
  if (M("total-in-pairs")) { total = 0; for (int a = 0; a < n; a += 2) total = r(total + r(terms[a] + terms[a + 1])); }
  int width = 13 + M("fourteen-route-columns") - M("twelve-route-columns");
  for (int page = 0; page < LO(pages(width, M("empty-route-page")), M("three-route-pages") ? 3 : 9); page++) {
    printf("1%20sROUTE MATRIX\n%s", "", page ? "" : "0      DEMAND\n");
    for (int a = page * width; a < n; a++) {
      printf("%c(%2d)", a ? '0' : ' ', a + 1), cell("matrix-load", M("matrix-shows-demands") ? demand[a] : p->load[a]), cell("legs", p->legs[a]);
      for (int c = HI(page * width, 1); c <= a && c < (page + 1) * width; c++) cell("link", p->number[a][c - 1]);
      puts("");
    }
  }
  printf("-%20sTRUCK ALLOCATION\n", "");
  truck_row("TRUCK CAPACITY", size, 0), truck_row("ASSUMED ALLOCATION", fleet, 0), truck_row("NUMBER ALLOCATED", fleet, p->free);
  printf("-     TOTAL DISTANCE FOR SYSTEM ="), F("total", r(total + singles), 10, 2), puts(""), stars();
}

int main(int count, char **words) {
  Link link;
  if (count > 1) mistake = words[1];
  read_deck(&plan);
  set_up(&plan);
  printf("1%20sPROBLEM OF%3d TERMINALS     WITH%3d DEMAND POINTS\n", "", terminals, n);
  matrix(0, nearest, far);
  for (int t = 0; t < terminals; t++) matrix(t + 1, plan.base[t], plan.saving[t]);
  while (plan.links < n - 1 - M("one-link-short") - 2 * (n == 50 && M("47-links")) && chosen(&link)) join(&plan, link, 0);
  finish(&plan);
  return 0;
}
