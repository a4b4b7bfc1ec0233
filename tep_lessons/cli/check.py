"""Judge a plan by the DC model."""

from argparse import ArgumentParser, Namespace

from ..algorithms.verdict import fault
from ..models.conditions import operate
from ..readers.load import load_plan
from ..views.markup import amount, table
from .shared import case_arguments, case_of, json_argument, print_json


def arguments(command: ArgumentParser) -> None:
    case_arguments(command)
    json_argument(command)
    command.add_argument(
        "additions", nargs="*", help="circuits, as in 2-6x4 3-5; or a saved plan's file"
    )


def run(options: Namespace) -> int:
    case, words = case_of(options), options.additions
    saved = len(words) == 1 and words[0].lower().endswith((".csv", ".xlsx"))
    plan = load_plan(case, words[0]) if saved else case.plan(words)
    operation = operate(case, plan)
    if options.json:
        print_json(
            case=case.name, cost=plan.cost, shed_mw=operation.shed_mw, adequate=operation.adequate
        )
    else:
        verdict = "adequate" if operation.adequate else f"not adequate: {fault(operation)}"
        print(f"cost {amount(plan.cost)}, {verdict}\n\n{table(operation.corridors, '', 2)}")
    return 0 if operation.adequate else 1
