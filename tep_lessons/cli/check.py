"""Judge a plan by the DC model."""

from argparse import ArgumentParser, Namespace

from ..algorithms.verdict import fault
from ..case import Plan
from ..condition import all_in_words, in_words, several
from ..models.conditions import assess, operate
from ..readers.load import load_plan
from ..views.markup import amount, readable, table
from .shared import case_arguments, case_of, json_argument, print_json, worst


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
            case=case.name,
            cost=plan.cost,
            shed_mw=operation.shed_mw,
            adequate=operation.adequate,
            **worst(case, operation.condition),
            **({"conditions": _rows(plan)} if several(case) else {}),
        )
    else:
        adequate = f"adequate {all_in_words(case)}".rstrip()
        verdict = adequate if operation.adequate else f"not adequate: {fault(operation)}"
        print(f"cost {amount(plan.cost)}, {verdict}\n")
        if several(case):
            print(table(readable(assess(case, plan)), "", 2))
            print(f"\nFlows {in_words(case, operation.condition)}:")
        print(table(operation.corridors, "", 2))
    return 0 if operation.adequate else 1


def _rows(plan: Plan) -> list[dict[str, object]]:
    return [
        {"scenario": scenario or None, "outage": outage or None, "shed_mw": shed}
        for scenario, outage, shed in assess(plan.case, plan).itertuples(index=False)
    ]
