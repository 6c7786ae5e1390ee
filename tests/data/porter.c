/* A port as an outsider might write it: its own data structures, and no line from legacy/.
 * It reads a deck on standard input. An argument names one mistake to make; each is marked by M. */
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
  int legs[50], next[50][2], home[50], links;
  char number[50][50], truck[50];
} Plan;

static int n, terminals, sizes, alternatives;
static double far[50][50], leg[5][50], nearest[50], demand[50], size[20], fleet[20];

static double r(double x) { return M("double") ? x : (float)x; }
static double kept(int wide, double x) { return wide ? x : r(x); }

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
  int places = -1, power = 0, sign = 1, power_sign = 1, begun = 0, in_power = 0, last = width;
  if (decimals ? M("drops-trailing-blanks") : M("drops-trailing-blanks-in-integers"))
    while (last && text[last - 1] == ' ') last--;
  for (int at = 0; at < last && text[at]; at++) {
    char key = text[at];
    if (key == '&' && (decimals ? begun ? M("no-ampersand-in-exponent") : M("no-ampersand") : M("no-ampersand-in-integers"))) exit(4);
    if (key == '+' && (decimals ? !begun && M("no-plus") : M("no-plus-in-integers"))) exit(4);
    if (key == 'D' && M("no-d-exponent")) break;
    if (key == 'E' && M("no-e-exponent")) break;
    if (key == ' ') {
      int inner = (int)strspn(text + at, " ") < width - at;
      if (inner && M("drops-inner-blanks")) continue;
      if (inner && places >= 0 && !in_power && M("drops-blanks-in-fractions")) continue;
      if (in_power && M("refuses-blanks-in-exponents")) exit(4);
      if (!begun) continue;
      key = '0';
    }
    if (key == 'E' || key == 'D') in_power = 1;
    else if (key == '.') places = 0, begun = 1;
    else if (strchr("+-&", key)) {
      if (begun && !in_power && (key == '-' ? M("no-bare-minus-exponent") : M("no-bare-plus-exponent"))) break;
      in_power = begun;
      if (key == '-') *(begun ? &power_sign : &sign) = begun && M("unsigned-exponent") ? 1 : -1;
    } else if (in_power) power = 10 * power + key - '0';
    else digits = 10 * digits + key - '0', places += places >= 0, begun = 1;
  }
  if (!decimals) return sign * digits;
  if (places < 0 && M("hundredths-by-product") && !in_power) return r(digits * (float)0.01);
  if (places < 0) places = M("no-implied-point") || (in_power && M("no-implied-point-with-exponent")) ? 0 : 2;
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
  column = 0;
  if (M("sizes-start-a-card") && sizes > 6) read_values(row, sizes), read_values(row + sizes, sizes);
  else read_values(row, 2 * sizes);
  for (int s = 0; s < sizes; s++) fleet[s] = row[s], size[s] = row[sizes + s];
  if (!M("mends-endless-smallest")) fleet[sizes - 2] = 99999;
  if (M("endless-closing-size")) fleet[sizes - 2] = row[sizes - 2], fleet[sizes - 1] = 99999;
  if (M("drops-empty-sizes"))
    for (int s = 0; s < sizes - 1; s++)
      if (!fleet[s]) memmove(fleet + s, fleet + s + 1, (19 - s) * 8), memmove(size + s, size + s + 1, (19 - s) * 8), sizes--, s--;
  memcpy(p->free, fleet, sizeof fleet);
  if (n == 1 && M("reads-a-row-for-one-point")) read_values(row, 1);
  for (int a = 1; a < n; a++) read_values(far[a], a);
  for (int t = 0; t < terminals; t++) read_values(leg[t], n);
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
    for (int t = 1; t < terminals - M("last-terminal-never-nearest"); t++) nearest[a] = LO(nearest[a], leg[t][a]);
    p->legs[a] = 2, p->load[a] = demand[a], p->home[a] = -1;
    for (int t = 0; t < terminals; t++) {
      p->base[t][a] = M("tillman-doubled") ? r(2 * nearest[a] - leg[t][a]) : r(nearest[a] - r(leg[t][a] - nearest[a]));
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
  while (s < sizes - 2 && size[s + 1] >= load) s++;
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
  return M("strict-fit") ? load < largest : load <= largest + 1e-4 * M("fit-with-tolerance");
}

