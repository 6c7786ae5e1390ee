/* Runs a program on many decks, without starting it afresh for each. Link with --wrap=main.
 *
 * Standard input holds, for each deck: a line with its milliseconds of processor time and the
 * lengths of its cards and of its right printout; then those cards and that printout.
 * For each deck on which the program does not print just that, standard output gets a line with
 * the deck's index, whether the program failed, and the length of what it printed; then that.
 * The program finds the cards in fort.1 and on its standard input, and prints to fort.3 or to its
 * standard output. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST = 1 << 19 };   /* bytes, of cards or of a printout */
enum { SECOND_TRY = 200 }; /* further milliseconds */

int __real_main(int count, char **words);

static int run(int count, char **words, int milliseconds) {
  int status;
  unlink("fort.3");
  if (fork() == 0) {
    struct rlimit size = {MOST, MOST}, core = {0, 0};
    struct itimerval time = {{0, 0}, {milliseconds / 1000, milliseconds % 1000 * 1000}};
    dup2(open("fort.1", O_RDONLY), 0);
    dup2(open("fort.3", O_WRONLY | O_CREAT, 0600), 1);
    setrlimit(RLIMIT_FSIZE, &size);
    setrlimit(RLIMIT_CORE, &core);
    setitimer(ITIMER_PROF, &time, NULL);
    exit(__real_main(count, words));
  }
  wait(&status);
  return status;
}

static int is_out_of_time(int status) { return WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF; }

/* A virtual machine can charge a right program for time that it spent waiting. So until the
 * program has shown an endless loop, a run that is out of time gets a second, longer try. */
static int fails(int count, char **words, int milliseconds) {
  static int has_looped;
  int status = run(count, words, milliseconds);
  if (is_out_of_time(status) && !has_looped) {
    status = run(count, words, milliseconds + SECOND_TRY);
    has_looped = is_out_of_time(status);
  }
  return status != 0;
}

int __wrap_main(int count, char **words) {
  /* On the heap, where a program that strays from its arrays does not find them. */
  char *cards = malloc(MOST), *right = malloc(MOST), *printed = malloc(MOST), header[80];
  int milliseconds, cards_length, right_length;
  /* Not stdin itself, whose buffer the program would inherit. */
  FILE *decks = fdopen(dup(0), "r");
  off_t place;
  for (int index = 0; fgets(header, sizeof header, decks); index++) {
    sscanf(header, "%d %d %d", &milliseconds, &cards_length, &right_length);
    fread(cards, 1, cards_length, decks);
    fread(right, 1, right_length, decks);
    unlink("fort.1");
    int file = open("fort.1", O_WRONLY | O_CREAT, 0600);
    write(file, cards, cards_length);
    close(file);
    /* A child that exits moves the shared file to the place that its buffer had reached. */
    place = lseek(fileno(decks), 0, SEEK_CUR);
    int failed = fails(count, words, milliseconds);
    lseek(fileno(decks), place, SEEK_SET);
    file = open("fort.3", O_RDONLY);
    int length = failed || file < 0 ? 0 : read(file, printed, MOST);
    close(file);
    if (failed || length != right_length || memcmp(printed, right, length)) {
      dprintf(1, "%d %d %d\n", index, failed, length);
      write(1, printed, length);
    }
  }
  return 0;
}
