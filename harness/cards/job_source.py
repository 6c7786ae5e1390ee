"""Finding a program's source cards, and the data that goes with them, in a file or a job."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hering.decks.errors import Finding, InputError, printable
from hering.harness.cards import jcl, job_data, job_writer
from hering.harness.cards.jcl import DataSet
from hering.harness.cards.media import Card

_CURE = "hering runs this deck on its own program. `hering emulate` runs the job's."


@dataclass
class Job:
    """A program's source, and the cards for the units that it reads."""

    source: list[Card] = field(default_factory=list)
    data: dict[int, list[Card]] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)


def is_job(cards: Sequence[Card]) -> bool:
    """Say whether there is job control among these cards."""
    return any(card.text.startswith("//") or job_data.is_monitor_card(card) for card in cards)


def jobs(name: str, cards: Sequence[Card]) -> list[Job]:
    """Return each job that has source or data. A file without job control is all source."""
    if not is_job(cards):
        return [Job(list(cards))]
    try:
        all_jobs = [job for data_sets in jcl.jobs(cards) for job in _within(name, data_sets)]
    except jcl.NotFollowedError as error:
        raise InputError(f"{name}: {error}") from None
    return [job for job in all_jobs if job.source or job.data]


def only(name: str, cards: Sequence[Card]) -> Job:
    """Return a file's one job, and refuse several."""
    all_jobs = jobs(name, cards)
    if len(all_jobs) > 1:
        raise InputError(f"{name}: the file holds {len(all_jobs)} jobs. Give one at a time.")
    return all_jobs[0] if all_jobs else Job()


def _within(name: str, data_sets: list[DataSet]) -> list[Job]:
    """Return one job of OS/360, or each WATFOR job that stands in it."""
    cards = [card for data_set in data_sets for card in data_set.cards]
    if any(map(job_data.is_monitor_card, cards)):
        return _watfor(cards)
    job = Job()
    live = [each for each in data_sets if not each.idle]
    for data_set in filter(_holds_source, live):
        job.source += data_set.cards
    others = [each for each in live if not _holds_source(each)]
    for unit in (1, 5):
        if given := _given_to(name, unit, others):
            job.data[unit] = given
    read = {card.number for cards in (job.source, *job.data.values()) for card in cards}
    for data_set in data_sets:
        if unread := [
            card for card in data_set.cards if card.number not in read and not card.blank
        ]:
            what = printable(data_set.name) or "no DD statement"
            message = f"card {unread[0].number}: the cards after {what} are not read."
            job.warnings.append(Finding("not-read", message))
    return [job]


def _holds_source(data_set: DataSet) -> bool:
    if data_set.ddname not in ("SYSIN", "") or data_set.name.startswith(("GO.", "LKED.")):
        return False
    return data_set.name.startswith("FORT.") or any(map(job_data.is_end_card, data_set.cards))


def _given_to(name: str, unit: int, data_sets: list[DataSet]) -> list[Card]:
    """Return the cards of a unit. IBM's procedures give unit 5 the SYSIN of the last step."""
    units = [each for each in data_sets if each.ddname == f"FT{unit:02}F001"]
    if not units and unit == 5:
        units = [
            each for each in data_sets if each.name in ("GO.SYSIN", "SYSIN", "") and each.cards
        ]
    if len(units) > 1:
        places = " and ".join(str(each.number) for each in units[:2])
        raise InputError(f"{name}: cards {places} both begin the data of unit {unit}. Keep one.")
    return job_data.source_of(units[0], data_sets).cards if units else []


def _watfor(cards: list[Card]) -> list[Job]:
    all_jobs = [Job()]
    for opener, run in job_data.monitored(cards):
        keyword = opener.upper()
        if keyword.startswith("$JOB"):
            all_jobs.append(Job())
        job = all_jobs[-1]
        if keyword.startswith(("$ENTRY", "$DATA")):
            job.data.setdefault(5, []).extend(run)
        elif keyword.startswith("$JOB") or any(map(job_data.is_end_card, run)):
            job.source += run
        elif unread := [card for card in run if not card.blank]:
            message = f"card {unread[0].number}: these cards are neither source nor data."
            job.warnings.append(Finding("not-read", message))
    return all_jobs


def warnings_of_other_source(name: str, cards: Sequence[Card]) -> list[Finding]:
    """Return a warning if a deck comes with a program that is not the one that hering runs."""
    if not any(map(job_data.is_end_card, cards)):
        return []
    for source in _sources(name, cards):
        if not any(map(job_data.is_end_card, source)):
            continue
        theirs = _statements([card.text for card in source if not card.holds_no_statement])
        place = f"card {source[0].number}"
        if theirs == _our_statements(2):
            message = f"{place}: this job's source makes two decisions, as --decisions 2 does."
            return [Finding("two-decisions", f"{message} `hering emulate` runs the job itself.")]
        if theirs != _our_statements(3):
            return [Finding("other-source", f"{place}: the source here is not ours. {_CURE}")]
    return []


def _sources(name: str, cards: Sequence[Card]) -> list[list[Card]]:
    """Return the source of each job, or that which stands before the data of a plain file."""
    if not is_job(cards):
        return [list(cards[: len(cards) - len(job_data.after_source(list(cards)))])]
    try:
        return [job.source for job in jobs(name, cards)]
    except InputError:
        # Its data is in doubt, which the deck's reader has judged. Its source is not.
        return [each.cards for job in jcl.jobs(cards) for each in job if _holds_source(each)]


def _our_statements(decisions: int) -> list[str]:
    return _statements([line for line in job_writer.our_source(decisions) if line[0] != "C"])


def _statements(lines: list[str]) -> list[str]:
    return [line[:72].rstrip() for line in lines]
