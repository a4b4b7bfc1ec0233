"""The grammar of the ``tep-lessons`` command."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence


def parse(arguments: Sequence[str] | None) -> Namespace:
    """The command and its options. A bad command line ends the program, with status 2."""
    parser = _parser()
    options, rest = parser.parse_known_args(arguments)
    # argparse takes a plan's words before a flag, but not after one.
    if options.command == "check" and not any(word.startswith("--") for word in rest):
        options.additions += rest
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return options


def _parser() -> ArgumentParser:
    # No abbreviations: a script that used one would break when a flag is added.
    top = ArgumentParser(
        "tep-lessons",
        description="Plan where to build power lines.",
        epilog="Exit status: 0 adequate, 1 no adequate plan, 2 bad input.",
        allow_abbrev=False,
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    plan = command("plan", "Find a plan for a case.")
    check = command("check", "Judge a plan by the DC model.")
    compare = command("compare", "Run the four heuristics on a case.")
    cases = command("cases", "List the built-in cases.")
    fetch = command("fetch", "Download a case that is not shipped.")
    homework = command("homework", "Make a network for each student, and an answer key.")

    for each in (plan, check, compare):
        _case_arguments(each)
    for each in (plan, check, compare, cases):
        each.add_argument("--json", action="store_true", help="print one JSON object")
    for each in (plan, compare):
        each.add_argument(
            "--seed", type=int, metavar="N", help="seed for random ties and for search"
        )

    methods = "least-effort, load-shedding, villasana-garver, levi-calovic, exact or search"
    plan.add_argument("--method", required=True, help=methods)
    plan.add_argument(
        "--prune",
        choices=["once", "repeat", "none"],
        default="once",
        help="for a heuristic (default: once)",
    )
    plan.add_argument("--time-limit", type=float, metavar="S", help="stop after so many seconds")
    plan.add_argument("--report", metavar="FILE", help="write a report as one .html page")
    plan.add_argument("--csv", metavar="FILE", help="write the plan as a .csv file")
    check.add_argument(
        "additions", nargs="*", help="circuits, as in 2-6x4 3-5; or a saved plan's file"
    )
    fetch.add_argument("case", help="colombia93")
    homework.add_argument("folder", help="where to write; nothing is overwritten")
    homework.add_argument("students", nargs="+", help="their names or numbers")
    homework.add_argument("--seed", type=int, default=0, metavar="N", help="change it each term")
    homework.add_argument("--buses", type=int, default=6, metavar="N", help="4 to 20 (default: 6)")
    return top


def _case_arguments(command: ArgumentParser) -> None:
    command.add_argument("case", help="a built-in name, a CSV folder, an .xlsx file or a .m file")
    add = command.add_argument_group("changing the case").add_argument
    add("--scale-demand", type=float, default=1.0, metavar="F", help="multiply all demand")
    add("--scale-generation", type=float, default=1.0, metavar="F", help="multiply all generation")
    add("--copies", type=int, metavar="N", help="offer N parallel copies of each existing circuit")
    add("--offer-status-zero", action="store_true", help="offer a .m file's branches of status 0")
    add(
        "--cost-per-circuit", type=float, default=0.0, metavar="C", help="each of those costs C ..."
    )
    add(
        "--cost-per-reactance",
        type=float,
        default=0.0,
        metavar="R",
        help="... plus R times its reactance",
    )