static Plan plan;

/* The best `most` links, in order. */
static int ranked(Plan *p, Link *best, int most, int depth) {
  int count = 0, s = 0;
  Plan *trucks = M("trial-keeps-largest-truck") ? &plan : p;
  while (s < sizes - 2 && !trucks->free[s] && !M("largest-never-runs-out")) s++;
  for (int a = 1; a < n; a++)
    for (int b = 0; b < a; b++) {
      if (!allowed(p, a, b, size[s])) continue;
      double top = p->saving[0][a][b];
      for (int t = 1; t < terminals; t++) top = HI(top, p->saving[t][a][b]);
      for (int t = 0; t < terminals; t++) {
        double g = p->saving[t][a][b];
        if (g != top && !M("each-terminal-is-an-alternative")) continue;
        if (g <= (M("tiny-saving-ignored") ? 1e-3 : 0) || (M("saving-below-one-ignored") && g < 1)) continue;
        int at = count, last = depth == 0 ? M("last-of-equal-savings") : depth == 1 ? M("last-of-equal-alternatives") : depth == 2 && M("last-of-equal-branches");
        while (at && (g > best[at - 1].saving + 1e-4 * M("savings-with-tolerance") ||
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
  int end = stops[walk(p, a, stops) - 1];
  for (int e = 0; e < 2; e++)
    if (p->legs[ends[e]] == 1 && !(e && p->legs[a] == 1 && M("gives-back-one-truck"))) {
      int s = snug(p->load[ends[e]]);
      while (s && p->free[s] >= fleet[s] && !M("gives-back-the-snug-size")) s--;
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
    p->base[t][a] = leg[t][a], p->base[t][b] = leg[t][b];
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
      for (int o = 0; o < n && other != t && !M("blocks-no-terminal"); o++) PAIR(p->saving[other], q, o) = 0;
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
      sum = HI(sum, own), ahead = HI(ahead, r(s2 + s3));
    }
    if (m < 10) old[m] = sum;
    if (!m || sum > top + 1e-3 * M("sums-with-tolerance") || (sum == top && M("last-of-equal-sums")) ||
        (sum == top && M("equal-sums-by-cell") && 100 * first[m].a + first[m].b < 100 * link->a + link->b))
      top = sum, *link = first[m];
  }
  return count;
}

/* Printing */
static void F(double x, int width, int decimals) {
  char text[64];
  double scale = pow(10, decimals), shown = x;
  if (decimals ? M("cents-half-up") : x > 0 ? M("half-up") : M("negative-half-away")) shown = round(x * scale) / scale;
  if (!decimals && x < 0 && M("negative-half-up")) shown = floor(x + 0.5);
  if (decimals && M("cents-in-single")) shown = rint(r(x * scale)) / scale;
  if (!decimals && M("truncates")) shown = trunc(x);
  if (fabs(shown) * scale <= 0.5 && !M("minus-zero")) shown = 0;
  int length = sprintf(text, "%#*.*f", width, decimals, shown);
  int stars = length > width;
  if (width == 6 ? (x < 0 ? M("no-stars-below-zero") : M("no-stars")) : width == 7 ? M("no-stars-in-loads") : M("no-stars-in-miles")) stars = 0;
  if (M("stars-judged-before-rounding") && x > 0 && x * scale < pow(10, width - 1)) stars = 0;
  if (M("stars-when-full") && text[0] != ' ' && x != 99999) stars = 1;
  printf("%.*s", stars ? width : length, stars ? "**********" : text);
}

static void stars(void) { puts("0  *  *  *  *  *  *  *  *  *  *"); }
static void cell(double x) { printf("  "), F(x, 6, 0); }
static int pages(int width, int more) { return (n + width - 1 + more) / width; }

static void matrix(int t, double *first, double (*pairs)[50]) {
  int width = 15 + M("sixteen-columns") - M("fourteen-columns");
  for (int page = 0; page < LO(pages(width, M("empty-matrix-page")), M("three-matrix-pages") ? 3 : 9); page++) {
    if (t) printf("1%20sSAVINGS MATRIX   TERMINAL NO.%3d\n", "", t);
    else printf("%c%20sDISTANCE MATRIX\n", page ? '1' : '-', "");
    for (int a = page * width; a < n; a++) {
      printf("0(%2d)", a + 1);
      for (int c = page * width; c <= a && c < (page + 1) * width; c++) cell(c ? pairs[a][c - 1] : first[a]);
      puts("");
    }
  }
}

static void truck_row(const char *label, double *values, double *less) {
  printf("0     %-19s", label);
  for (int s = 0; s < sizes - 1; s++) {
    int wraps = s == 10 && !M("truck-table-on-one-line");
    printf(wraps ? "\n    " : "    "), F(values[s] - (less ? less[s] : 0), 6, 0);
    if (s == 9 && M("ten-sizes-printed")) break;
  }
  puts("");
}

static void finish(Plan *p) {
  double total = 0, singles = 0;
  int stops[50], wide = M("double-total");
  for (int a = 0; a < n; a++) {
    if (p->legs[a] == 2) {
      double trip = 2 * (M("single-from-first-terminal") ? leg[0][a] : nearest[a]);
      if (M("mends-over-capacity")) trip *= ceil(demand[a] / size[0]);
      if (M("mends-single-trips")) p->free[taken(p, demand[a])]--;
      if (M("singles-last")) singles = r(singles + trip);
      else if (M("single-leg-by-leg")) total = r(r(total + trip / 2) + trip / 2);
      else if (!M("singles-left-out")) total = kept(wide, total + trip);
    }
    int count = p->legs[a] == 1 ? walk(p, a, stops) : 0, t = p->home[a];
    if (!count || (stops[count - 1] < a) != M("from-the-higher-end")) continue;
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
    puts("\n"), stars();
    printf("0     TERMINAL%2d  DEMAND POINTS ROUTED ARE", t + 1);
    for (int at = 0; at < count; at++) {
      if (at == 10 && M("ten-stops-printed")) break;
      if (at && at % 10 == 0 && !M("mends-long-route") && !(at > 10 && M("route-wraps-once"))) puts("");
      printf(" --%2d", stops[at] + 1);
    }
    printf("%s\n0     TOTAL DISTANCE OF ROUTE IS", count % 10 ? " --" : ""), F(miles, 10, 2);
    printf("\n0     QUANTITY REQUIRED ON ROUTE IS"), F(p->load[a], 7, 2);
    int label = M("mends-truck-label") ? p->truck[a] : snug(p->load[a]);
    if (M("label-larger-on-exact-fit") && label && size[label] == p->load[a]) label--;
    printf("  CAPACITY OF TRUCK IS"), F(size[label], 7, 2), puts(""), stars();
    total = kept(wide, total + (M("total-of-printed-routes") ? r(rint(miles * 100) / 100) : miles));
  }
  int width = 13 + M("fourteen-route-columns") - M("twelve-route-columns");
  for (int page = 0; page < LO(pages(width, M("empty-route-page")), M("three-route-pages") ? 3 : 9); page++) {
    printf("1%20sROUTE MATRIX\n%s", "", page ? "" : "0      DEMAND\n");
    for (int a = page * width; a < n; a++) {
      printf("%c(%2d)", a ? '0' : ' ', a + 1), cell(M("matrix-shows-demands") ? demand[a] : p->load[a]), cell(p->legs[a]);
      for (int c = HI(page * width, 1); c <= a && c < (page + 1) * width; c++) cell(p->number[a][c - 1]);
      puts("");
    }
  }
  printf("-%20sTRUCK ALLOCATION\n", "");
  truck_row("TRUCK CAPACITY", size, 0), truck_row("ASSUMED ALLOCATION", fleet, 0), truck_row("NUMBER ALLOCATED", fleet, p->free);
  printf("-     TOTAL DISTANCE FOR SYSTEM ="), F(r(total + singles), 10, 2), puts(""), stars();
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
