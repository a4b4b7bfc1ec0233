"""The ``tep-lessons`` command. Exit status: 0 adequate, 1 no adequate plan, 2 bad input."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from .algorithms.compare import compare
from .algorithms.exact import exact
from .algorithms.heuristics import HEURISTICS
from .algorithms.run import Run
from .algorithms.search import search
from .algorithms.verdict import fault
from .arguments import parse
from .case import Case
from .errors import InputError, one_of
from .models.dc import operate
from .models.deadline import left_behind
from .readers import colombia
from .readers.load import BUILT_IN, files_of, load_case, load_plan
from .readers.text import begins, path_of
from .schema import PLAN_HEADER
from .teaching.homework import homework
from .views.markup import amount, table
from .views.report import OPENING, report
from .writers.files import make_sure_of
from .writers.save import save_plan

Options = argparse.Namespace


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status."""
    status = _command(parse(arguments))
    if arguments is None and left_behind():
        # Python would wait for a solver that has not yet heard that it should stop.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    return status


def _command(options: Options) -> int:
    commands = {
        "plan": _plan,
        "check": _check,
        "compare": _compare,
        "cases": _cases,
        "fetch": _fetch,
        "homework": _homework,
    }
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console may lack a bus name's letters
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: print(
            f"warning: {message}", file=sys.stderr
        )
        try:
            return commands[options.command](options)
        except (InputError, ArithmeticError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            print("Interrupted.", file=sys.stderr)
            return 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141


def _plan(options: Options) -> int:
    one_of("method", options.method, [*HEURISTICS, "exact", "search"])
    _check_outputs(options)
    case = _case(options)
    run = _run(case, options)
    additions = run.plan.to_frame()
    if options.json:
        _json(
            case=case.name,
            method=run.method,
            status=run.status,
            cost=run.cost,
            shed_mw=_shed_mw(run),
            iterations=run.iterations,
            additions=additions.drop(columns="cost").reset_index().to_dict("records"),
            message=run.message,
            bound=run.bound,
            gap=run.gap,
            lp_solves=run.lp_solves,
        )
        if not run.adequate:
            print(run.message, file=sys.stderr)
    else:
        print(
            run, *(["", table(additions, "")] if run.adequate and len(additions) else []), sep="\n"
        )
    _check_outputs(options)  # again, in case a file has appeared during the run
    if options.report:
        report(run, options.report, overwrite=True)
    if options.csv and run.adequate:
        save_plan(run.plan, options.csv, overwrite=True)
    elif options.csv:
        warnings.warn(f"{options.csv} was not written: there is no adequate plan.", stacklevel=1)
    return 0 if run.adequate else 1


def _shed_mw(run: Run) -> float | None:
    """What the plan sheds; None if the run was stopped before the DC model could say."""
    if run.adequate:
        return 0.0
    return run.shed_mw if run._judgement else None


def _run(case: Case, options: Options) -> Run:
    if options.method == "exact":
        return exact(case, time_limit=options.time_limit)
    if options.method == "search":
        return search(case, seed=options.seed or 0, time_limit=options.time_limit)
    heuristic = HEURISTICS[options.method]
    return heuristic(case, prune=options.prune, seed=options.seed, time_limit=options.time_limit)


def _check(options: Options) -> int:
    case, words = _case(options), options.additions
    saved = len(words) == 1 and words[0].lower().endswith((".csv", ".xlsx"))
    plan = load_plan(case, words[0]) if saved else case.plan(words)
    operation = operate(case, plan)
    if options.json:
        _json(
            case=case.name, cost=plan.cost, shed_mw=operation.shed_mw, adequate=operation.adequate
        )
    else:
        verdict = "adequate" if operation.adequate else f"not adequate: {fault(operation)}"
        print(f"cost {amount(plan.cost)}, {verdict}\n\n{table(operation.corridors, '', 2)}")
    return 0 if operation.adequate else 1


def _compare(options: Options) -> int:
    case = _case(options)
    results = compare(case, seed=options.seed)
    if options.json:
        rows = json.loads(results.reset_index().to_json(orient="records"))
        _json(case=case.name, methods=rows)
    else:
        print(table(results, ""))
    return 0 if results["cost"].notna().any() else 1


def _cases(options: Options) -> int:
    rows = [
        {
            "name": name,
            "available": name != colombia.NAME or bool(colombia.find()),
            "description": about,
        }
        for name, about in BUILT_IN.items()
    ]
    if options.json:
        _json(cases=rows)
    else:
        shown = [{**row, "available": "yes" if row["available"] else "no"} for row in rows]
        print(table(pd.DataFrame(shown), ""))
    return 0


def _fetch(options: Options) -> int:
    one_of("case to fetch", options.case, [colombia.NAME])
    print(f"{colombia.fetch()}\nThis workbook is its authors' own, under the GPL-3.0.")
    return 0


def _homework(options: Options) -> int:
    key = homework(options.students, options.folder, seed=options.seed, buses=options.buses)
    print(table(key[["shed_mw", "optimum", "optimal_plan"]], ""))
    print(f"\nHand out the folders in {Path(options.folder, 'students')}; keep key.csv.")
    return 0


def _case(options: Options) -> Case:
    rule = {name: getattr(options, name) for name in ("cost_per_circuit", "cost_per_reactance")}
    if options.offer_status_zero:
        case, copies = load_case(options.case, offer_status_zero=True, **rule), options.copies
    else:  # a cost alone asks for one copy
        case = load_case(options.case)
        copies = 1 if options.copies is None and any(rule.values()) else options.copies
    if copies is not None:
        case = case.with_candidates(copies, **rule)
    elif not case.max_new.any() and options.command != "check":
        advice = "--copies, with --cost-per-circuit or --cost-per-reactance, adds some"
        warnings.warn(f"the case offers no new circuits; {advice}.", stacklevel=1)
    return case.scaled(options.scale_demand, options.scale_generation)


def _check_outputs(options: Options) -> None:
    _writable(options.report, (".html", ".htm"), OPENING, options.case)
    _writable(options.csv, (".csv",), PLAN_HEADER + "\n", options.case)


def _writable(name: str | None, endings: tuple[str, ...], opening: str, source: str) -> None:
    """Refuse a file that cannot be written, or that does not open as one of our own does."""
    if name is None:
        return
    path = path_of(name)
    if os.path.exists(path) and any(os.path.samefile(path, file) for file in files_of(source)):
        raise InputError(f"{name} is the case's own file; write to another.")
    if not name.lower().endswith(endings):
        raise InputError(f"{name}: give the name of a file that ends in {endings[0]}.")
    ours = os.path.isfile(path) and (begins(path, opening) or not os.path.getsize(path))
    make_sure_of([path], ours, "tep-lessons did not write it, so choose another name")


def _json(**fields: Any) -> None:
    print(json.dumps(fields, allow_nan=False))
